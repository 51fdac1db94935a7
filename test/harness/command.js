import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const STAMPEDE = fileURLToPath(new URL('../../dist/stampede.js', import.meta.url));

/** Runs the built command to its end. `zone` is the value of TZ. */
export function stampede(args, { zone = 'UTC', ...options } = {}) {
  const settings = { encoding: 'utf8', env: { ...process.env, TZ: zone }, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [STAMPEDE, ...args], settings);
  return { status, stdout, stderr };
}
