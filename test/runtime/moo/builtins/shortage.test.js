/** Builtins that need descriptors, in a process that has none left. */
import { execFile } from 'node:child_process';
import { chmodSync, closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { FROM_SOURCES } from '../../../harness/command.js';
import { run, smallWorld } from '../world/small-world.js';

/** Gives descriptors back one by one, since a start can fail at any of its pipes. */
async function starve(executablesFolder) {
  const log = [];
  const world = smallWorld({ executablesFolder, log: (line) => log.push(line) });
  const attempt = () => run(world, 'return exec({"greet"});');
  await attempt();
  const held = [];
  try {
    for (;;) held.push(openSync(join(executablesFolder, 'greet'), 'r'));
  } catch {}
  const outcomes = new Set();
  for (let freed = 0; freed < 16; freed++) {
    outcomes.add(await attempt());
    closeSync(held.pop());
  }
  console.log(JSON.stringify({ outcomes: [...outcomes], log: log.join('\n') }));
  process.exit();
}

if (process.argv[2]) await starve(process.argv[2]);

const { default: t } = await import('tap');

t.test('exec() raises E_EXEC, as on ToastStunt, and works again afterwards', async (t) => {
  const folder = t.testdir({ greet: '#!/bin/sh\necho hello\n' });
  chmodSync(join(folder, 'greet'), 0o755);
  const command = [process.execPath, ...FROM_SOURCES, new URL(import.meta.url).pathname, folder];
  const { stdout } = await promisify(execFile)('sh', ['-c', 'ulimit -n 1024 && exec "$@"', 'sh', ...command]);
  const { outcomes, log } = JSON.parse(stdout);
  t.same(outcomes, ['raises E_EXEC', '{0, "hello~0A", ""}']);
  t.match(log, 'greet: Too many open files');
  t.notMatch(log, 'INTERNAL');
});
