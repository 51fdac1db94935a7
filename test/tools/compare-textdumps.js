// Has ToastStunt rewrite each database twice, as it is and as Stampede wrote it, and compares the two results line by line.
// usage: node test/tools/compare-textdumps.js PATH_OF_MOO FILE.db...
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { STAMPEDE } from '../harness/command.js';

const [peer, ...files] = process.argv.slice(2);
const OURS = [process.execPath, STAMPEDE, 'serve'];
const folder = mkdtempSync(join(tmpdir(), 'textdumps-'));

/** In emergency mode, so that none of the world's code runs. */
function rewrite([program, ...words], input, name) {
  const output = join(folder, name);
  const options = ['-e', '-O', '-4', '127.0.0.1', '--no-ipv6', '-p', '0'];
  const { status, stderr } = spawnSync(program, [...words, ...options, input, output], { input: 'quit\n' });
  if (status !== 0) throw new Error(`${program} refused ${input}:\n${stderr}`);
  return output;
}

/** ToastStunt writes rubbish in the last numbers of a call, and above the 32 bits of an error. */
const linesOf = (path) =>
  readFileSync(path, 'latin1')
    .replace(/^(-?\d+ -7 -8 -?\d+ -9 -?\d+) .*$/gm, '$1')
    .replace(/^3\n(\d{11,})$/gm, (_, number) => `3\n${BigInt.asIntN(32, BigInt(number))}`)
    .split('\n');

for (const file of files) {
  const direct = linesOf(rewrite([peer], file, 'direct.db'));
  const relayed = linesOf(rewrite([peer], rewrite(OURS, file, 'ours.db'), 'relayed.db'));
  const line = [...direct, null].findIndex((text, position) => text !== (relayed[position] ?? null));
  if (line < 0) console.log(`${file}: all ${direct.length - 1} lines are the same`);
  else console.log(`${file}: line ${line + 1} differs`, direct.slice(line, line + 5), relayed.slice(line, line + 5));
  if (line >= 0) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
