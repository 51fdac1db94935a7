import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import { stampede } from '../../harness/command.js';
import { briefly, Editor } from './client.js';

const objectFile = (id, name, ...lines) =>
  [`@@ stampede 1 thing #${id}`, `@name #${id}=${name}`, `@teleport #${id}=#0`, ...lines, ''].join('\n');

const FILES = {
  'base.mush': objectFile(
    10,
    'Base',
    '@@ Rolls one die.',
    '&FN`ROLL #10=',
    '  add(',
    '    1,',
    '    rand(%0)',
    '  )',
    '&SHOW #10=[u(sides)]',
  ),
  'dice.mush': objectFile(
    11,
    'Dice',
    '@parent #11=#10',
    '&SIDES #11=6',
    '&VA #11=#12',
    '&CMD #11=$+roll *:',
    '  @pemit %#=[u(fn`roll,v(sides))];',
    '  @trigger %va/fn`roll=[roll(2)]',
  ),
  'other.mush': objectFile(12, 'Other', '&FN`ROLL #12=4'),
  'setup.mush': '@function roll=Base,fn`roll\n+roll 3\nthink [xget(#11,sides)]\n',
};
const folder = t.testdir();
writeFileSync(join(folder, 'empty.mush'), '@@ A fresh game.\nthink 1\n');
t.match(stampede(['export', 'empty.mush', '-o', 'game'], { cwd: folder }), { status: 0 });
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, 'game', name), text);
const editor = await Editor.start(join(folder, 'game'));
for (const name of Object.keys(FILES)) t.same(await editor.open(name), [], name);

await t.test('definitions follow u(), parents, @functions and $-commands', async (t) => {
  const definitions = (place, name = 'dice.mush') => editor.places('definition', name, place);
  t.same(await definitions('u(fn`r‸oll'), ['base.mush:5']);
  t.same(await definitions('%va/‸fn'), ['other.mush:4']);
  t.same(await definitions('[ro‸ll(2)'), ['base.mush:5']);
  t.same(await definitions('=#1‸0'), ['base.mush:2']);
  t.same(await definitions('u(si‸des', 'base.mush'), ['dice.mush:5']);
  t.same(await definitions('+ro‸ll', 'setup.mush'), ['dice.mush:7']);
  t.same(await editor.places('references', 'base.mush', '&FN‸', false), [
    'dice.mush:8',
    'dice.mush:9',
    'setup.mush:1',
    'setup.mush:1',
  ]);
  t.same(await editor.places('references', 'dice.mush', '&SI‸DES'), [
    'base.mush:10',
    'dice.mush:5',
    'dice.mush:8',
    'setup.mush:3',
  ]);
});

await t.test('hover and outline', async (t) => {
  t.match(await editor.hover('base.mush', 'ra‸nd'), /^```mush\nrand\(.*\)\n```\n\n\w+/);
  t.match(await editor.hover('dice.mush', '@pe‸mit'), /@pemit .*Switches: .*\/silent/s);
  t.match(await editor.hover('dice.mush', 'u(fn‸'), '@@ Rolls one die.\n&FN`ROLL #10=\n  add(');
  t.match(await editor.ask('documentSymbol', 'dice.mush'), [
    {
      name: '#11',
      detail: 'Dice',
      children: [{ name: 'SIDES' }, { name: 'VA' }, { name: 'CMD', detail: '$+roll *', range: { end: { line: 8 } } }],
    },
  ]);
});

await t.test('completion', async (t) => {
  const labels = (place) => editor.labels('dice.mush', place);
  t.same((await labels('[u(‸fn')).sort(), ['CMD', 'FN`ROLL', 'SHOW', 'SIDES', 'VA']);
  t.same(await labels('%va/‸fn'), ['FN`ROLL']);
  const [functions, commands] = [await labels('[ro‸ll'), await labels('@tr‸igger')];
  t.ok(['roll', 'round', 'u'].every((name) => functions.includes(name)));
  t.ok(['@trigger', '@describe', '+roll', 'think'].every((name) => commands.includes(name)));
  await editor.replace('dice.mush', '@pemit ', '@pemit/ ');
  t.ok((await labels('@pemit/‸')).includes('silent'));
  await editor.replace('dice.mush', '@pemit/ ', '@pemit ');
});

await t.test("diagnostics are at the file's own lines, and are those of check", async (t) => {
  await editor.replace('dice.mush', '@parent', '@set #11=SPARKLY\n@parent');
  await editor.replace('dice.mush', '@pemit %#=[u(', '@pemitt %#=😀[uu(');
  const found = await editor.replace('dice.mush', 'roll(2)]', 'roll(2]');
  t.same(briefly(found), [
    '4:10 unknown-flag',
    '9:3 unknown-command',
    '9:17 unknown-function',
    '10:24 unbalanced-bracket',
    '10:25 unbalanced-bracket',
    '10:31 unbalanced-bracket',
  ]);
  writeFileSync(join(folder, 'game/dice.mush'), editor.text('dice.mush'));
  const { findings } = JSON.parse(stampede(['check', '--json', 'game'], { cwd: folder }).stdout);
  t.same(
    findings.map(({ line, message }) => [line - 1, message]),
    found.map(({ range, message }) => [range.start.line, message]),
  );
  await editor.replace('other.mush', '&FN', '@frob #12=1\n&FN');
  t.same(briefly(await editor.replace('other.mush', '=4', '=4\n&X #13=1')), [
    '4:1 bad-description',
    '6:1 bad-description',
    '4:1 unknown-command',
  ]);
});

await t.test('formatting spreads long commands and indents the rest', async (t) => {
  const greeting = 'Hello there, and welcome to the world of the dice';
  const long = `&CMD Dice=$go *:@switch %0=a,{@pemit %#=${greeting};@pemit %#=${greeting}},{think b};think c`;
  await editor.open('new.mush', `${long}\n&F Dice=[add(\n\t\t\t1,\n@@ Why.\n 2\n )]\n  @@ End.\n`);
  const tidy = `&CMD Dice=$go *:
  @switch %0=a,{
    @pemit %#=${greeting};
    @pemit %#=${greeting}
  },
  {think b};
  think c
&F Dice=[add(
  1,
@@ Why.
  2
)]
  @@ End.
`;
  t.equal(await editor.formatted('new.mush'), tidy);
});

await t.test("source maps lead to the lines of an object's file, and of a script", async (t) => {
  writeFileSync(join(folder, 'game/setup.mush'), '@create Cup\n&F Cup=\n  [add(%0,1)]\n@@ Then.\n  [rand(%0)]\n');
  t.match(stampede(['compile', 'game', '-o', 'out'], { cwd: folder }), { status: 0 });
  for (const [module, source, line] of [
    ['objects/10.mjs', 'objects/10.mush', 8],
    ['setup.mush.mjs', 'setup.source.mush', 5],
  ]) {
    const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
    const places = [];
    await SourceMapConsumer.with(read(`${module}.map`), null, (map) => map.eachMapping((each) => places.push(each)));
    const { originalColumn } = places.find(({ originalLine }) => originalLine === line);
    t.match(read(source).split('\n')[line - 1].slice(originalColumn), /^rand\(/);
  }
});

t.same(editor.logged, []);
t.equal(await editor.close(), 0);
