/** Calls of every builtin, function and command with extreme arguments. Each `run` throws only if it finds a defect. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { builtins } from '../../../../runtime/moo/builtins/registry.ts';
import { readTextdump } from '../../../../runtime/moo/formats/textdump/read.ts';
import { readFlatfile } from '../../../../runtime/mush/formats/flatfile/read.ts';
import { World } from '../../../../runtime/mush/world/world.ts';
import { dump, run, smallWorld } from '../../moo/world/small-world.js';
import { flatfileOf, sampleTable } from './mush-targets.js';

const any = (choices) => fc.noBias(fc.constantFrom(...choices));

/** These reach outside the process, wait for good, or are slow by design. */
const LEFT_OUT =
  /^(curl|exec|(un)?listen|open_network|connection_name_lookup|shutdown|read|suspend|dump_d|file_|sqlite_|argon2|crypt)/;

/** `wide` has 2^`doublings` elements, `text` eight times as many, and `deep` more levels than JavaScript's stack. */
const mooSetup = (doublings) => `
  text = "aaaaaaaa"; wide = {1}; shared = {}; for i in [1..${doublings}] text = text + text; wide = {@wide, @wide}; endfor
  for i in [4..${doublings}] shared = {shared, shared}; endfor
  deep = {}; deepMap = []; for i in [1..12000] deep = {deep}; deepMap = [1 -> deepMap]; yin(); endfor
  kind = create(#-1); VERB(kind, new, "return new_waif();"); PROP(kind, p, 1); PROP(kind, :q, 1);
  PROP(#0, text, text); PROP(#0, wide, wide); PROP(#0, shared, shared); PROP(#0, deep, deep);
  PROP(#0, deep_map, deepMap); PROP(#0, waif, kind:new()); PROP(#0, anon, create(kind, 1));`;

const [TEXT, WIDE, SHARED, DEEP, DEEP_MAP, WAIF, ANON] = '$text $wide $shared $deep $deep_map $waif $anon'.split(' ');
const OBJECTS = ['#-1', '#0', '#2', '#3', '#4', '#-9223372036854775807', '#9007199254740993'];
const INTEGERS = '0 1 -1 2 255 65536 2147483648 -2147483649 9007199254740993 9223372036854775807 1<<63'.split(' ');
const FLOATS = ['0.0', '-0.0', '0.5', '1e308', '-1e308', '5e-324'];
const STRINGS = [
  ...['', ' ', 'a', 'p', 'new', '__proto__', 'constructor', '%', '~0', '~00~FF', '\\\\', '\xff\xfe', '1e999'].map(
    (text) => `"${text}"`,
  ),
  TEXT,
  ...[' ', '\\"', '%1', '~FF', '(', '9', '[red]', '\xe9'].map((piece) => `strsub(${TEXT}, "a", "${piece}")`),
];
const LISTS = [
  ...[WIDE, SHARED, DEEP, '{}', '{{}}', `{${TEXT}, ${TEXT}}`, `{${DEEP}, ${DEEP}}`, `explode(${STRINGS[14]}, " ", 1)`],
  ...['{#1, "rwx", "__proto__"}', '{#1, "r"}', '{"this", "none", "this"}', '{#3, #3, #-1}', '{1e308, -1e308, 0.0}'],
  ...['{-1, 1<<63}', `{{1, 2}, [1 -> 2], ${WAIF}}`, `match(${TEXT}, "%(.*%)")`],
];
const MAPS = ['[]', DEEP_MAP, `["__proto__" -> ${SHARED}, 1.5 -> 1, ${WAIF} -> 2]`];
const BY_TYPE = { int: INTEGERS, float: FLOATS, str: STRINGS, obj: OBJECTS, err: ['E_NONE'], list: LISTS, map: MAPS };
const ANYTHING = [...Object.values(BY_TYPE).flat(), ...OBJECTS, WAIF, ANON, 'true'];

const mooCalls = any([...builtins.values()].filter(({ name }) => !LEFT_OUT.test(name))).chain((builtin) => {
  const { name, types, minArgs, maxArgs } = builtin;
  const choices = (type) => BY_TYPE[type] ?? (type === 'number' ? [...INTEGERS, ...FLOATS] : ANYTHING);
  const args = [...types, 'any', 'any'].map((type) => any(choices(type)));
  return fc
    .tuple(fc.noBias(fc.integer({ min: minArgs, max: maxArgs < 0 ? args.length : maxArgs })), ...args)
    .map(([count, ...chosen]) => `${name}(${chosen.slice(0, count).join(', ')})`);
});

/** Calls change the world, so a new one is made now and then, once the old has been saved and loaded. */
function renewed(make, check, use) {
  let current;
  let uses = 0;
  return async (input) => {
    if (uses++ % 1000 === 0) {
      const old = current;
      current = await make();
      if (old) check(old);
    }
    return use(current, input);
  };
}

const ARGUMENTS = [
  ...['', '0', '1', '-1', '2', '0.5', '8192', '2147483647', '-2147483648', '9223372036854775807', '1e308', 'nan'],
  ...['me', 'here', '#-1', '#99999999999', '*One', 'Box', 'Box/tree', 'me/**', 'Public', '+all', 'Hall', 'wizard'],
  ...['__proto__', 'constructor', 'toString', 'me/constructor', '*', '%b', '%r', '\\\\', 'a b c', '1 2 3', '\xff'],
  ...['#lambda/\\%0\\%0', '#apply/repeat', '[ansi(rh,a b)]', '[lnum(9999)]', '[space(9999)]', '1-99999999999'],
  ...['a', '9', 'a%b', '*a', '?', '%(', '%[', '`', 'a`', '%r', '[ansi(r,a)]b', '1%b', '.*', '|'].map(
    (piece) => `[repeat(${piece},9999)]`,
  ),
];
const argument = any(ARGUMENTS);
const { game } = sampleTable();

const functionCalls = any(game.softcode.functions.all()).chain(({ name, min, max }) =>
  fc
    .noBias(fc.array(argument, { minLength: min, maxLength: Math.max(Math.min(max, 7), min), size: 'max' }))
    .map((args) => `think ${name}(${args})`),
);

const commands = any(game.commands.all().filter(({ name }) => !/^@(SHUTDOWN|CONFIG|SITELOCK)/.test(name))).chain(
  ({ name, switches }) =>
    fc
      .tuple(any(['', ...switches.map((word) => `/${word}`)]), argument, fc.array(argument, { maxLength: 3 }))
      .map(([word, left, rights]) => `${name}${word} ${left}${rights.length > 0 ? `=${rights}` : ''}`),
);

const typing = () =>
  renewed(
    sampleTable,
    ({ world }) => readFlatfile(flatfileOf(world), 'again.db', new World()),
    ({ type }, line) => {
      const lines = type(line, line.length % 3 === 0 ? 'One' : 'Ann');
      return lines[0]?.startsWith('#-1') ? 'refused' : 'answered';
    },
  );

/** The size of MOO's large values is 2^`doublings`. */
export const callTargets = (doublings) => ({
  'MOO builtins': {
    inputs: mooCalls,
    run: renewed(
      async () => {
        const world = smallWorld({ log: (line) => assert.doesNotMatch(line, /INTERNAL ERROR/) });
        assert.equal(await run(world, mooSetup(doublings)), '0');
        return world;
      },
      (world) => readTextdump(dump(world), 'again.db'),
      async (world, call) => await run(world, `try ${call}; except (ANY) return 1; endtry`),
    ),
  },
  'softcode functions': { inputs: functionCalls, run: typing() },
  'MUSH commands': { inputs: commands, run: typing() },
});
