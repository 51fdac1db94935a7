/**
 * Compares our syntax errors, listings and disassembly with those of a running ToastStunt, on every verb of the given
 * textdumps and on random programs. The server must be a scratch one on loopback, where `connect Wizard` logs in and
 * `; CODE` evaluates statements.
 *
 *     node --import tsx test/tools/compare-front-end.js PORT RANDOM-COUNT [TEXTDUMP...]
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import readline from 'node:readline';
import fc from 'fast-check';
import { disassemble } from '../../compiler/moo/bytecode/disassemble.ts';
import { quoteString } from '../../compiler/moo/literals.ts';
import { parse, serverMessages } from '../../compiler/moo/parse/index.ts';
import { unparse } from '../../compiler/moo/unparse.ts';
import { damagedProgram, program } from '../compiler/moo/random-code.js';

const [port, randomCount, ...textdumps] = process.argv.slice(2);
const socket = net.connect(Number(port), '127.0.0.1').setNoDelay().setEncoding('latin1');
const replies = readline.createInterface({ input: socket })[Symbol.asyncIterator]();
socket.write('connect Wizard\r\n');

/** Runs statements that leave a value in `r`, and returns its literal. */
async function ask(code) {
  socket.write(`; ${code} notify(player, "answer " + toliteral(r));\r\n`, 'latin1');
  for (;;) {
    const { value, done } = await replies.next();
    if (done) throw new Error('the server closed the connection');
    if (value.startsWith('answer ')) return value.slice('answer '.length);
  }
}

const literal = (value) => (Array.isArray(value) ? `{${value.map(literal).join(', ')}}` : quoteString(value));

const builtinNames = await ask('r = {}; for f in (function_info()) r = {@r, f[1]}; endfor');
const builtins = new Set(builtinNames.match(/\w+/g));
const scratch = await ask('r = create(#-1); add_verb(r, {player, "rxd", "v"}, {"this", "none", "this"});');

/** Returns a description of the first difference, if there is one. */
async function compare(source) {
  const result = parse(source, { isBuiltin: (name) => builtins.has(name) });
  const checks = [[`set_verb_code(${scratch}, 1, ${literal(source.split('\n'))})`, serverMessages(result)]];
  if (result.diagnostics.length === 0) {
    checks.push(
      [`verb_code(${scratch}, 1)`, unparse(result.program)],
      [`verb_code(${scratch}, 1, 1, 0)`, unparse(result.program, { parenthesise: true, indent: false })],
      [`disassemble(${scratch}, 1)`, disassemble(result.program)],
    );
  }
  for (const [expression, lines] of checks) {
    const ours = literal(lines);
    // Only a digest is sent back at first: a long answer would overflow the server's output buffer.
    const digest = await ask(`r = string_hash(toliteral(${expression}), "md5");`);
    if (digest.toLowerCase() === `"${createHash('md5').update(ours, 'latin1').digest('hex')}"`) continue;
    const text = await ask(`r = ${expression}; r = r[1..min($, 500)];`);
    const from = Math.max(0, [...`${text} `].findIndex((character, at) => character !== ours[at]) - 80);
    return `${source.slice(0, 600)}\n  theirs ${text.slice(from, from + 200)}\n  ours   ${ours.slice(from, from + 200)}`;
  }
  return null;
}

function verbsOf(path) {
  const text = fs.readFileSync(path, 'latin1').replace(/[^\t\n -~]/g, '');
  return Array.from(text.matchAll(/^#\d+:\d+\n([\s\S]*?)^\.$/gm), ([, code]) => code);
}

const sample = (generator) => fc.sample(generator, { numRuns: Number(randomCount), seed: 1 });
const groups = textdumps.map((path) => [path, verbsOf(path)]);
groups.push(['random programs', sample(program)], ['damaged programs', sample(damagedProgram)]);
for (const [name, sources] of groups) {
  let different = 0;
  for (const source of sources) {
    const difference = await compare(source);
    if (difference && ++different <= 5) console.log(difference);
  }
  console.log(`${name}: ${sources.length - different} of ${sources.length} agree`);
  if (different > 0) process.exitCode = 1;
}
socket.destroy();
