import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import t from 'tap';

const RUNNER = fileURLToPath(new URL('run.js', import.meta.url));

t.test('the runner fails a wrong assertion, a crash and an early exit, and shows each', async (t) => {
  const tap = "import t from 'tap';";
  const folder = t.testdir({
    'good.test.js': `${tap} t.pass('one'); t.test('two', { skip: 'needs a lamp' }, () => {});`,
    'wrong.test.js': `${tap} t.equal(1, 2, 'sums');`,
    'crash.test.js': "throw new Error('broken import');",
    'early.test.js': 'process.exit(0);',
  });
  const { status, stdout } = spawnSync(process.execPath, [RUNNER, folder], { encoding: 'utf8' });
  t.equal(status, 1);
  for (const part of ['not ok 1 - sums', 'broken import', 'needs a lamp', /^pass .*good/m]) t.match(stdout, part);
  t.match(stdout, /\n1 passed, 3 failed, 1 skipped\n$/);
});
