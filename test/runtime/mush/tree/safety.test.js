/** A tree, its scripts and a game that is kept elsewhere stay in step. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMush } from '../../../../runtime/index.ts';
import { testWithWorlds } from '../../../harness/closing.js';
import { stampede } from '../../../harness/command.js';
import { needsSqlite } from '../../../harness/sqlite.js';

const SCRIPT = '@create Bell\n&TONE Bell=1\n&FN Bell=ding\n@function ring=Bell,FN\n';
const BELLS = 'words(lsearch(all,name,Bell))';

function places(t) {
  const cwd = t.testdir({ tree: { 'bell.mush': SCRIPT } });
  const at = (name) => join(cwd, name);
  const log = [];
  async function open(path, { store, output } = {}) {
    const options = { store: store && at(store), output: output && at(output), log: (line) => log.push(line) };
    const mush = await openMush(path && at(path), options);
    return t.context.keep(mush);
  }
  const edit = (name, old, text) => writeFileSync(at(name), readFileSync(at(name), 'utf8').replace(old, text));
  return { at, log, open, edit, run: (...words) => stampede(words, { cwd }) };
}

for (const kept of ['store', 'output']) {
  testWithWorlds(
    t,
    `after an export from the ${kept}, a script does not make its objects again`,
    needsSqlite(),
    async (t) => {
      const { at, open, edit, run } = places(t);
      const first = await open('tree', { [kept]: 'saved' });
      first.type('&TONE Bell=2');
      await first.close();
      edit('tree/bell.mush', /$/, '@create Horn\n&TONE Horn=3\n');
      t.equal(run('export', 'saved', '-o', 'tree').status, 0);
      renameSync(at('tree/bell.mush'), at('tree/renamed.mush'));
      const loaded = await open('tree');
      t.equal(loaded.evaluate(`[${BELLS}] [get(Bell/TONE)] [ring()] [get(Horn/TONE)]`), '1 2 ding 3');
    },
  );
}

testWithWorlds(t, 'a store catches up with what was saved while the game was down', needsSqlite(), async (t) => {
  const { at, open, edit, run } = places(t);
  await (await open('tree', { store: 's' })).close();
  run('export', 's', '-o', 'tree');
  const second = await open('tree', { store: 's' });
  t.same(second.track(at('tree'))().errors, []);
  second.type('&FN Bell=mine');
  await second.close();
  edit('tree/things/3-bell.mush', 'TONE #3=1', 'TONE #3=5');
  edit('tree/things/3-bell.mush', 'ding', 'dong');
  edit('tree/bell.mush', /$/, '&LATE Bell=yes\n');
  const third = await open('tree', { store: 's' });
  t.match(third.track(at('tree'))(), { errors: { length: 0 }, conflicts: [{ attribute: '#3/FN', text: 'mine' }] });
  t.equal(third.evaluate(`[${BELLS}] [get(#3/TONE)] [get(#3/FN)] [get(#3/LATE)]`), '1 5 mine yes');
});

testWithWorlds(t, 'with only a flatfile, new objects are added and the other edits are named', {}, async (t) => {
  const { at, log, open, edit, run } = places(t);
  await (await open('tree', { output: 'saved' })).close();
  run('export', 'saved', '-o', 'tree');
  edit('tree/things/3-bell.mush', 'TONE #3=1', 'TONE #3=5');
  edit('tree/bell.mush', /$/, '@create Horn\n');
  writeFileSync(at('tree/drum.mush'), '@@ stampede 1 thing #4\n@name #4=Drum\n@teleport #4=#0\n');
  const mush = await open('saved');
  await mush.watch(at('tree'));
  mush.type('think');
  t.match(
    log.join('\n'),
    '### WATCH: the game differs from the files in 2 places, and stays as it is: bell.mush:5, #3/TONE',
  );
  t.equal(mush.evaluate('name(#4)'), 'Drum');
});

testWithWorlds(
  t,
  'a reused number is left alone, even by a file that has no time of creation',
  needsSqlite(),
  async (t) => {
    const { at, open, edit } = places(t);
    writeFileSync(at('tree/drum.mush'), '@@ stampede 1 thing #3\n@name #3=Drum\n@teleport #3=#0\n');
    const first = await open('tree', { store: 's' });
    for (const line of ['@nuke #3', '@nuke #3', '@create Diary']) first.type(line);
    await first.close();
    edit('tree/drum.mush', /$/, '&SECRET #3=yes\n');
    const second = await open('tree', { store: 's' });
    t.match(second.track(at('tree'))().errors, [{ message: '#3 is another object inside the game, the thing Diary' }]);
    t.equal(second.evaluate('get(#3/SECRET)'), '');
  },
);

testWithWorlds(
  t,
  "another game's tree is not applied to a store, or replaced by an export",
  needsSqlite(),
  async (t) => {
    const { at, open, run } = places(t);
    const other = new URL('../../../fixtures/release-1/mush/tree', import.meta.url).pathname;
    const mush = await open(undefined, { store: 's' });
    t.match(mush.track(other)().errors, [{ message: 'the store was made from another world' }]);
    t.equal(mush.evaluate('isdbref(#3)'), '0');
    for (const name of ['Room', 'Other']) mush.type(`@name #${name === 'Room' ? 0 : 2}=${name}`);
    await mush.close();
    run('export', other, '-o', 'theirs');
    t.match(run('export', 's', '-o', 'theirs'), { status: 1, stderr: 'the tree of another world' });
    t.match(readFileSync(at('theirs/things/3-bell.mush'), 'utf8'), 'RING');
  },
);
