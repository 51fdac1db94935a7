/** What `npm start` runs. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { logIn } from './default-world.js';

const START = fileURLToPath(new URL('../../dist/start.js', import.meta.url));

/** Starts, evaluates the code as the wizard, and stops. `known` is the line that logs in, once it has been shown. */
async function visit(t, cwd, nodeFlags, code, known) {
  const child = spawn(process.execPath, [...nodeFlags, START, '-O', '--no-ipv6', '-p', '0'], { cwd });
  t.teardown(() => child.kill('SIGKILL'));
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const directions = /telnet localhost (\d+)\n/;
  while (!directions.test(log)) await once(child.stderr, 'data');
  const [shown] = /connect Wizard \w+/.exec(log) ?? [];
  const wizard = await logIn(Number(directions.exec(log)[1]), known ?? shown);
  const value = await wizard.evaluate(code);
  child.kill('SIGINT');
  const [status] = await once(child, 'close');
  return { shown, value, status };
}

t.test('later starts keep the world and its password, with or without SQLite', async (t) => {
  const cwd = t.testdir();
  const { shown } = await visit(t, cwd, ['--no-addons'], 'visits = 1');
  t.same(readdirSync(cwd), ['world.db']);
  for (const [position, nodeFlags] of [['--no-addons'], [], []].entries()) {
    const expected = { shown: undefined, value: `${position + 2}`, status: 0 };
    t.strictSame(await visit(t, cwd, nodeFlags, 'visits += 1', shown), expected);
  }
});
