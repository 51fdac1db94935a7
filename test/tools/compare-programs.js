// Runs random programs on two servers, each on a fresh conformance database, and prints those that differ.
// usage: node test/tools/compare-programs.js --ours PORT --peer PORT [--from SEED] [--count N] [--record FILE]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  digestOf,
  installation,
  normalise,
  RUN,
  randomProgram,
  SETUP,
} from '../runtime/moo/language/random-programs.js';
import { connectWizard } from './moo-client.js';

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { ours: text, peer: text, from: text, count: text, record: text } });
const [ours, peer] = await Promise.all([flags.ours, flags.peer].map((port) => connectWizard(Number(port))));
const both = (code) => Promise.all([ours, peer].map(async (server) => normalise(String(await server.evaluate(code)))));
await both(SETUP);
await both('add_property($server_options, "max_queued_output", 100000000, {player, "r"}); load_server_options();');

const digests = {};
let differing = 0;
const [from, count] = [Number(flags.from ?? 1), Number(flags.count ?? 1000)];
for (let seed = from; seed < from + count; seed++) {
  const program = randomProgram(seed);
  const [got, expected] = await both(`${installation(program)} ${RUN};`);
  digests[seed] = digestOf(expected.slice(4, -1));
  if (got === expected && !got.includes('Line ')) continue;
  differing++;
  const start = Math.max([...got].findIndex((character, position) => character !== expected[position]) - 100, 0);
  console.log(
    `seed ${seed}${program.debug ? '' : ' (no d flag)'}\n  ours ${got.slice(start, start + 260)}\n  peer ${expected.slice(start, start + 260)}`,
  );
  if (got === 'null' || expected === 'null') break;
}
if (flags.record) writeFileSync(flags.record, `${JSON.stringify(digests, null, 0)}\n`);
console.log(`${Object.keys(digests).length - differing} passed, ${differing} failed`);
process.exit(differing > 0 ? 1 : 0);
