// Runs random programs, or builtins with random arguments, on a LambdaMOO or Stunt binary and here with --as.
// usage: node --import tsx test/tools/compare-older.js --as SERVER --peer PATH_OF_MOO --port PORT programs|builtins
//          [--from SEED] [--count N] [--record FILE]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { digestOf, normalise } from '../runtime/moo/language/random-programs.js';
import { builtinTrial, PREPARATION, programTrial } from '../runtime/moo/older/trials.js';
import { TEXTDUMP } from '../runtime/moo/server/harness.js';
import { showDifference, startPair } from './older-pair.js';

const text = { type: 'string' };
const options = { as: text, peer: text, port: text, from: text, count: text, record: text };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const trial = { programs: programTrial, builtins: builtinTrial }[positionals[0]];
const folder = mkdtempSync(join(tmpdir(), 'stampede-'));
const database = join(folder, 'test.db');
writeFileSync(database, TEXTDUMP);

async function start() {
  const pair = await startPair({ ...flags, port: Number(flags.port), database });
  await pair.both(PREPARATION);
  return pair;
}

const digests = {};
const counts = { agree: 0, differ: 0, 'crash the peer': 0 };
let pair = await start();
const first = Number(flags.from ?? 1);
for (let seed = first; seed < first + Number(flags.count ?? 1000); seed++) {
  const code = trial(seed, flags.as);
  const answers = await pair.both(code);
  const [ours, theirs] = answers.map((answer) => answer && normalise(answer));
  // A program that neither server compiles proves nothing.
  const isSame = ours === theirs && !ours?.startsWith('=> {"Line ');
  counts[theirs === null ? 'crash the peer' : isSame ? 'agree' : 'differ']++;
  if (theirs !== null) digests[seed] = digestOf(theirs);
  const call = trial === builtinTrial ? /eval\("(.*)"\); except x/.exec(code)[1].replace(/\{a, b.*?return/, '') : '';
  if (theirs !== null && !isSame) showDifference(`seed ${seed} ${call}`, ours, theirs);
  if (!answers.includes(null)) continue;
  await pair.stop();
  pair = await start();
}
await pair.stop();
rmSync(folder, { recursive: true });
if (flags.record) writeFileSync(flags.record, `${JSON.stringify(digests)}\n`);
console.log(
  Object.entries(counts)
    .map(([what, count]) => `${count} ${what}`)
    .join(', '),
);
process.exit(counts.differ > 0 ? 1 : 0);
