import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { STAMPEDE, stampede } from '../../harness/command.js';
import { SAMPLE } from '../moo/tree/sample.js';

t.test('a reader that goes away is no fault', async (t) => {
  const child = spawn(process.execPath, [STAMPEDE, 'eval', '1']);
  child.stdout.destroy();
  t.same(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [0, null]]);
});

t.test('an export to a .db is a database, and one that cannot be written says why', async (t) => {
  const cwd = t.testdir();
  stampede(['export', '-o', 'core.db'], { cwd });
  t.match(readFileSync(join(cwd, 'core.db'), 'latin1'), /^\*\* LambdaMOO Database/);
  t.same(stampede(['export', '-o', 'none/core.db'], { cwd }), {
    status: 1,
    stdout: '',
    stderr: 'stampede: cannot write none/core.db: its folder does not exist\n',
  });
});

t.test("check reads a tree's tests, and knows the tree of a file in a subfolder", async (t) => {
  const suite =
    'object #101\n parent: LAMP\n verb test (this none this) owner: WIZARD flags: "rxd"\n  return x;\n endverb\nendobject';
  const lamp = 'world base: "stdlib" endworld\ndefine LAMP = #100;\nobject LAMP\nendobject';
  const cwd = t.testdir({ game: { 'lamp.moo': lamp, tests: { 'suite.moo': suite } } });
  for (const path of ['game', 'game/tests/suite.moo'])
    t.match(stampede(['check', path], { cwd }).stdout, /suite\.moo:4:10: warning unset-variable.*0 errors, 1 warning/s);
});

t.test('one file that is a whole world compiles to one, which is no source tree', async (t) => {
  const cwd = t.testdir({ 'game.moo': 'world base: "stdlib" endworld\nobject #100\n name: "lamp"\nendobject' });
  stampede(['compile', 'game.moo', '-o', 'out'], { cwd });
  t.equal(stampede(['eval', '--world', 'out', '#100.name'], { cwd }).stdout, '"lamp"\n');
  for (const command of [['test'], ['serve', '-O', '-p', '0', '--watch']])
    t.match(stampede([...command, 'out'], { cwd }), { status: 1, stderr: 'is a compiled folder' });
});

t.test('a restart that would drop the saved world says so', async (t) => {
  const cwd = t.testdir({ tree: SAMPLE });
  const serve = () => stampede(['serve', '-O', '-p', '0', '-e', 'tree', 'saved.db'], { cwd, input: 'quit\n' }).stderr;
  t.notMatch(serve(), 'will be replaced');
  t.match(serve(), '### saved.db will be replaced');
});
