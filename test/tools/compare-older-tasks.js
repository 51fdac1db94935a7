// Hands waiting tasks back and forth between Stampede and a LambdaMOO or Stunt binary, and prints those that end differently.
// usage: node --import tsx test/tools/compare-older-tasks.js --as SERVER --peer PATH_OF_MOO --port PORT [--from SEED] [--count N]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { legAs } from '../runtime/moo/older/legs.js';
import { relay, waitingPrograms } from '../runtime/moo/saved-tasks/relay.js';
import { showDifference } from './older-pair.js';

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { as: text, peer: text, port: text, from: text, count: text } });
const folder = mkdtempSync(join(tmpdir(), 'stampede-'));
let failures = 0;

function report(line) {
  console.log(line);
  failures++;
}

async function peer(input, output) {
  const child = spawn(flags.peer, [input, output, '-O', '-a', '127.0.0.1', '-p', flags.port], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const closed = once(child, 'close');
  await new Promise((resolve, reject) => {
    closed.then(() => reject(new Error(`${flags.peer} refused ${input}`)));
    createInterface(child.stderr).on('line', (line) => {
      if (line.includes('LISTEN')) resolve();
      if (line.includes('***')) report(line);
    });
  });
  return { port: Number(flags.port), stop: () => child.kill('SIGTERM') && closed };
}

const [goingBack, staying] = [true, false].map((savesOlder) => legAs(flags.as, savesOlder, report));
const programs = waitingPrograms(Number(flags.from ?? 1), Number(flags.count ?? 100), flags.as);
const { results: expected } = await relay(programs, [peer], folder);
const { results, saved } = await relay(
  programs,
  [peer, goingBack, peer, staying, goingBack, peer, goingBack, peer],
  folder,
);
const wrong = [...programs.keys()].filter((position) => results[position] !== expected[position]);
for (const position of wrong) showDifference(programs[position].name, results[position], expected[position]);
console.log(`${programs.length - wrong.length} agree, ${wrong.length} differ, ${saved} tasks saved`);
rmSync(folder, { recursive: true });
process.exit(failures + wrong.length > 0 ? 1 : 0);
