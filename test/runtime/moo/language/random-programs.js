/** Seeded random MOO programs that end, and that report everything they computed. */
import { createHash } from 'node:crypto';

/** Run once by a wizard: makes the parent of the objects that programs run on, and `$fuzz_run`. */
export const SETUP = (() => {
  const quote = (text) => `"${text.replace(/[\\"]/g, '\\$&')}"`;
  const verb = (name, flags, code) =>
    `add_verb(o, {player, "${flags}", "${name}"}, {"this", "none", "this"}); set_verb_code(o, "${name}", {${quote(code)}});`;
  return [
    'o = create(#-1); add_property(#0, "fuzz", o, {player, "r"});',
    'for p in ({"p", "q", "naps", "long_nap", "result"}) add_property(o, p, 0, {player, "rc"}); endfor',
    verb('id', 'rxd', 'return args ? args[$] | {};'),
    verb(
      'nap',
      'rxd',
      'this.naps = this.naps + 1; suspend(this.naps == this.long_nap ? 4 | 0); return args ? args[1] | 0;',
    ),
    verb('fail', 'rxd', 'this:nap(); raise(E_INVARG, "failed", args);'),
    verb('poke', 'rxd', 'l = args[1]; l[1] = "poked"; this.q = l; return {@l, 9};'),
    verb(
      'go',
      'rxd',
      'try r = this:main({1, 2, 3}, "four"); except e (ANY) r = {e[1..3], length(e[4])}; endtry this.result = {r, this.p, this.q}; return this.result;',
    ),
  ].join(' ');
})();

/** Code that installs `program` on a fresh object `o`. */
export function installation({ lines, debug }) {
  const text = lines.map((line) => `"${line.replace(/[\\"]/g, '\\$&')}"`).join(', ');
  return `o = create($fuzz); o.p = {1, {2, 3}, "x"}; add_verb(o, {player, "${debug ? 'rxd' : 'rx'}", "main"}, {"this", "none", "this"}); if (errors = set_verb_code(o, "main", {${text}})) return errors; endif`;
}

/** Object numbers differ from run to run. */
export const normalise = (text) => text.replace(/#(\d{2,}|[6-9])/g, '#N');

export const digestOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 12);

export function generator(seed) {
  let state = seed * 2654435761 + 1;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), 1 | state);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

const INTEGERS =
  '0 1 1 2 2 3 5 7 -2 -7 63 255 2147483647 -2147483648 4294967296 9007199254740991 -9007199254740991 9007199254740993 4611686018427387904 9223372036854775807';
const VARIABLES = { int: 'a b c', float: 'f g', str: 's t', list: 'l k', map: 'm n', any: 'x y z' };
const START =
  'a = 1; b = 7; c = -3; f = 1.5; g = -0.25; s = "Hello"; t = "l"; l = args[1]; k = {l, {4, 5}, 6}; m = ["a" -> 1, 2 -> l]; n = m; x = 2; y = l; log = {};';

const OLDER_INTEGERS =
  '0 1 1 2 2 3 5 7 -1 -2 -7 63 255 46341 65536 1103515245 2147483647 -2147483647 2147483648 4294967299';

/** With `as`, the program has only the syntax of that older server. On LambdaMOO, lists stand in for maps. */
export function randomProgram(seed, as) {
  const isLambda = as === 'lambdamoo';
  const random = generator(seed);
  const chance = (odds) => random() < odds;
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const word = (words) => pick(words.split(' '));
  const some = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  const variable = (type) => word(VARIABLES[type]);
  const mistakes = pick([0, 0.01, 0.05]);
  const waits = pick([0, 0.05, 0.2]);
  // ToastStunt reports an error inside a map literal on the verb's last line, so a program has either those or lines.
  const reportsLines = chance(0.6);
  let counters = 0;

  const items = (depth) =>
    some(3, () => (chance(0.25) ? `@${expression('list', depth)}` : expression('any', depth))).join(', ');
  const key = () =>
    word(isLambda ? '1 2 2 3 a s' : as ? '1 2 "a" "A" "b" #1 E_PERM a s' : '1 2 "a" "A" "b" #1 1.5 E_PERM a s');
  const position = (depth) =>
    chance(0.8) ? word(isLambda ? '1 1 2 $' : '1 1 2 $ ^') : `abs(${expression('int', depth)}) % 3 + 1`;
  const codes = () => pick(['ANY', 'ANY', 'E_RANGE, E_TYPE', 'E_INVARG', 'E_DIV, @{E_VARNF, E_PROPNF}']);

  const forms = {
    int: (e, depth) => [
      () => word(as ? OLDER_INTEGERS : INTEGERS),
      () => `(${e('int')} ${word('+ - * + - * / %')} ${e('int')})`,
      () => `(${e('int')} ${word('% / + *')} ${word('3 7 1000 4294967311')})`,
      () => `(${e('int')} ${word(isLambda ? '% * -' : '|. &. ^.')} ${e('int')})`,
      () =>
        `(${e('int')} ${word(isLambda ? '^' : '<< >> ^')} ${word(as ? '0 1 3 31 32 33 -1 -2' : '0 1 3 31 32 53 63')})`,
      () => `(${word(isLambda ? '- !' : '- ~ !')} ${e('int')})`,
      () => `(${e('any')} ${word('== !=')} ${e('any')})`,
      () => ((type) => `(${e(type)} ${word('< <= > >= ==')} ${e(type)})`)(word('int int float str')),
      () => `(${e('any')} in ${e(word(as ? 'list map str' : 'list map'))})`,
      () => `length(${e(word('list str map'))})`,
      () => `(typeof(${e('any')}) == ${word('INT LIST STR MAP')})`,
      () => `${word('min max')}(${e('int')}, ${expression('int', depth)})`,
      ...(as ? [() => `abs(${e('int')})`, () => `toint(${e(word('float str'))})`] : []),
    ],
    float: (e) => [
      () => word('0.0 1.0 -2.5 0.1 1e150 3.25'),
      () => `(${e('float')} ${word(as ? '+ - * / %' : '+ - * /')} ${e('float')})`,
      () => `(- ${e('float')})`,
      () => `tofloat(${e('int')})`,
    ],
    str: (e, depth) => [
      () => word('"" "a" "A" "hello" "12" "x-y"'),
      () => `(${e('str')} + ${e('str')})`,
      () => `tostr(${items(depth)})`,
      () => `${e('str')}[${position(depth)}]`,
      () => `${e('str')}[${position(depth)} .. ${position(depth)}]`,
    ],
    list: (e, depth) => [
      () => `{${items(depth)}}`,
      () => `{@${variable('list')}, ${e('any')}}`,
      () => `${e('list')}[${position(depth)} .. ${position(depth)}]`,
      () => `${word('setadd listappend setremove')}(${e('list')}, ${e('any')})`,
      () => `(${e('list')} + ${e('any')})`,
      () => `this:poke(${e('list')})`,
      () =>
        `({${pick(['x, ?y, @k', '?x = 5, ?z = this:nap(y), @y', '@y, z', 'x, ?z = a, y, @k, ?x'])}} = ${e('list')})`,
    ],
    map: (e) => [
      () =>
        isLambda
          ? `{${e('any')}, l}`
          : `[${some(3, () => `${key()} -> ${reportsLines ? word('a s l 2.5') : e('any')}`).join(', ')}]`,
    ],
    any: (e, depth) => [
      () => word('#1 #-1 E_RANGE true false'),
      () => `${e('list')}[${position(depth)}]`,
      () => `\`${e('map')}[${key()}] ! E_RANGE'`,
      () => `this.${word('p p q')}`,
      () => `\`this.${word('p none')} ! E_PROPNF => ${e('any')}'`,
      () => `\`this:${word('id none fail')}(${items(depth)}) ! ${codes()}'`,
      () => `(${update(depth)})`,
      () => `eval("return this;")[1]`,
    ],
  };

  function update(depth) {
    // Assigning to `$` of an empty map crashes ToastStunt, and a mistake can leave one in any variable.
    const index = () => `[${mistakes > 0 ? position(depth).replace(/^[$^]$/, '3') : position(depth)}]`;
    const value = () => expression('any', depth);
    return pick([
      () => `${variable('list')}${index()} = ${value()}`,
      () => `${variable('list')}${index()} = ${variable('list')}`,
      () => `k[${word('1 2')}]${index()} = ${value()}`,
      () => `${variable('map')}[${key()}] = ${value()}`,
      () => `m[2]${index()} = ${value()}`,
      () => `${variable('str')}${index()} = "Z"`,
      () => `${variable('list')}[${position(depth)} .. ${position(depth)}] = ${expression('list', depth)}`,
      () => `this.p${index()} = ${value()}`,
      () => `this.q = ${value()}`,
    ])();
  }

  function expression(wanted, depth) {
    const type = chance(mistakes) || (wanted === 'any' && chance(0.7)) ? pick(Object.keys(VARIABLES)) : wanted;
    const e = (inner) => expression(inner, depth - 1);
    if (depth <= 0 || chance(0.2))
      return chance(0.7) || type === 'list' || type === 'map' ? variable(type) : forms[type](e, 0)[0]();
    if (chance(waits)) return `this:nap(${e(type)})`;
    if (chance(0.75)) return pick(forms[type](e, depth - 1))();
    return pick([
      () => `(${variable(type)} = ${e(type)})`,
      () => `(${e('any')} ? ${e(type)} | ${e(type)})`,
      () => `(${e(type)} ${word('&& ||')} ${e(type)})`,
      () => `\`${e(type)} ! ${codes()} => ${e(type)}'`,
      () => `this:id(${e('any')}, ${e(type)})`,
    ])();
  }

  function compound(depth, loops) {
    const inner = (names = loops) => block(depth - 1, names);
    const test = () => expression(word('int any'), 2);
    const i = `i${counters++}`;
    const looped = () => [...inner([...loops, i]), `log = {@log, ${i}};`];
    return pick([
      () => [
        `if (${test()})`,
        ...inner(),
        ...some(2, () => [`elseif (${test()})`, ...inner()]).flat(),
        ...(chance(0.5) ? ['else', ...inner()] : []),
        'endif',
      ],
      () => [
        `for ${i} in [${pick(['1 .. 3', '-1 .. abs(a) % 3', '#0 .. #2', 'this:nap(2) .. 3', '9223372036854775806 .. 9223372036854775807'])}]`,
        ...looped(),
        'endfor',
      ],
      () => [
        `for ${chance(0.5) && !isLambda ? 'x, ' : ''}${i} in (${pick(['m', 't[1 .. 1] + "yz"', 'l[1 .. min($, 3)]', `{${expression('any', 2)}, 2}`])})`,
        ...looped(),
        'endfor',
      ],
      () => [
        `w${i} = 0;`,
        `while ${i} ((w${i} = w${i} + 1) < this:${chance(waits * 3) ? 'nap' : 'id'}(4))`,
        ...looped(),
        'endwhile',
      ],
      () => [
        `${i} = 0;`,
        `while (${i} < 3)`,
        `${i} = ${i} + 1;`,
        ...inner([...loops, '']),
        `a = a * 31 + ${i};`,
        'endwhile',
      ],
      () => [
        'try',
        ...inner(),
        ...(chance(0.3) ? ['except (E_INVARG)', ...inner()] : []),
        `except e (${codes()})`,
        `log = {@log, e[1 .. 3], length(e[4])${reportsLines ? ', e[4][1][6]' : ''}};`,
        ...inner(),
        'endtry',
      ],
      () => [
        'try',
        ...inner(),
        'finally',
        ...(chance(0.5) ? ['this:nap();'] : []),
        ...inner(),
        'log = {@log, "finally"};',
        'endtry',
      ],
    ])();
  }

  function statement(depth, loops) {
    if (depth > 0 && chance(0.35)) return compound(depth, loops);
    if (loops.length > 0 && chance(0.2))
      return [`if (${expression('int', 1)})`, `${word('break continue')} ${pick(loops)};`, 'endif'];
    if (chance(0.03))
      return [
        `if (${expression('int', 1)})`,
        pick(['return {log, l};', 'this:fail(l);', 'raise(E_DIV, s, l);']),
        'endif',
      ];
    const type = pick(Object.keys(VARIABLES));
    const plain = pick([
      () => `${variable(type)} = ${expression(type, 3)};`,
      () => `${variable(type)} = ${expression(type, 3)};`,
      () => `${update(2)};`,
      () => `l = {@l, ${expression('any', 1)}};`,
      () => `log = {@log, ${expression('any', 3)}};`,
      () => `${expression('any', 3)};`,
    ])();
    return chance(0.7) ? ['try', plain, 'except e (ANY)', 'log = {@log, e[1 .. 3]};', 'endtry'] : [plain];
  }

  const block = (depth, loops) => [statement(depth, loops), ...some(2, () => statement(depth, loops))].flat();
  const body = Array.from({ length: 3 }, () => block(3, [])).flat();
  return {
    debug: chance(0.85),
    lines: [
      isLambda ? START.replace(/\["a".*?\]/, '{1, l}') : START,
      ...body,
      "return {log, a, b, c, f, g, s, t, l, k, m, n, x, y, `z ! ANY'};",
    ],
  };
}

/** Gives the installed program's result, and the ticks that were left after it. */
export const RUN = 'suspend(0); r = {o:go(), ticks_left()}; recycle(o); return r';
