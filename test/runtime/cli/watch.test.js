import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { stampede } from '../../harness/command.js';
import { startServe } from '../../harness/serve.js';
import { needsSqlite } from '../../harness/sqlite.js';
import { editorOf, SAMPLE } from '../moo/tree/sample.js';

t.test('serve --watch', async (t) => {
  const folder = t.testdir({ ...SAMPLE, '.git': {} });
  const { wizard, logged, stop } = await startServe(t, ['--watch', folder]);
  const saveLamp = (text) => {
    writeFileSync(join(folder, '.lamp.moo.tmp'), text);
    renameSync(join(folder, '.lamp.moo.tmp'), join(folder, 'lamp.moo'));
  };

  await wizard.evaluate('#3.fuel = 4');
  saveLamp(SAMPLE['lamp.moo'].replace('"dim"', '"bright"'));
  await logged(/RELOAD: applied .*lamp\.moo/);
  t.equal(await wizard.evaluate('{#3:shine(), #3.fuel}'), '{"bright", 4}', 'a save by rename');

  saveLamp(SAMPLE['lamp.moo'].replace('"dim";', '"dim" 2;'));
  await logged(/lamp\.moo:9:18: error syntax-error.*\n.*"dim" 2;\n.*\^\n.*the old code keeps running/);
  t.equal(await wizard.evaluate('#3:shine()'), '"bright"', 'a broken save');

  const lock = join(folder, '.git', 'index.lock');
  writeFileSync(lock, '');
  rmSync(join(folder, 'lamp.moo'));
  mkdirSync(join(folder, 'many'));
  for (let id = 10; id < 310; id++) {
    writeFileSync(join(folder, 'many', `${id}.moo`), `object #${id}\n parent: #${id === 309 ? 3 : id + 1}\nendobject`);
  }
  saveLamp(`// Two lines\n// more.\n${SAMPLE['lamp.moo']}`);
  rmSync(lock);
  await logged(/RELOAD: applied 301 files/);
  t.equal(await wizard.evaluate('#10:shine()'), '"dim"', 'a checkout of hundreds of files');

  t.match(await wizard.evaluate('#3:share(0)'), /line 4: +Division by zero/);
  const [, line] = await logged(/TRACEBACK: #3:share.*lamp\.moo:(\d+)\): +Division by zero/);
  t.equal(line, '23', 'the log gives the line in the file as it is now');
  await logged(/TRACEBACK: \.\.\. called from #2:eval.*wizard\.moo:9\)/);
  t.same(await stop(), [0, null]);
});

t.test('a store catches up with what was saved while the server was down', needsSqlite(), async (t) => {
  const top = t.testdir({ trée: SAMPLE });
  const [folder, store] = [join(top, 'trée'), join(top, 'wörld.store')];
  const edit = editorOf(folder);
  const start = () => startServe(t, ['--store', store, '--watch', folder]);
  const first = await startServe(t, [folder, '--store', store]);
  await first.logged(/LOADING: .*trée, for the new store .*wörld/);
  await first.wizard.evaluate('{#3.fuel = 4, set_verb_code(#3, "share", {"return 99;"})}');
  await first.stop();

  const unwatched = await startServe(t, [folder, '--store', store]);
  await unwatched.logged(/To apply the edits in .*, add --watch/);
  await unwatched.stop();

  edit('lamp.moo', '"dim"', '"bright"');
  edit('lamp.moo', '"each"', '"apiece"');
  writeFileSync(join(folder, 'new.moo'), 'world max_object: 50 endworld\nobject #10\n parent: #3\nendobject');
  const second = await start();
  await second.logged(/#3:share was also changed inside the world/);
  await second.logged(/the change to the world block in .*new\.moo/);
  t.equal(await second.wizard.evaluate('{#10:shine(), #3:share(), #3.fuel}'), '{"bright", 99, 4}');
  await second.stop();

  edit('lamp.moo', '"bright";', '"blinding"; endverb endverb');
  const third = await start();
  await third.logged(/the old code keeps running/);
  t.equal(await third.wizard.evaluate('#3:shine()'), '"bright"', 'a broken file does not keep the server down');
  edit('lamp.moo', ' endverb endverb', '');
  await third.logged(/RELOAD: applied/);
  t.equal(await third.wizard.evaluate('#3:shine()'), '"blinding"', 'the store has followed the earlier edits');
  await third.stop();
});

t.test('only a folder can be watched', async (t) => {
  t.match(stampede(['serve', '-p', '0', '--watch', join(t.testdir(), 'none')]), { status: 1, stderr: 'only a folder' });
});
