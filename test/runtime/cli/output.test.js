import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { STAMPEDE, stampede } from '../../support/command.js';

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
