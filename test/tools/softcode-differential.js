#!/usr/bin/env node
// Evaluates random softcode here and on a fresh PennMUSH on this machine, and prints where they differ:
//   node --import tsx test/tools/softcode-differential.js --port N [--seed N] [--count N] [--record FILE]
// Start PennMUSH with --disable-socket-quota, or it reads one command a second.
// --record writes PennMUSH's answers as the sample that test/runtime/mush/eval/sample.test.js reads.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { parseArgs } from 'node:util';
import { answerOf, Prober, preparing, probe, SETUP } from '../runtime/mush/eval/probing.js';
import { LIMITS, randomSoftcode } from './random-softcode.js';

const TIMEOUT_MS = 10_000;
const BATCH = 25;
/** Half of the batches run under the usual limits. */
const ROTATION = Object.keys(LIMITS).flatMap((limits) => (limits === 'usual' ? [] : ['usual', limits]));

const text = { type: 'string' };
const { values } = parseArgs({ options: { port: text, seed: text, count: text, record: text } });
if (!values.port) {
  console.error('usage: softcode-differential.js --port N [--seed N] [--count N] [--record FILE]');
  process.exit(2);
}

const socket = connect({ port: Number(values.port), host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
let received = '';
socket.on('data', (data) => {
  received += data;
});

/** Sends commands, and gives the lines that were printed between each `:BEGIN` and `:END`. */
async function exchange(commands) {
  received = '';
  socket.write(`${commands.join('\r\n')}\r\nthink :DONE\r\n`, 'latin1');
  while (!received.endsWith(':DONE\r\n')) await once(socket, 'data', { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return [...received.matchAll(/^:BEGIN\r\n(.*?)\r\n:END\r\n/gms)].map((match) => match[1].split('\r\n'));
}

/** PennMUSH suggests spellings for unknown functions. We do not. */
const isOutOfScope = (lines) => lines.some((line) => /\bMEAN\b/.test(line));

function firstDifference(expected, actual) {
  const [left, right] = [expected, actual].map((lines) => lines.join('\n'));
  const from = Math.max(0, [...left, ''].findIndex((char, at) => char !== right[at]) - 60);
  const show = (text) => JSON.stringify(text.slice(from, from + 160));
  return `  PennMUSH ${show(left)}\n  Stampede ${show(right)}`;
}

const prober = new Prober();
await exchange(['connect one']);
await exchange(SETUP);

const next = randomSoftcode(Number(values.seed ?? 1));
const count = Number(values.count ?? 1000);
const cases = [];
let differences = 0;
let skipped = 0;
for (let round = 0; cases.length < count; round++) {
  const limits = ROTATION[round % ROTATION.length];
  // Setting an attribute would strip the braces that it starts with, and sortby() makes a random number of calls.
  const sources = Array.from({ length: BATCH }, next)
    .filter((source) => source !== '' && !source.startsWith('{'))
    .filter((source) => !source.includes('sortby') || (limits === 'usual' && !/%\?|WIDE/.test(source)))
    // PennMUSH's hint after an unknown function would change what the functions around it give.
    .filter((source) => !/\(.*\[(?:nosuch)?\(/.test(source))
    .slice(0, count - cases.length);
  const trying = (source) => [...preparing(source, limits), 'think :BEGIN', probe(limits), 'think :END'];
  const answers = await exchange(sources.flatMap(trying));
  if (answers.length !== sources.length) throw new Error(`${sources.length} expressions got ${answers.length} answers`);
  for (const [index, source] of sources.entries()) {
    if (isOutOfScope(answers[index])) {
      skipped++;
      continue;
    }
    const expected = answerOf(answers[index]);
    cases.push([limits, source, expected]);
    const actual = prober.linesEachWay(source, limits).find((lines) => answerOf(lines) !== expected);
    if (actual === undefined) continue;
    differences++;
    console.log(`${limits}: ${source}\n${firstDifference(answers[index], actual)}`);
  }
}
socket.destroy();
if (values.record) {
  writeFileSync(
    values.record,
    `{"version": 1, "cases": [\n${cases.map((each) => JSON.stringify(each)).join(',\n')}\n]}\n`,
  );
}
console.log(`${cases.length - differences} agree, ${differences} differ, ${skipped} skipped for a hint or a warning`);
process.exitCode = differences > 0 ? 1 : 0;
