import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMoo } from '../../../../runtime/index.ts';
import { describeReload } from '../../../../runtime/moo/reload/report.ts';
import { needsSqlite } from '../../../harness/sqlite.js';
import { editorOf, SAMPLE } from '../tree/sample.js';

async function start(t, files = SAMPLE) {
  const folder = t.testdir(files);
  const moo = await openMoo(folder);
  t.teardown(() => moo.close());
  return {
    moo,
    folder,
    reload: moo.track(folder),
    edit: editorOf(folder),
    write: (name, text) => writeFileSync(join(folder, name), text),
    literal: (code) => moo.evaluate(`toliteral(${code})`),
  };
}

const verb = (names, code) => `  verb "${names}" (this none this) owner: #2 flags: "rxd"\n    ${code}\n  endverb\n`;

t.test('the next call gets the new code, and only that verb is compiled again', async (t) => {
  const { moo, reload, edit } = await start(t);
  const calls = async () => [await moo.call(4, 'shine'), await moo.call(3, 'share', 4)];
  await calls();
  const { compiler } = moo.opened.world;
  const before = compiler.compilations;
  edit('lamp.moo', 'return "dim";', 'x = "bright";\n    return x;');
  t.match(await reload(), { files: { length: 1, 0: /lamp\.moo$/ }, errors: { length: 0 }, conflicts: { length: 0 } });
  t.same(await calls(), ['bright', ['each', 5]]);
  t.equal(compiler.compilations - before, 1);
  t.same(await reload(), { files: [], errors: [], warnings: [], conflicts: [], orphans: [] });
});

t.test('a save is applied with the warnings that it brings in, and only those', async (t) => {
  const { reload, edit } = await start(t);
  edit('lamp.moo', 'return "dim";', 'return dim;');
  t.match(describeReload(await reload()), [
    /^### .*lamp.moo:\d+:12: warning unset-variable/,
    /return dim;/,
    /\^/,
    /applied/,
  ]);
  edit('lamp.moo', 'return dim;', 'length();\n    return dim + 1;');
  t.match((await reload()).warnings, { length: 1, 0: { code: 'argument-count' } });
});

t.test('a suspended task finishes on the code that it started with', async (t) => {
  const { moo, reload, edit } = await start(t);
  await moo.evaluate('fork (0) #3.description = #3:wait(); endfork suspend(0); suspend(0);');
  edit('lamp.moo', '"old"', '"new"');
  edit('lamp.moo', '"dim"', '"bright"');
  await reload();
  const resumed = 'resume(queued_tasks()[1][1]); suspend(0); suspend(0); return #3.description;';
  t.same(await moo.evaluate(resumed), ['old', 'bright']);
});

t.test('new objects, properties and verbs, in files that need one another', async (t) => {
  const { reload, edit, write, literal } = await start(t);
  edit('constants.moo', 'define ROOT', 'define BOX = #9;\ndefine CRATE = #7;\ndefine ROOT');
  write('a.moo', 'object CRATE\n name: "crate"\n parent: {BOX, TORCH}\n location: BOX\n override size = 5;\nendobject');
  write(
    'b.moo',
    `object BOX\n property size (owner: #2, flags: "r") = 1;\n${verb('area', 'return this.size ^ 2;')}endobject`,
  );
  edit(
    'lamp.moo',
    '  verb wait',
    `${verb('glow', 'return this.tint;')}  property tint (owner: #2, flags: "") = "red";\n  verb wait`,
  );
  t.same((await reload()).errors, []);
  t.equal(await literal('{#7:area(), #7:glow(), #9.contents, max_object()}'), '{25, "red", {#7}, #9}');
  t.equal(await literal('verbs(#3)'), '{"shine", "glow", "wait", "share"}');
});

t.test('a value follows its file until the world changes it', async (t) => {
  const { moo, reload, edit, literal } = await start(t);
  await moo.evaluate('#3.fuel = 7; move(#4, #2);');
  for (const [from, to] of [
    [10, 20],
    [20, 30],
  ]) {
    edit('lamp.moo', `= ${from};`, `= ${to};`);
    t.match((await reload()).conflicts, [{ member: '#3.fuel', text: '7', outcome: 'live' }]);
  }
  edit('torch.moo', 'override fuel = 3;', 'location: LAMP\n override description = "Short.";');
  t.match((await reload()).conflicts, [{ member: '#4.location', text: '#2' }]);
  t.equal(await literal('{#4.fuel, #4.description, #4.location}'), '{7, "Short.", #2}');
});

t.test('removing or moving a property loses no live value', async (t) => {
  const { moo, reload, edit, literal } = await start(t);
  await moo.evaluate('create(#3).fuel = 99');
  const line = '  property fuel (owner: WIZARD, flags: "rc") = 10;\n';
  edit('lamp.moo', line, '');
  edit('root.moo', 'endobject', `${line}endobject`);
  t.match(await reload(), { errors: { length: 0 }, conflicts: { length: 0 } });
  t.equal(
    await literal('{properties(#3), #1.fuel, is_clear_property(#3, "fuel"), #4.fuel, #5.fuel}'),
    '{{}, 10, 1, 3, 99}',
  );
  edit('root.moo', line, '');
  edit('torch.moo', 'override fuel = 3;', '');
  t.match((await reload()).conflicts, [{ member: '#1.fuel', outcome: 'live', text: '99' }]);
  t.equal(await literal('#5.fuel'), '99');
});

t.test('a verb that was changed inside the world too', async (t) => {
  const { moo, reload, edit } = await start(t);
  await moo.evaluate('set_verb_code(#3, "shine", {"x = 1;", "return \\"theirs\\";"})');
  edit('lamp.moo', '"each"', '"apiece"');
  t.same((await reload()).conflicts, [], 'is left alone by edits to other verbs');
  edit('lamp.moo', '"dim"', '"mine"');
  const report = await reload();
  t.match(describeReload(report), [/#3:shine was also changed inside the world/, '    x = 1;', '    return "theirs";']);
  t.equal(await moo.call(3, 'shine'), 'theirs');

  await moo.evaluate('set_verb_code(#3, "shine", {"return \\"later\\";"})');
  edit('lamp.moo', '"mine"', '"mine!"');
  t.match((await reload()).conflicts, [{ outcome: 'kept', text: 'return "later";' }], 'each text is reported first');
  edit('lamp.moo', '"mine!"', '"final"');
  t.match((await reload()).conflicts, [{ outcome: 'replaced', text: 'return "later";' }]);
  t.equal(await moo.call(3, 'shine'), 'final');
});

t.test("the world's code is not removed, and does not get the file's new owner", async (t) => {
  const { moo, reload, edit, literal } = await start(t);
  await moo.evaluate('for name in ({"shine", "wait"}) set_verb_code(#3, name, {"return 1;"}); endfor');
  edit('lamp.moo', 'verb shine (this none this) owner: WIZARD', 'verb shine (this none this) owner: #0');
  edit('lamp.moo', 'verb wait', 'verb linger');
  t.match((await reload()).conflicts, [
    { member: '#3:wait', outcome: 'live' },
    { member: '#3:shine', outcome: 'kept' },
  ]);
  t.equal(await literal('{verb_info(#3, "shine")[1], #3:wait(), "linger" in verbs(#3) > 0}'), '{#2, 1, 1}');
});

const BROKEN = [
  ['syntax-error', 'lamp.moo:9:', 'lamp.moo', 'return "dim";', 'return "dim" +;'],
  ['unknown-builtin', 'lamp.moo:9:', 'lamp.moo', '"dim"', 'lenght("dim")'],
  ['missing-endverb', 'lamp.moo:8:', 'lamp.moo', '  endverb\n', ''],
  ['unknown-object', 'torch.moo:1:', 'torch.moo', 'parent: LAMP', 'parent: #77'],
  ['parent-cycle', 'lamp.moo:1:', 'lamp.moo', 'parent: ROOT', 'parent: TORCH'],
  ['location-cycle', 'torch.moo:1:', 'torch.moo', 'parent: LAMP', 'parent: LAMP location: TORCH'],
  ['unknown-property', 'torch.moo:5:', 'torch.moo', 'override fuel', 'override fool'],
  ['unknown-property', 'torch.moo:5:', 'torch.moo', 'parent: LAMP', 'parent: ROOT'],
  ['property-clash', 'lamp.moo:6:', 'lamp.moo', 'property fuel', 'property name (owner: #2, flags: ""); property fuel'],
  ['duplicate-object', 'torch.moo:1:', 'torch.moo', 'object TORCH', 'object LAMP'],
  ['number-taken', 'torch.moo:1:', 'torch.moo', 'object TORCH', 'object #5'],
  ['bad-value', 'torch.moo:5:', 'torch.moo', '= 3', '= [{} -> 1]'],
];
for (const [code, place, file, from, to] of BROKEN) {
  t.test(`${code}: nothing of the save is applied until it is mended`, async (t) => {
    const { moo, reload, edit, write, literal } = await start(t);
    await moo.evaluate('create(#1)');
    const state = '{max_object(), children(#1), properties(#1), #1.name, #3:shine(), #4.fuel, parent(#4), #2.contents}';
    const before = await literal(state);
    edit('root.moo', 'name: "Root"', 'name: "Base" property extra (owner: #2, flags: "") = 1;');
    write('new.moo', 'object #8\n parent: ROOT\n location: WIZARD\nendobject');
    edit(file, from, to);
    const report = await reload();
    t.match(report.errors[0].message, new RegExp(`${place}\\d+: error ${code}: .*\n.*\n *\\^`));
    t.match(describeReload(report).at(-1), 'nothing was applied');
    t.equal(await literal(state), before);
    write(file, SAMPLE[file]);
    t.same((await reload()).errors, []);
    t.equal(await literal('{#1.name, #8.extra, #2.contents}'), '{"Base", 1, {#8}}');
  });
}

t.test('files may move, go and come back', async (t) => {
  const { moo, folder, reload, write } = await start(t);
  mkdirSync(join(folder, 'things'));
  renameSync(join(folder, 'lamp.moo'), join(folder, 'things', 'light.moo'));
  t.match(await reload(), { orphans: { length: 0 }, conflicts: { length: 0 } });
  rmSync(join(folder, 'things'), { recursive: true });
  t.same((await reload()).orphans, [3]);
  write('lamp.moo', SAMPLE['lamp.moo'].replace('dim', 'back'));
  t.same((await reload()).conflicts, []);
  t.equal(await moo.call(4, 'shine'), 'back');
});

t.test('a changed constant changes every file that uses it', async (t) => {
  const lamp = SAMPLE['lamp.moo'].replace('= 10', '= FUEL');
  const { reload, edit, literal } = await start(t, { ...SAMPLE, 'lamp.moo': lamp, 'units.moo': 'define FUEL = 1;' });
  edit('units.moo', '1', '2');
  await reload();
  t.equal(await literal('#3.fuel'), '2');
});

t.test('a listing reprograms a verb, when it is saved and when the tree is loaded', async (t) => {
  const { moo, folder, reload, write, edit } = await start(t);
  write('patch.moo', '@program $lamp:shine\nreturn "patched";\n.\n');
  t.match((await reload()).conflicts, [{ outcome: 'replaced', text: 'return "dim";' }]);
  edit('patch.moo', 'patched', 'again');
  t.same((await reload()).conflicts, []);
  const fresh = await openMoo(folder);
  t.same([await moo.call(3, 'shine'), await fresh.call(3, 'shine')], ['again', 'again']);
  await fresh.close();
  edit('patch.moo', ':shine', ':shone');
  t.match((await reload()).errors[0].message, 'patch.moo:1:1: error unknown-verb');
});

t.test('a world from a textdump takes edits from its tree, whose layout is no conflict', async (t) => {
  const { moo, folder, edit } = await start(t);
  await moo.evaluate('set_verb_code(#3, "shine", {"return 0;"})');
  moo.save(join(folder, 'saved.db'));
  const log = [];
  const restarted = await openMoo(join(folder, 'saved.db'), { log: (line) => log.push(line) });
  t.teardown(() => restarted.close());
  const report = await new Promise((resolve) =>
    restarted.watch(folder, resolve).then(() => edit('lamp.moo', '"each"', '"apiece"')),
  );
  t.same(report.conflicts, []);
  t.same(await restarted.call(3, 'share', 2), ['apiece', 10]);
  t.match(log.join('\n'), /differs from the files in 1 of their verbs.*#3:shine$/m);
});

t.test('a tree on the standard library amends its objects', async (t) => {
  const { moo, reload, edit } = await start(t, {
    'main.moo': `world base: "stdlib" endworld\nobject #0\n${verb('answer', 'return 41;')}endobject`,
  });
  edit('main.moo', '41', '42');
  t.match(await reload(), { errors: { length: 0 }, conflicts: { length: 0 } });
  t.same(await moo.evaluate('{$answer(), respond_to(#0, "do_login_command") != 0}'), [42, 1]);
});

t.test('a store keeps what was applied, and nothing of what was refused', needsSqlite(), async (t) => {
  const folder = t.testdir({ tree: SAMPLE });
  const [tree, store] = [join(folder, 'tree'), join(folder, 'world.store')];
  const moo = await openMoo(tree, { store });
  const [reload, edit] = [moo.track(tree), editorOf(tree)];
  edit('lamp.moo', '"dim"', 'this.tint');
  edit(
    'root.moo',
    'endobject',
    'property tint (owner: #2, flags: "r") = "red"; endobject object #6 parent: TORCH endobject',
  );
  await reload();
  edit('torch.moo', 'endobject', 'endobject object #9 parent: ROOT override none = 1; endobject');
  t.equal((await reload()).errors.length, 1);
  await moo.close();
  const reopened = await openMoo(undefined, { store });
  t.equal(await reopened.evaluate('toliteral({#6:shine(), max_object(), children(#1)})'), '{"red", #6, {#0, #2, #3}}');
  await reopened.close();
});

t.test('the watched folder may be removed and made again', async (t) => {
  const tree = join(t.testdir({ tree: SAMPLE }), 'tree');
  const moo = await openMoo(tree);
  t.teardown(() => moo.close());
  let onReload;
  await moo.watch(tree, (report) => onReload(report));
  const reportAfter = (action, isAwaited) =>
    new Promise((resolve) => {
      onReload = (report) => isAwaited(report) && resolve(report);
      action();
    });
  const gone = await reportAfter(
    () => rmSync(tree, { recursive: true }),
    ({ errors }) => errors.length > 0,
  );
  t.match(gone.errors[0].message, 'there is no such file');
  for (const word of ['back', 'again']) {
    const fill = () => {
      mkdirSync(tree, { recursive: true });
      for (const [name, text] of Object.entries(SAMPLE)) writeFileSync(join(tree, name), text.replace('dim', word));
    };
    await reportAfter(fill, ({ files }) => files.length > 0);
    t.equal(await moo.call(3, 'shine'), word);
  }
});
