import { spawnSync } from 'node:child_process';
import module from 'node:module';
import { fileURLToPath } from 'node:url';

export const STAMPEDE = fileURLToPath(new URL('../../dist/stampede.js', import.meta.url));

/** Node's flags for a program that imports our sources. */
export const FROM_SOURCES = [
  ...(module.registerHooks ? [] : ['--expose-internals']),
  '--import',
  new URL('typescript.js', import.meta.url).href,
];

/** Runs the built command to its end. `zone` is the value of TZ. */
export function stampede(args, { zone = 'UTC', ...options } = {}) {
  const settings = { encoding: 'utf8', env: { ...process.env, TZ: zone }, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [STAMPEDE, ...args], settings);
  return { status, stdout, stderr };
}
