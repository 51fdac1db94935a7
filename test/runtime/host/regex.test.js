import fc from 'fast-check';
import t from 'tap';
import { compileMooPattern, compilePcre, MatchLimitError, PatternError } from '../../../runtime/host/regex/index.ts';

const SEEDED = { seed: 20, numRuns: 1500 };

function texts(pattern, subject, found = pattern.exec(subject)) {
  const textOf = (_unused, group) =>
    found[2 * group] < 0 ? undefined : subject.slice(found[2 * group], found[2 * group + 1]);
  return found && Array.from({ length: pattern.groupCount + 1 }, textOf);
}

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

t.test('PCRE', async (t) => {
  for (const [source, subject, expected] of [
    ['(?:(a)|b)+', 'ab', ['ab', 'a']],
    ['(a)?b\\1', 'b', null],
    ['(a*)*b', 'aab', ['aab', '']],
    ['a++a', 'aaa', null],
    ['(?>a|ab)c', 'abc', null],
    ['a$', 'a\n', ['a']],
    ['(?m)^b$', 'a\nb\nc', ['b']],
    ['(?i)a(?-i:b)c', 'ABC AbC', ['AbC']],
    ['(?i)\xe9', '\xc9', null],
    ['(?x) a \\  b # note', 'a b', ['a b']],
    ['\\Qa.\\E+', 'a..', ['a..']],
    ['[]a-]+[[:^alpha:]\\d]', 'x]-a1', [']-a1']],
    ['\\x41\\101\\cA\\p{Lu}', 'AA\x01Z', ['AA\x01Z']],
    ['(?<=a|bc)d', 'xd bcd', ['d']],
    ['foo\\Kbar', 'foobar', ['bar']],
    ['(?<q>[ab])-\\k<q>', 'a-b b-b', ['b-b', 'b']],
    ['(?|(a)|(b))', 'b', ['b', 'b']],
    ['^(<)?a(?(1)>|!)$', 'a!', ['a!', undefined]],
    ['\\((?:[^()]++|(?R))*\\)', '((a(b)c)', ['(a(b)c)']],
    ['^((.)(?1)\\2|.?)$', 'abcba', ['abcba', 'abcba', 'a']],
    ['"[^"]*"(*SKIP)(*F)|\\w+', '"no" yes', ['yes']],
    ['a{,2}', 'a{,2}', ['a{,2}']],
  ]) {
    t.strictSame(texts(compilePcre(source), subject), expected, source);
  }
  t.throws(() => compilePcre('ab(c'), { message: 'missing closing parenthesis', offset: 4 });
  t.throws(() => compilePcre('(?<=a+)b'), { message: 'lookbehind assertion is not fixed length' });
});

t.test('MOO patterns', async (t) => {
  for (const [source, subject, expected] of [
    ['%(a+%)%|b', 'xAa', ['Aa', 'Aa']],
    ['(a|b)\\', '(a|b)\\', ['(a|b)\\']],
    ['%<%w+%>', '_ab_', ['ab']],
    ['a+?', 'aa', ['aa']],
    ['[%w]+', 'a%w', ['%w']],
    ['[A-c]+', '_Ab', ['Ab']],
    ['%(a%)b%|ac', 'ac', ['ac', 'a']],
    ['^b', 'a\nb', ['b']],
  ]) {
    t.strictSame(texts(compileMooPattern(source, true), subject), expected, source);
  }
  for (const source of ['*a', 'a^', '$a', '%(a', 'a%)', '[a', 'a%']) {
    t.throws(() => compileMooPattern(source, true), PatternError, source);
  }
  const last = compileMooPattern('a+', false);
  t.same(texts(last, 'aa aaa', last.execLast('aa aaa')), ['a']);
});

t.test('explosive patterns end in an error', async (t) => {
  t.throws(() => compilePcre('(a+)+b').exec('a'.repeat(5000)), MatchLimitError);
  t.throws(() => compileMooPattern('a.*a.*a.*a.*b', true).exec('a'.repeat(5000)), MatchLimitError);
  t.throws(() => compilePcre('(?R)').exec('a'), MatchLimitError);
  t.throws(() => compilePcre('(((){999}){999}){999}'), PatternError);
  t.throws(() => compilePcre('('.repeat(20000)), PatternError);
  t.equal(compileMooPattern('.*b', true).exec('a'.repeat(1e6)), null, 'but an opening run is scanned once');
});

t.test('any text is a pattern or a PatternError', async () => {
  const pieces = [...'ab1%\\()[]{}^$.*+?|-,:<>=!#&PRQEKgkx', '(?', '(?<n>', '%(', '%)', '{2}', '[:word:]', '(*SKIP)'];
  const check = (source, subject, compile) => {
    try {
      const found = compile(source, false).exec(subject);
      return found === null || (found[0] >= 0 && found[0] <= found[1] && found[1] <= subject.length);
    } catch (error) {
      if (error instanceof PatternError || error instanceof MatchLimitError) return true;
      throw error;
    }
  };
  const compilers = fc.constantFrom(compileMooPattern, (source) => compilePcre(source));
  fc.assert(fc.property(joined(pieces, 10), joined([...'ab1 '], 8), compilers, check), { ...SEEDED, numRuns: 6000 });
});

t.test('both matchers agree with JavaScript where the languages agree', async () => {
  const atom = fc.constantFrom('a', 'b', '.', '[^a]', '\\w', '(?:a|ab)', '(?:ba)', '(?:a+b)');
  const repeated = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '*?', '{1,2}')).map((parts) => parts.join(''));
  const item = fc.oneof(
    repeated,
    repeated.map((inner) => `(${inner})`),
    fc.constantFrom('\\b', '^', '$', '|', '(?=a)', '(?<!ab)'),
  );
  const agrees = (items, subject) => {
    const pattern = compilePcre(items.join(''));
    const expected = JSON.stringify(new RegExp(items.join('')).exec(subject));
    const cold = JSON.stringify(texts(pattern, subject));
    // Enough searching hands the pattern to a native RegExp.
    pattern.exec('-'.repeat(2048));
    return cold === expected && JSON.stringify(texts(pattern, subject)) === expected;
  };
  const subjects = joined([...'aab '], 10).map((text) => text.padStart(16, '-'));
  fc.assert(fc.property(fc.array(item, { maxLength: 3 }), subjects, agrees), { ...SEEDED, numRuns: 400 });
});
