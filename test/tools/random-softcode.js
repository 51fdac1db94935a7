// Seeded random softcode that leans on the parser and the evaluator: nesting, splicing, escapes, stray punctuation.

/** What the expressions may call, as attributes of the executor. */
export const ATTRIBUTES = {
  TWICE: '%0%0',
  SUM: 'add(%0,%1)',
  ODD: 'mod(%0,2)',
  SHOW: '<%0|%1|%+>[setq(z,%0)]',
  DOWN: 'if(gt(%0,0),%0[u(DOWN,dec(min(%0,4)))],.)',
  CODE: 'add(1,2) [mul(2,3)] %0 %i0 $0',
  VA: 'variable [add(1,1)]',
  ORDER: 'comp(%0,%1)',
  DEEP: '%0[u(DEEP,inc(%0))]',
  WIDE: 'if(gt(%0,0),[u(WIDE,dec(min(%0,6)))][u(WIDE,dec(min(%0,6)))],%?)',
  CHANGING: 'first',
  REWRITE: '[attrib_set(me/REWRITE,%0)]old[u(CHANGING)]',
};

/** Attributes that the expressions change, and that are set again before each. */
export const CHANGED = ['CHANGING', 'REWRITE'];

/** `@function`s, each with its attribute. */
export const FUNCTIONS = { usertwice: 'TWICE', usercode: 'CODE', userchanging: 'CHANGING' };

/** The options that expressions are tried under. */
export const LIMITS = {
  usual: { function_invocation_limit: 25000, function_recursion_limit: 50, call_limit: 100 },
  invocations: { function_invocation_limit: 8, function_recursion_limit: 50, call_limit: 100 },
  recursion: { function_invocation_limit: 25000, function_recursion_limit: 5, call_limit: 100 },
  calls: { function_invocation_limit: 25000, function_recursion_limit: 50, call_limit: 9 },
};

/** The `%0` and on of every expression. */
export const ARGUMENTS = ['a b', '3', 'add'];

const WORDS = [
  'a',
  'b',
  'foo',
  'Bar',
  'a b c',
  '1 2 3',
  'x|y|z',
  'add',
  'strlen',
  '',
  '',
  '#1',
  '#-1',
  'a*',
  '*',
  '?o*',
  '<2',
  '>=b',
];
const NUMBERS = [
  '0',
  '1',
  '2',
  '3',
  '7',
  '-1',
  '10',
  '2.5',
  '-0.5',
  '0.1',
  '1.0',
  '007',
  '1e2',
  '-0',
  '0.0000005',
  '123456789',
  '99999999999',
];
const SUBSTITUTIONS =
  '%0 %1 %2 %3 %b %r %t %% %q0 %qa %Qa %q<long> %qz %i0 %i1 %iL %$0 %# %! %@ %n %N %S %p %+ %? %= %l %va %Va %z ## #@ #$ ## $0 $1 $<1>'.split(
    ' ',
  );
const TEXTS = [
  'foo',
  'a',
  'Bar',
  '%b',
  '%b%b',
  '[ansi(r,foo)]',
  '[ansi(hg,a%b%bb)]',
  '[ansi(u,o[ansi(y,a o)]b)]',
  '%0',
];
const PUNCTUATION = [
  ' ',
  ' ',
  '  ',
  ',',
  '(',
  ')',
  '[',
  ']',
  '{',
  '}',
  '\\',
  '\\\\',
  '%',
  '\\,',
  '\\[',
  '\\]',
  '%(',
  '%)',
  '\\ ',
  '% ',
  '$',
  '$<',
  '>',
  '#',
  ';',
  '=',
  '%q<',
];

/** Argument kinds: `e` anything, `n` a number, `l` a list, `r` a register, `f` an attribute, `d` a delimiter, `o` an operation, `x` a regexp; see `KINDS` for the rest. */
const CALLS =
  `add:nn add:nnn sub:nn mul:nn fdiv:nn div:nn mod:nn remainder:nn max:nn min:nnn inc:n dec:n abs:n lt:nn gte:nn eq:nn neq:nn round:nn lmath:ol
  not:e t:e and:ee or:ee words:l cat:ee strcat:ee strlen:e first:l rest:l lit:e s:e s:e null:e @@:e if:ee if:eee ifelse:nee cond:eeeee
  ncond:eee condall:neee cand:ee cor:nn ncand:e ncor:ee firstof:eee strfirstof:ee allof:eed strallof:eed switch:eee switch:eeee
  switch:eeeeee switchall:eeeee case:nneeee caseall:eeee iter:le iter:le iter:le iter:led iter:ledd itext:n inum:n stext:n ilev: slev:
  ibreak: setq:re setr:re setr:rn r:r letq:ree localize:e listq: unsetq:r u:fe u:fnn ulocal:fee udefault:fee default:fe edefault:fe
  v:f ulambda:fee map:fl map:fldd filter:fl filterbool:fl fold:fl fold:fln mix:fll step:fln foreach:fe regedit:exe regeditall:exe
  reswitch:exee reswitchall:exexe pi: nosuch:e setq:rere letq:reree letq:rne usertwice:e usercode:e userchanging: fn:ge objeval:me
  eval:mf get:p sortby:OL sortkey:fl regeditall:txe regmatch:txR strmatch:twR switch:twewee attrib_set:ce u:be repeat:wN strlen:B iter:Be
  ljust:tn center:tnd left:tn mid:tnn edit:ttt before:tt after:tt squish:t flip:t trim:t ucstr:t strreplace:tnnt strinsert:tnt wrap:tn
  extract:lnn elements:ln index:ldnn last:l revwords:l sort:l sort:Ls setunion:lL setdiff:Ll unique:l match:lw graball:lw table:ln`
    .split(/\s+/)
    .map((call) => call.split(':'));

/** Gives a function that returns another expression each time. */
export function randomSoftcode(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (choices) => choices[below(choices.length)];
  const oneOf = (...makers) => pick(makers)();

  const KINDS = {
    e: expression,
    n: (depth) =>
      oneOf(
        () => pick(NUMBERS),
        () => pick(NUMBERS.slice(0, 6)),
        () => pick(['%1', '##', '#@', '%q0']),
        () => call(depth, CALLS.slice(0, 19)),
      ),
    l: (depth) =>
      oneOf(
        () => pick(['a b c', '3 1 2', 'x|y z|', 'a\\,b \\[c\\] %%0']),
        () => `lnum(${below(5)})`,
        () => `iter(lnum(1,3),${expression(depth)})`,
        () => expression(depth),
      ),
    r: () => pick(['0', 'a', 'A', 'long', 'z', 'bad name']),
    f: () => pick([...Object.keys(ATTRIBUTES), 'me/SUM', 'MISSING', '#lambda/\\[inc(\\%0)\\]', '#apply2/add']),
    o: () => pick(['add', 'mul', 'max', 'min', 'sub']),
    d: () => pick(['|', '%b', '', '-', 'ab']),
    x: () => pick(['a', '(.)(.)', '^(?<n>.)', 'o+', '\\\\d', 'x*', '(a)|(o)', '\\\\b(\\\\w)', '.$', '(f)?o']),
    t: (depth) =>
      below(3) === 0 ? expression(depth) : Array.from({ length: 1 + below(3) }, () => pick(TEXTS)).join(''),
    w: () => pick(['*', 'a*', '*O*', 'f*o', '*o*o*', '?', 'BAR', '*b', 'a*a']),
    L: () => {
      const words = pick([
        ['3', '-1', '10', '2', '0'],
        ['ab', 'Abcd', 'abcde', 'abcdD', 'b', 'x9', 'x10'],
      ]);
      return Array.from({ length: below(14) }, () => pick(words)).join(' ');
    },
    // PennMUSH's sortby() picks pivots at random, so only a true order gives one result.
    O: () => 'ORDER',
    s: () => pick(['a', 'n', '-a', '-n']),
    R: () => pick(['0 a', 'z long', '- 0']),
    g: () => pick(['strlen', 'lit', 'inc']),
    m: () => 'me',
    p: () => `me/${pick(Object.keys(ATTRIBUTES))}`,
    c: () => `me/${pick(CHANGED)}`,
    b: () => pick(['DEEP', 'WIDE', ...CHANGED]),
    N: () => pick(['2', '1000', '4095', '8191']),
    B: (depth) =>
      `${piece(depth)}[${pick(['repeat(ab%b,2730)', 'lnum(3000)', 'space(8190)', 'repeat(x,8189)'])}]${piece(depth)}`,
  };

  function call(depth, choices = CALLS) {
    if (depth <= 0) return pick(NUMBERS);
    const [name, kinds] = pick(choices);
    const args = [...kinds].map((kind) => KINDS[kind](depth - 1));
    if (below(25) === 0) args.push(expression(depth - 1));
    if (below(25) === 0) args.pop();
    return `${below(40) === 0 ? pick(['%2', 'a[lit(dd)]']) : name}(${args.join(below(8) === 0 ? ', ' : ',')})`;
  }

  function piece(depth) {
    const roll = below(depth > 0 ? 20 : 10);
    if (roll < 3) return pick(WORDS);
    if (roll < 4) return pick(NUMBERS);
    if (roll < 8) return pick(SUBSTITUTIONS);
    if (roll < 9) return ' ';
    if (roll < 10) return pick(PUNCTUATION);
    if (roll < 12) return call(depth);
    if (roll < 17) return `[${call(depth)}]`;
    if (roll < 18) return `[ansi(${pick(['r', 'hg'])},${pick(WORDS)})]`;
    const [open, close] = pick(['{}', '{}', '()', '[]']);
    return open + expression(depth - 1) + close;
  }

  function expression(depth) {
    if (depth > 0 && below(3) === 0) return call(depth);
    return Array.from({ length: 1 + below(3) }, () => piece(depth)).join('');
  }

  return () => expression(2 + below(3)).trim();
}
