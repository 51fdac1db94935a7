// Runs PennMUSH's own softcode tests against a fresh game on this machine:
//   node --import tsx test/tools/pennmush-suite.js PENNMUSH/test PORT [FILE-PATTERN]
// The files are Perl, but use so little of it that they are read here without running it.
import { readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { compilePcre } from '../../runtime/host/regex/index.ts';

const TIMEOUT_MS = 10_000;
const STRING = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const STATEMENT = new RegExp(`(?:${STRING}|m/.*?/|[^;'"#])+;|#.*`, 'g');
const TELNET = /\xff(?:\xfa[\s\S]*?\xff\xf0|[\xfb-\xfe][\s\S]|[\xf0-\xf9])/g;

class Player {
  received = '';
  commands = 0;

  constructor(port, login) {
    this.socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    this.socket.on('data', (data) => {
      this.received += data;
    });
    this.socket.on('error', (error) => fail(`port ${port}: ${error.message}`));
    this.socket.write(`${login}\r\n`);
  }

  /** What the command prints. */
  async run(command) {
    const [start, end] = ['START', 'END'].map((word) => `${word}-${++this.commands}-OF-OUTPUT`);
    this.socket.write(`think ${start}\r\n${command}\r\nthink ${end}\r\n`, 'latin1');
    const timer = setTimeout(() => fail(`no answer to: ${command}`), TIMEOUT_MS);
    while (!this.received.includes(end)) await new Promise((resolve) => this.socket.once('data', resolve));
    clearTimeout(timer);
    const output = this.received.split(start)[1].split(end)[0];
    this.received = '';
    return output.replace(TELNET, '').replace(/^[\r\n]+|\s+$/g, '');
  }
}

function fail(message) {
  console.error(message);
  process.exit(2);
}

function perlString(literal, variables) {
  const body = literal.slice(1, -1);
  if (literal[0] === "'") return body.replace(/\\([\\'])/g, '$1');
  const escapes = { n: '\n', r: '\r', t: '\t' };
  return body.replace(/\\(.)|\$(\w+)/g, (_, escaped, name) =>
    name ? (variables.get(name) ?? '') : (escapes[escaped] ?? escaped),
  );
}

function satisfies(output, pattern) {
  return compilePcre(pattern.replace(/^[!=]/, '')).test(output) !== pattern.startsWith('!');
}

async function runFile(path, players, totals) {
  const variables = new Map();
  const source = readFileSync(path, 'latin1').split(/^run tests:$/m)[1] ?? '';
  for (const [text] of source.matchAll(STATEMENT)) {
    const statement = text.trim();
    if (statement.startsWith('#')) continue;
    const player = players[/\$(god|mortal)\b/.exec(statement)?.[1]];
    if (!player) fail(`${path}: cannot read: ${statement}`);
    const strings = [...statement.matchAll(new RegExp(STRING, 'g'))].map(([text]) => perlString(text, variables));
    if (!statement.startsWith('test')) {
      const output = await player.run(strings[0]);
      const capture = /^my \(\$(\w+)\).* =~ m\/(.*)\/;$/.exec(statement);
      if (capture) variables.set(capture[1], new RegExp(capture[2]).exec(output)?.[1]);
      continue;
    }
    const [name, command, ...patterns] = strings;
    const output = await player.run(command);
    const unmet = patterns.filter((pattern) => !satisfies(output, pattern));
    totals[unmet.length ? 'failed' : 'passed']++;
    if (unmet.length)
      console.log(`FAIL ${name}\n  run    ${command}\n  expect ${unmet.join('  ')}\n  got    ${output}`);
  }
}

const [folder, port, only = ''] = process.argv.slice(2);
if (!folder || !Number(port)) fail('usage: pennmush-suite.js FOLDER PORT [FILE-PATTERN]');
const files = readdirSync(folder).filter((file) => file.endsWith('.t') && new RegExp(only).test(file));
if (files.length === 0) fail(`${folder}: no .t files`);

const god = new Player(Number(port), 'connect One');
await god.run('@pcreate Mortal=mortal');
const mortal = new Player(Number(port), 'connect Mortal mortal');
await mortal.run('think');
const totals = { passed: 0, failed: 0 };
for (const file of files.sort()) await runFile(join(folder, file), { god, mortal }, totals);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exit(totals.failed ? 1 : 0);
