/** A tree is applied only to the world, and the objects, that it describes. */
import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMoo } from '../../../../runtime/index.ts';
import { testWithWorlds } from '../../../harness/closing.js';
import { stampede } from '../../../harness/command.js';
import { needsSqlite } from '../../../harness/sqlite.js';
import { editorOf, SAMPLE } from '../tree/sample.js';

const verb = (name, code) => `  verb ${name} (this none this) owner: #2 flags: "rxd"\n    ${code}\n  endverb\n`;
const BOX = `object #9\n  name: "box"\n  owner: #2\n${verb('open', 'return 1;')}endobject\n`;
const problemIn = async (reload) => (await reload()).errors.map(({ message }) => message).join('\n');

function places(t, more = {}) {
  const top = t.testdir({ tree: { ...SAMPLE, 'box.moo': BOX }, ...more });
  const at = (name) => join(top, name);
  const open = async (...words) => {
    const moo = await openMoo(...words);
    return t.context.keep(moo);
  };
  const addVerb = () => editorOf(at('tree'))('box.moo', 'endobject', `${verb('secret', 'return 2;')}endobject`);
  return { top, at, open, addVerb, tree: at('tree'), store: at('s') };
}

const REUSES = {
  recreate: 'recycle(#9); recreate(#9, #-1); #9.name = "diary";',
  renumber: 'recycle(#9); for i in [5..9] renumber(create(#-1)); endfor #9.name = "diary";',
  "a core's recycler": 'delete_verb(#9, 1); #9.name = "diary";',
  'a look-alike':
    'recycle(#9); recreate(#9, #1); #9.name = "box"; add_verb(#9, {#2, "", "open"}, {"this", "none", "this"});',
};

for (const [way, code] of Object.entries(REUSES)) {
  testWithWorlds(t, `a number that has been reused through ${way} is left alone`, needsSqlite(), async (t) => {
    const { open, addVerb, tree, store } = places(t);
    const first = await open(tree, { store });
    const reload = first.track(tree);
    await first.evaluate(code);
    addVerb();
    t.match(await problemIn(reload), /box.moo.*number-reused: #9 has been recycled, and is now/);
    await first.close();
    const second = await open(tree, { store });
    t.match(await problemIn(second.track(tree)), 'number-reused', 'after a restart too');
    t.equal(await second.evaluate('"secret" in verbs(#9)'), 0);
  });
}

testWithWorlds(
  t,
  'a reused number is no parent, holds up no other file, and is taken up by an export',
  needsSqlite(),
  async (t) => {
    const { at, top, open, tree, store } = places(t);
    const first = await open(tree, { store });
    await first.evaluate(REUSES.recreate);
    await first.close();
    const moo = await open(tree, { store });
    const reload = moo.track(tree);
    writeFileSync(at('tree/crate.moo'), 'object #10\n  parent: #9\nendobject\n');
    t.match(await problemIn(reload), 'has the parent #9, which has been recycled');
    writeFileSync(at('tree/crate.moo'), 'object #10\nendobject\n');
    t.equal(await problemIn(reload), '');
    t.equal(stampede(['export', 's', '-o', 'tree'], { cwd: top }).status, 0);
    editorOf(tree)('box.moo', 'endobject', `${verb('read', 'return 3;')}endobject`);
    t.equal(await problemIn(reload), '');
    t.same(await moo.evaluate('{#9.name, #9:read()}'), ['diary', 3]);
  },
);

testWithWorlds(
  t,
  "another world's tree is not applied to a store, or replaced by an export",
  needsSqlite(),
  async (t) => {
    const { top, open, tree, store } = places(t);
    await (await open(undefined, { store })).close();
    writeFileSync(join(tree, 'far.moo'), 'object #500\nendobject\n');
    const moo = await open(tree, { store });
    t.match(await problemIn(moo.track(tree)), /tree: the store was made from another world: .* add --same-world/);
    t.equal(await moo.evaluate('valid(#500)'), 0);
    await moo.close();
    t.match(stampede(['export', 's', '-o', 'tree'], { cwd: top }), { status: 1, stderr: 'the tree of another world' });
    t.equal(readFileSync(join(tree, 'box.moo'), 'utf8'), BOX);
    const vouched = await open(tree, { store, sameWorld: true });
    t.equal(await problemIn(vouched.track(tree)), '');
    t.equal(await vouched.evaluate('valid(#500)'), 1);
    t.equal(stampede(['export', 's', '-o', 'tree', '--force'], { cwd: top }).status, 0);
  },
);

testWithWorlds(
  t,
  "a sibling's tree is refused, and the store's own is followed when it moves",
  needsSqlite(),
  async (t) => {
    const { at, open, addVerb, tree, store } = places(t);
    await (await open(tree, { store })).close();
    cpSync(tree, at('sibling'), { recursive: true });
    writeFileSync(at('sibling/box.moo'), BOX.replace('box', 'sword'));
    const moo = await open(undefined, { store });
    t.match(await problemIn(moo.track(at('sibling'))), "which is this world's tree");
    addVerb();
    renameSync(tree, at('moved'));
    t.equal(await problemIn(moo.track(at('moved'))), '');
    t.equal(await moo.evaluate('#9:secret()'), 2);
  },
);

testWithWorlds(
  t,
  'a tree that builds on the standard library takes back what was done in the world',
  needsSqlite(),
  async (t) => {
    const lamp = `world base: "stdlib" endworld\ndefine LAMP = #100;\n// A note.
object SYSTEM\n  property lamp (owner: WIZARD, flags: "r") = LAMP;\nendobject
object LAMP\n  name: "lamp"\n  parent: THING\n  owner: WIZARD\n${verb('rub', 'return 1;')}endobject\n`;
    const { at, top, open, store } = places(t, { game: { 'lamp.moo': lamp } });
    const run = (...words) => stampede(words, { cwd: top });
    const moo = await open(at('game'), { store });
    await moo.close();
    t.match(run('export', 's', '-o', 'game'), { status: 0 });
    t.equal(readFileSync(at('game/lamp.moo'), 'utf8'), lamp, 'a file that is right is not touched');

    const again = await open(at('game'), { store });
    await again.evaluate(`set_verb_code($lamp, "rub", {"return 2;"}); move(create($thing), $lobby);
    $lobby.description = "Changed."; add_verb($room, {#2, "rxd", "extra"}, {"this", "none", "this"});
    set_verb_code($thing, 1, {"return 3;"}); delete_verb($builder, 1); recycle($exit);`);
    await again.close();
    t.match(run('export', 's', '-o', 'game'), { status: 0 });
    t.match(readFileSync(at('game/lamp.moo'), 'utf8'), /base: "stdlib".*object LAMP.*return 2;/s);
    t.match(readFileSync(at('game/world.moo'), 'utf8'), /without: \{(EXIT, BUILDER|BUILDER, EXIT)\}/);
    t.notMatch(readFileSync(at('game/room.moo'), 'utf8'), 'announce', 'an amendment has only what differs');
    for (const name of ['s', 'game']) run('export', name, '-o', `${name}.db`);
    t.ok(readFileSync(at('game.db')).equals(readFileSync(at('s.db'))), 'the tree is the same world');
    t.match(run('export', 's', '-o', 'game').stdout, '0 written, 0 removed');
    const last = await open(at('game'), { store });
    t.match(await last.track(at('game'))(), { errors: { length: 0 } });
  },
);
