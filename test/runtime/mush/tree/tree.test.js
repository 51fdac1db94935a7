import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { printed } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { printFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { writeTree } from '../../../../runtime/mush/formats/tree/write.ts';
import { describeReload, TreeReloader } from '../../../../runtime/mush/reload/reload.ts';
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';
import { openMushWorld, withScriptsRun } from '../../../../runtime/worlds/open-mush.ts';
import { FILES, think } from '../flatfile/sample.js';

async function open(path) {
  const game = withScriptsRun(await openMushWorld(path));
  game.scheduler.stop();
  return game;
}

const contentOf = ({ world }) => printed((out) => printFlatfile(out, world, 0)).toString('latin1');

async function exported(t, lines = []) {
  const game = await open(join(t.testdir(FILES), 'outdb'));
  for (const line of lines) typeAsGod(game, line);
  const folder = join(t.testdirName, 'tree');
  writeTree(folder, game.world);
  const box = join(folder, 'things/5-box.mush');
  const edit = (part, replacement) =>
    writeFileSync(
      box,
      readFileSync(box, 'utf8').replace(part, () => replacement),
    );
  const reloader = new TreeReloader(game, folder);
  return { game, folder, box, edit, reload: () => reloader.reload() };
}

t.test('a game goes to a tree and back with nothing lost', async (t) => {
  const { game, folder, box } = await exported(t, [
    '@set Box=PADDED:%b%ta%b',
    '@lock/user:mine Box=flag^wizard',
    '@lset Box/mine=visual',
    '@atrchown Box/DOUBLE=Bob',
    '@link #6=variable',
    '@flag/add SHINY',
    '@set Box=shiny',
  ]);
  t.match(readFileSync(box, 'utf8'), /^@@ stampede 1 thing #5\n.*\n&DOUBLE #5=mul\(%0,2\)\n/s);
  const again = await open(folder);
  t.equal(contentOf(again), contentOf(game));
  t.same(writeTree(folder, again.world), { objects: 6, written: [], removed: [] });

  renameSync(box, join(folder, 'mine.mush'));
  for (const line of ['&NEW Box=1', '@nuke #6', '@nuke #6']) typeAsGod(again, line);
  t.match(writeTree(folder, again.world), {
    written: ['players/1-one.mush', 'mine.mush'],
    removed: ['exits/6-up.mush'],
  });
});

t.test('a save changes what was edited, and keeps what the game has changed', async (t) => {
  const { game, folder, edit, reload } = await exported(t);
  t.equal(think(game, 'u(Box/DOUBLE,4)'), '8');
  typeAsGod(game, '&TREE`LEAF Box=brown');
  edit('mul(%0,2)', 'mul(%0,3)');
  edit('hello %0', 'howdy %0');
  writeFileSync(join(folder, 'new.mush'), '@@ stampede 1 thing #8\n@name #8=Lamp\n@teleport #8=#0\n@parent #8=#5\n');
  t.match(reload(), { files: { length: 2 }, errors: { length: 0 }, conflicts: { length: 0 } });
  t.equal(think(game, '[u(Lamp/DOUBLE,4)] [get(Box/TREE`LEAF)]'), '12 brown');
  t.same(typeAsGod(game, 'hi you'), ['howdy you', 'howdy you']);
  rmSync(join(folder, 'new.mush'));
  t.same(reload().orphans, [8]);
  t.equal(think(game, 'name(#8)'), 'Lamp');
});

const MISTAKES = [
  ['@frob #5=1', /does not describe an object/],
  ['&DOUBLE #5=again', /DOUBLE is set twice/],
  ['&X #6=1', /describes #5, not #6/],
  ['@parent #5=#5', /loop of parents/],
  ['@set #5=SPARKLY', /not among the game's flags/],
];
t.test('a save with a mistake is not applied at all, until it is mended', async (t) => {
  const { game, box, edit, reload } = await exported(t);
  edit('mul(%0,2)', 'mul(%0,3)');
  for (const [line, reason] of MISTAKES) {
    edit(/$/, `${line}\n`);
    const lastLine = readFileSync(box, 'utf8').split('\n').length - 1;
    t.match(reload().errors, [{ file: /5-box.mush$/, line: lastLine, reason }]);
    t.equal(think(game, 'u(Box/DOUBLE,4)'), '8');
    edit(`${line}\n`, '');
  }
  t.same(reload().errors, []);
  t.equal(think(game, 'u(Box/DOUBLE,4)'), '12');
});

t.test('an attribute changed on both sides is reported, and stays until it is edited again', async (t) => {
  const { game, edit, reload } = await exported(t);
  typeAsGod(game, '&DOUBLE Box=inside');
  edit('mul(%0,2)', 'outside');
  t.match(reload().conflicts, [{ attribute: '#5/DOUBLE', text: 'inside' }]);
  t.equal(think(game, 'get(Box/DOUBLE)'), 'inside');
  edit('outside', 'merged');
  t.same(reload().conflicts, []);
  t.equal(think(game, 'get(Box/DOUBLE)'), 'merged');
});

t.test('an attribute may be spread over lines, and an export keeps them and their comments', async (t) => {
  const { game, folder, box, edit, reload } = await exported(t);
  const spread = '@@ “Twice”, and one more.\n&DOUBLE #5=\n  add(\n    @@ The doubling.\n    mul(%0,2),\n    1\n  )\n';
  edit('&DOUBLE #5=mul(%0,2)\n', spread);
  t.same(reload().errors, []);
  t.equal(think(game, 'get(Box/DOUBLE)'), 'add(mul(%0,2),1)');
  writeTree(folder, game.world);
  t.same(writeTree(folder, game.world).written, []);
  typeAsGod(game, '&OTHER Box=1');
  writeTree(folder, game.world);
  t.ok(readFileSync(box, 'utf8').includes(spread));
  t.equal(contentOf(await open(folder)), contentOf(game));
  typeAsGod(game, '&DOUBLE Box=2');
  writeTree(folder, game.world);
  t.ok(readFileSync(box, 'utf8').includes('@@ “Twice”, and one more.\n&DOUBLE #5=2\n'));
});

t.test('a save is applied with the warnings that it brings in, and only those', async (t) => {
  const { edit, reload } = await exported(t);
  edit('mul(%0,2)', '[die(%0,6]');
  t.match(
    describeReload(reload()).join('\n'),
    /^### .*5-box.mush:\d+:\d+: warning unbalanced-bracket.*RELOAD: applied/s,
  );
  edit('&DOUBLE', '&A #5=[add(1)]\n&DOUBLE');
  t.match(reload().warnings, { length: 1, 0: { code: 'argument-count' } });
});

t.test('of a script, only the new lines are typed', async (t) => {
  const { game, folder, reload } = await exported(t);
  for (const size of ['small', 'enormous']) {
    writeFileSync(join(folder, 'dice.mush'), `@create Dice\n&SIZE Dice=${size}\n`);
    reload();
    t.equal(think(game, '[words(lcon(me))] [get(Dice/SIZE)]'), `1 ${size}`);
  }
});

t.test('the output of @decompile is a source file', async (t) => {
  const { game, folder } = await exported(t, [
    '@set Box=PADDED:%b%ta%b',
    '@lock Box=me|SEX:f*',
    '@moniker Box=ansi(r,B)',
  ]);
  const listing = typeAsGod(game, '@decompile Box').slice(1);
  writeFileSync(join(folder, '..', 'listing.txt'), `${listing.join('\r\n')}\r\n`, 'latin1');
  const rebuilt = await open(join(folder, '..', 'listing.txt'));
  const withoutDefaults = (from) =>
    typeAsGod(from, '@decompile/skipdefaults Box')
      .slice(1)
      .filter((line) => !/NO_COMMAND$/.test(line));
  t.same(withoutDefaults(rebuilt), withoutDefaults(game));
});
