import fc from 'fast-check';
import t from 'tap';
import { searchBackwards, searchForwards } from '../../../runtime/host/regex/backtrack.ts';
import { compileMooPattern, compilePcre, MatchLimitError, PatternError } from '../../../runtime/host/regex/index.ts';
import { parsePcre } from '../../../runtime/host/regex/parse-pcre.ts';
import { Program } from '../../../runtime/host/regex/program.ts';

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
    ['\\p{Xan}\\p{ l u }\\p{latin}\\p{sc=Latin}\\P{Xwd}\\pl', '1Abc-d', ['1Abc-d']],
    ['\\x41\\101\\cA\\p{Lu}', 'AA\x01Z', ['AA\x01Z']],
    ['(?<=a|bc)d', 'xd bcd', ['d']],
    ['foo\\Kbar', 'foobar', ['bar']],
    ['(?<q>[ab])-\\k<q>', 'a-b b-b', ['b-b', 'b']],
    ['(?|(a)|(b))', 'b', ['b', 'b']],
    ['^(<)?a(?(1)>|!)$', 'a!', ['a!', undefined]],
    ['\\((?:[^()]++|(?R))*\\)', '((a(b)c)', ['(a(b)c)']],
    ['^((.)(?1)\\2|.?)$', 'abcba', ['abcba', 'abcba', 'a']],
    ['"[^"]*"(*SKIP)(*F)|\\w+', '"no" yes', ['yes']],
    ['(*UTF)^.(.)', '\xc3\xa9\xf0\x9f\x98\x80!', ['\xc3\xa9\xf0\x9f\x98\x80', '\xf0\x9f\x98\x80']],
    ['(*UTF)\\N{U+e9}\\N{2}', 'a\xc3\xa9bcd', ['\xc3\xa9bc']],
    ['(*UTF)\\w+', 'a\xc3\xa9', ['a']],
    ['(*UTF)(*UCP)\\w+', 'a\xc3\xa9', ['a\xc3\xa9']],
    ['(*UTF)(?i)\xc3\xa9', '\xc3\x89', ['\xc3\x89']],
    ['(*CR)(?m)^b.*', 'a\rb\nc\rd', ['b\nc']],
    ['(*CRLF).+$', 'a\rb\r\n', ['a\rb']],
    ['(*CRLF).', '\r\na', ['a']],
    ['(*BSR_ANYCRLF)a\\R', 'a\va\r\n', ['a\r\n']],
    ['(*NOTEMPTY)(*LIMIT_MATCH=9)b*', 'ab', ['b']],
    ['(a(*ACCEPT)b)c', 'ax', ['a', 'a']],
    ['^(?:a+(*THEN)ab|(a))', 'aab', ['a', 'a']],
    ['a(*MARK:m)ab(*SKIP:m)x|ab', 'aab', ['ab']],
    ['(*plb:a)(?C1)b', 'bab', ['b']],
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
  t.same([...compileMooPattern(' *$', false).execLast('abc ').slice(0, 2)], [3, 4]);
  t.same([...compileMooPattern('.*$', false).execLast('abc ').slice(0, 2)], [4, 4]);
  const last = compileMooPattern('a+', false);
  t.same(texts(last, 'aa aaa', last.execLast('aa aaa')), ['a']);
});

t.test('without a backreference, a search takes linear time', async (t) => {
  const words = 'word '.repeat(40000);
  t.same([...compileMooPattern('[a-z ]*:', true).execLast(`k:${words}`).slice(0, 2)], [1, 2]);
  t.equal(compileMooPattern('w.*o.*r.*x', true).exec(words), null);
  t.same(texts(compileMooPattern('%(%w+ %)*%(end%)', true), `${words}! the end`), ['the end', 'the ', 'end']);
  t.equal(compilePcre('^(\\w+\\s?)*$').exec(`${words}!`), null);
  t.equal(compilePcre('o.*?d{2}').exec(words), null);
});

t.test('memos change no match', async () => {
  const pieces = [
    ...'aab.()|*+?^$',
    '(a|ab)',
    '(b*)',
    '{1,2}',
    '*?',
    '(?=a*b)',
    '(?>a+)',
    '(?<!b)',
    '(a?)*',
    '(?:a+b?)+',
  ];
  const agrees = (source, subject) => {
    let tree;
    try {
      tree = parsePcre(source, '');
    } catch {
      return fc.pre(false);
    }
    const found = (program, search) =>
      search(program, subject, search === searchForwards ? 0 : null) &&
      program.registers.slice(0, 2 * tree.groupCount + 2).join();
    return [searchForwards, searchBackwards].every(
      (search) => found(new Program(tree), search) === found(new Program(tree, true), search),
    );
  };
  fc.assert(fc.property(joined(pieces, 7), joined([...'aab'], 9), agrees), SEEDED);
});

t.test('explosive patterns end in an error', async (t) => {
  t.throws(() => compilePcre('(a+)+\\1b').exec('a'.repeat(5000)), MatchLimitError);
  const text = 'some words '.repeat(700);
  const within = (source, subject, checkTime = () => {}) => compilePcre(source).execWithin(checkTime, subject, 0);
  t.throws(() => compilePcre('(?!.*[!?])(?!.*words)\\w+').exec(text), MatchLimitError);
  t.throws(() => within('(a+)+\\1b', `${'a'.repeat(5000)}!b`), MatchLimitError);
  t.equal(within('(?=.*zebra)\\w+', text.repeat(100)), null);
  t.equal(within('(?!.*[!?])(?!.*words)\\w+', text)[0], text.length - 5);
  let looks = 0;
  const outOfTime = () => {
    if (++looks > 2) throw new Error('out of time');
  };
  t.throws(() => within('(?=.*sew)\\w+', text, outOfTime), { message: 'out of time' });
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
