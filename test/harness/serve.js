import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Client } from '../runtime/moo/server/harness.js';
import { STAMPEDE } from './command.js';
import { follow } from './follow.js';

export const SERVE_FLAGS = ['-O', '--no-ipv6', '-p', '0'];

/** Runs node until the test ends, at the latest. `logged` waits for a pattern in its standard error. */
export function launch(t, args, options = {}) {
  const { PATH, NODE_COMPILE_CACHE } = process.env;
  const child = spawn(process.execPath, args, { env: { PATH, NODE_COMPILE_CACHE }, ...options });
  t.teardown(() => child.kill('SIGKILL'));
  const [stdout, stderr] = [child.stdout, child.stderr].map(follow);
  const closed = once(child, 'close');
  return {
    child,
    logged: stderr.until,
    log: stderr.text,
    ended: closed.then(([code]) => ({ code, stdout: stdout.text(), stderr: stderr.text() })),
    port: async () => Number((await stderr.until(/\[127\.0\.0\.1\], port (\d+)/))[1]),
    /** Gives its exit code and signal. */
    stop: (signal = 'SIGTERM') => child.kill(signal) && closed,
  };
}

/** Runs node with arguments that start a MOO in which any line logs the wizard in. */
export async function startNode(t, args, options) {
  const { logged, port, stop } = launch(t, args, options);
  const wizard = await Client.logIn(await port(), '#2');
  t.teardown(() => wizard.socket.destroy());
  return { wizard, logged, stop };
}

export const startServe = (t, args, nodeFlags = []) =>
  startNode(t, [...nodeFlags, STAMPEDE, 'serve', ...SERVE_FLAGS, ...args]);
