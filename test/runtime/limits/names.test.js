/** Names and strings that mean something to JavaScript, a file system or SQL stay data, in every form of a world. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { quoteString } from '../../../compiler/moo/literals.ts';
import { openMoo, openMush } from '../../../runtime/index.ts';
import { stampede } from '../../harness/command.js';
import { SERVE_FLAGS } from '../../harness/serve.js';
import { needsSqlite } from '../../harness/sqlite.js';
import { TEXTDUMP } from '../moo/server/harness.js';

const WORDS = '__proto__ constructor prototype toString hasOwnProperty process globalThis arguments yield _f'.split(
  ' ',
);
const TEXTS = [
  ...WORDS,
  '*/process.exit(9)/*',
  '`${process.exit(9)}`',
  '");process.exit(9);("',
  "';DROP TABLE objects;--",
  '//# sourceURL=x',
  '\u2028process.exit(9)\u2029',
  '../../escaped',
  '/',
  '\\',
  'endverb',
  'x'.repeat(300),
];

const folder = t.testdir({ 'world.db': TEXTDUMP, a: { b: {} } });
const inFolder = (name) => join(folder, 'a/b', name);

/** One object for each text, which is also the name of its property and its verb, and a string in the verb's code. */
const BUILD = `
  add_property(#0, "made", {}, {#2, "r"});
  for text in ({${TEXTS.map(quoteString)}, "a" + chr(10) + "process.exit(9)", chr(13), "a" + chr(10) + "."})
    o = create(#-1); o.name = text; $made = {@$made, o};
    add_property(o, text, [text -> text], {#2, "r"});
    add_verb(o, {#2, "rxd", text + " go"}, {"this", "none", "this"});
    literal = toliteral(strsub(text, chr(10), ""));
    code = {literal + ";", "${WORDS.join(' = ')} = " + literal + ";", "fork constructor (9999) endfork kill_task(constructor);"};
    set_verb_code(o, 1, {@code, "return {${WORDS[0]}, toString, \`this.__proto__ ! ANY', \`#1:constructor() ! ANY'};"}) && raise(E_INVARG);
  endfor`;
const SHOW = `all = {}; for o in ($made) all = {@all, o.name, o.(o.name)[o.name], verbs(o), o:go()}; endfor return {length(all), string_hash(toliteral(all))};`;

t.test('MOO', async (t) => {
  const moo = await openMoo(join(folder, 'world.db'));
  await moo.evaluate(BUILD);
  t.same(await moo.evaluate('{$made[1]:go(), $made[11]:go()}'), [
    ['__proto__', '__proto__', new Map([['__proto__', '__proto__']]), { error: 'E_VERBNF' }],
    [TEXTS[10], TEXTS[10], { error: 'E_PROPNF' }, { error: 'E_VERBNF' }],
  ]);
  const [count, digest] = await moo.evaluate(SHOW);
  const expected = `{${count}, "${digest}"}`;
  moo.save(inFolder('saved.db'));
  await moo.close();

  stampede(['export', inFolder('saved.db'), '-o', inFolder('tree')]);
  stampede(['compile', inFolder('tree'), '-o', inFolder('compiled')]);
  stampede(['compile', inFolder('saved.db'), '--bundle', '-o', inFolder('bundle')]);
  const shownIn = (form) => stampede(['eval', '--world', inFolder(form), SHOW]).stdout.trim();
  for (const form of ['saved.db', 'tree', 'compiled']) t.equal(shownIn(form), expected, form);
  const bundled = spawnSync(process.execPath, [inFolder('bundle/server.mjs'), ...SERVE_FLAGS, '-e'], {
    input: `;;${SHOW}\nabort\n`,
  });
  t.match(`${bundled.stdout}`, expected, 'bundle');
  await t.test('in a store', needsSqlite(), async (t) => {
    const storing = ['serve', ...SERVE_FLAGS, inFolder('saved.db'), '--store', inFolder('store'), '-e'];
    t.equal(stampede(storing, { input: 'quit\n' }).status, 0);
    t.equal(shownIn('store'), expected);
  });
});

t.test('MUSH', async (t) => {
  const mush = await openMush();
  const escaped = (text) => text.replace(/[\u2028\u2029]/g, '%r').replace(/[[\]{}()\\,;]/g, '\\$&');
  const objects = TEXTS.map((text) => {
    const object = mush.evaluate('create(Box)');
    mush.type(`@name ${object}=${escaped(text.slice(0, 40))}`);
    mush.evaluate(`attrib_set(${object}/text,${escaped(text)})`);
    for (const word of WORDS) mush.type(`&${word} ${object}=${escaped(text)}[setr(${word},%0)]%q<${word}>[${word}x()]`);
    return object;
  });
  for (const word of WORDS) mush.type(`@function ${word}=${objects[0]},${word}`);
  t.match(mush.evaluate('__proto__(a)/[constructor(b)]'), /^__proto__aa#-1 FUNCTION .*\/__proto__bb#-1 FUNCTION/);
  // A game does not save its @functions, and they would show in the hints for unknown ones.
  for (const word of WORDS) mush.type(`@function/delete ${word}`);
  const uses = WORDS.map((word) => `[u(%i0/${word},1)]`).join('');
  const show = `iter(${objects.join(' ')},left(digest(md5,[name(%i0)][get(%i0/text)]${uses}),6))`;
  const expected = mush.evaluate(show);
  t.equal(new Set(expected.split(' ')).size, TEXTS.length);
  mush.save(inFolder('game.db'));
  await mush.close();

  stampede(['export', inFolder('game.db'), '-o', inFolder('game')]);
  stampede(['compile', inFolder('game'), '-o', inFolder('compiled-game')]);
  for (const form of ['game.db', 'game', 'compiled-game'])
    t.equal(stampede(['eval', '--softcode', '--world', inFolder(form), show]).stdout.trim(), expected, form);
});

t.test('no name chose where a file went', async (t) => {
  t.same([readdirSync(folder), readdirSync(join(folder, 'a'))], [['a', 'world.db'], ['b']]);
  t.notMatch(readdirSync(inFolder('')).join(), /escaped/);
});
