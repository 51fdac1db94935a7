import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { STAMPEDE } from '../../stdlib/command.js';
import { Client } from '../moo/server/harness.js';

export const SERVE_FLAGS = ['-O', '--no-ipv6', '-p', '0'];

/** Runs node with arguments that start a MOO in which any line logs the wizard in. */
export async function startNode(t, args, options = {}) {
  const child = spawn(process.execPath, args, { env: { PATH: process.env.PATH }, ...options });
  const ended = once(child, 'close');
  t.teardown(() => child.kill('SIGKILL'));
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  /** The first match that has not been given yet. */
  async function logged(pattern) {
    while (!pattern.test(log)) {
      const isOver = await Promise.race([once(child.stderr, 'data').then(() => false), ended.then(() => true)]);
      if (isOver && !pattern.test(log)) throw new Error(`the server ended without ${pattern}:\n${log}`);
    }
    const match = pattern.exec(log);
    log = log.replace(pattern, '');
    return match;
  }
  const [, port] = await logged(/\[127\.0\.0\.1\], port (\d+)/);
  const wizard = await Client.logIn(Number(port), '#2');
  t.teardown(() => wizard.socket.destroy());
  return { wizard, logged, stop: () => child.kill('SIGTERM') && ended };
}

export const startServe = (t, args, nodeFlags = []) =>
  startNode(t, [...nodeFlags, STAMPEDE, 'serve', ...SERVE_FLAGS, ...args]);
