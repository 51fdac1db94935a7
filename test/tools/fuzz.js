// Fuzzes for longer than the tests do, and reports each kind of defect and each slow input once.
// Usage: node --max-old-space-size=1024 --import tsx test/tools/fuzz.js PATTERN [SECONDS] [SEED] [DOUBLINGS]
// PATTERN picks targets by name. MOO's large values have 2^DOUBLINGS elements, at most 2^21.
// The input being tried is kept in a file, to show what hung or ended the process.
import { openSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { processorMs } from '../../runtime/host/clocks.ts';
import { fuzzTargets } from '../runtime/limits/fuzz/targets.js';

const SLOW_MS = Number(process.env.SLOW_MS ?? 500);
const BATCH = 100;

const [pattern = '', seconds = '30', firstSeed = '1', doublings = '18'] = process.argv.slice(2);
const notePath = join(tmpdir(), `stampede-fuzz-${process.pid}.txt`);
const note = openSync(notePath, 'w');
const abridged = (text) =>
  JSON.stringify(text.replace(/(.{1,24}?)\1{9,}/gs, (all, part) => `«${part}»×${all.length / part.length}`)).slice(
    0,
    400,
  );

console.log(`The current input is in ${notePath}`);
for (const [name, { inputs, run }] of Object.entries(fuzzTargets(Number(doublings)))) {
  if (!new RegExp(pattern, 'i').test(name)) continue;
  const outcomes = {};
  const reported = new Set();
  const report = (kind, text) => {
    if (reported.size < reported.add(kind).size) console.log(`${name}: ${text}`);
    process.exitCode = 1;
  };
  const end = processorMs() + seconds * 1000;
  for (let seed = Number(firstSeed) * 1e6; processorMs() < end; seed++) {
    for (const input of fc.sample(inputs, { seed, numRuns: BATCH })) {
      writeSync(note, `${input}\0`, 0);
      const started = processorMs();
      let outcome = 'defect';
      try {
        outcome = await run(input);
      } catch (defect) {
        const lines = inspect(defect).split('\n');
        report(
          lines.find((line) => / at /.test(line)),
          `${abridged(input)}\n${lines.slice(0, 6).join('\n')}`,
        );
      }
      const spent = Math.round(processorMs() - started);
      if (spent > SLOW_MS) report(/^(?:think )?[^( ]*/.exec(input)[0], `${spent} ms for ${abridged(input)}`);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  }
  console.log(`${name}:`, outcomes);
}
process.exit();
