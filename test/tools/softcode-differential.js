#!/usr/bin/env node
// Evaluates random softcode here and on a fresh PennMUSH on this machine, and prints where they differ:
//   node --import tsx test/tools/softcode-differential.js --port N [--seed N] [--count N] [--record FILE]
// --record writes PennMUSH's answers as the sample that test/runtime/mush/eval/sample.test.js reads.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { parseArgs } from 'node:util';
import { parseSoftcode } from '../../compiler/softcode/compile.ts';
import { Mode } from '../../compiler/softcode/modes.ts';
import { probe, softcodeGame } from '../runtime/mush/eval/game.js';
import { ATTRIBUTES, randomSoftcode } from './random-softcode.js';

const TIMEOUT_MS = 10_000;
const BATCH = 100;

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

/** Sends commands, and gives the lines that the probes among them printed. */
async function exchange(commands) {
  received = '';
  socket.write(`${commands.join('\r\n')}\r\nthink :DONE\r\n`, 'latin1');
  while (!received.endsWith(':DONE\r\n')) await once(socket, 'data', { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return [...received.matchAll(/^(BEGIN:.*)\r\n/gm)].map((match) => match[1]);
}

const game = softcodeGame(ATTRIBUTES);
await exchange(['connect one']);
await exchange(Object.entries(ATTRIBUTES).map(([name, value]) => `&${name} me=${value}`));

/** After an unknown function's name PennMUSH suggests a spelling, from SQLite's spellfix, and we do not. */
function callsUnknownFunction(source) {
  let found = false;
  const report = (_, code) => {
    found ||= code === 'unknown-function';
  };
  parseSoftcode(source, Mode.attribute, { functions: (name) => game.softcode.functions.signature(name), report });
  return found;
}

const next = randomSoftcode(Number(values.seed ?? 1));
const count = Number(values.count ?? 1000);
const cases = [];
let differences = 0;
while (cases.length < count) {
  // Setting an attribute would strip the braces that it starts with, and only one side has a command for %c.
  const sources = Array.from({ length: BATCH }, next)
    .filter((source) => source !== '' && !/^\{|%[cu]/i.test(source) && !callsUnknownFunction(source))
    .slice(0, count - cases.length);
  const answers = await exchange(sources.flatMap((source) => [`&RANDOM me=${source}`, `think ${probe('RANDOM')}`]));
  if (answers.length !== sources.length) throw new Error(`${sources.length} expressions got ${answers.length} answers`);
  for (const [index, source] of sources.entries()) {
    if (answers[index].includes('DID YOU MEAN')) continue;
    cases.push([source, answers[index]]);
    const actual = game.probeEachWay(source).find((answer) => answer !== answers[index]);
    if (actual === undefined) continue;
    differences++;
    console.log(`${source}\n  PennMUSH ${JSON.stringify(answers[index])}\n  Stampede ${JSON.stringify(actual)}`);
  }
}
socket.destroy();
if (values.record) {
  writeFileSync(
    values.record,
    `{"version": 1, "cases": [\n${cases.map((each) => JSON.stringify(each)).join(',\n')}\n]}\n`,
  );
}
console.log(`${cases.length - differences} agree, ${differences} differ`);
process.exitCode = differences > 0 ? 1 : 0;
