import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { launch, SERVE_FLAGS } from '../harness/serve.js';
import { logIn } from './default-world.js';

const START = fileURLToPath(new URL('../../dist/start.js', import.meta.url));
/** Node 20 gets SQLite from an addon. Later versions have their own, and only they know the second flag. */
const WITHOUT_SQLITE = ['--no-addons', '--no-experimental-sqlite'].filter((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
);

/** Starts, evaluates the code as the wizard, and stops. `known` is the line that logs in, once it has been shown. */
async function visit(t, cwd, nodeFlags, code, known) {
  const { logged, log, stop } = launch(t, [...nodeFlags, START, ...SERVE_FLAGS, '--web-port', '0'], { cwd });
  const [, port] = await logged(/telnet localhost (\d+)\n/);
  const [shown] = /connect Wizard \w+/.exec(log()) ?? [];
  const wizard = await logIn(Number(port), known ?? shown);
  const value = await wizard.evaluate(code);
  const [status] = await stop('SIGINT');
  return { shown, value, status };
}

t.test('later starts keep the world and its password, with or without SQLite', async (t) => {
  const cwd = t.testdir();
  const { shown } = await visit(t, cwd, WITHOUT_SQLITE, 'visits = 1');
  t.same(readdirSync(cwd), ['stampede-settings.json', 'world.db']);
  for (const [position, nodeFlags] of [WITHOUT_SQLITE, [], []].entries()) {
    const expected = { shown: undefined, value: `${position + 2}`, status: 0 };
    t.strictSame(await visit(t, cwd, nodeFlags, 'visits += length(chr(380))', shown), expected);
  }
});
