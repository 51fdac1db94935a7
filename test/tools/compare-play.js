// Plays one script against two fresh games on this machine, and prints where their output differs.
// usage: node test/tools/compare-play.js PORT PORT SCRIPT [TRANSCRIPT]
// In the script, `Name> command` types a line, `Name< file` pastes a file all at once, and a number pauses for that
// many seconds. `Name! command` types a line and waits for nothing, as a reboot needs.
// Every player but One has the password `pw`. TRANSCRIPT gets all that the first game printed.
// Start PennMUSH as record-mush.js says.
import { once } from 'node:events';
import { appendFileSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

const [firstPort, secondPort, script, transcript] = process.argv.slice(2);
const MARKER = 'END-OF-OUTPUT';
/** Waits for this many generations of queued commands. */
const DRAIN = `${'@wait 0='.repeat(20)}think`;
const LONGEST_SILENCE_MS = 40_000;
const MOST_LINES_SHOWN = 6;

/** Leaves out what depends on the clock. */
const timeless = (line) =>
  line
    .replace(/\b1\d{9}(\d{3})?\b/g, 'SECS')
    .replace(/\d?\d:\d\d(:\d\d)?/g, 'TIME')
    .replace(/ *(?<![\d;[])(\d+m +)?\d+[sm]\b/g, ' SPAN')
    .replace(/ Did you mean.*/, '');

class Game {
  players = new Map();

  constructor(port) {
    this.port = Number(port);
  }

  async send(name, text, echo = 'IDLE') {
    const player = this.players.get(name);
    player.socket.write(`${text}\r\n${echo} ${MARKER}\r\n`, 'latin1');
    while (!player.text.includes(`${MARKER}\r\n`))
      await once(player.socket, 'data', { signal: AbortSignal.timeout(LONGEST_SILENCE_MS) });
    const lines = player.text.replace(/\xff[\xfb-\xfe]./gs, '').split('\r\n');
    // PennMUSH sends a line and its ending apart, so the last line may be incomplete.
    player.text = lines.pop();
    return lines.filter((line) => line !== MARKER).map((line) => `[${name}] ${line}`);
  }

  async join(name) {
    const player = { text: '', socket: connect({ port: this.port, host: '127.0.0.1', noDelay: true }) };
    player.socket.setEncoding('latin1').on('data', (data) => {
      player.text += data;
    });
    this.players.set(name, player);
    await this.play(name, `connect ${name} pw`);
  }

  async play(name, text) {
    if (!this.players.has(name)) await this.join(name);
    const lines = await this.send(name, text);
    lines.push(...(await this.send('One', '', DRAIN)));
    for (const other of this.players.keys()) lines.push(...(await this.send(other, '')));
    // Only the order of each player's own lines is certain.
    return [...this.players.keys()].flatMap((one) => lines.filter((line) => line.startsWith(`[${one}]`)));
  }
}

/** How many more times the first game has printed each line than the second. */
const surplus = new Map();
const differences = [];

/** A timer may fire a step sooner in one game, so a line that the other printed at any step is not shown. */
function showDifference({ step, outputs }) {
  const own = outputs.map((lines, side) => lines.filter((line) => surplus.get(line) * (side ? -1 : 1) > 0));
  const isReordered = outputs[0].toSorted().join('\n') === outputs[1].toSorted().join('\n');
  if (!isReordered && own.flat().length === 0) return false;
  const first = outputs[0].findIndex((line, at) => line !== outputs[1][at]);
  console.log(isReordered ? `${step} (in another order)` : step);
  outputs.forEach((lines, side) => {
    const shown = isReordered ? [lines[first]] : own[side].slice(0, MOST_LINES_SHOWN);
    for (const line of shown) console.log(`  ${'-+'[side]} ${JSON.stringify(line)}`);
  });
  return true;
}

const games = [new Game(firstPort), new Game(secondPort)];
const totals = { steps: 0, lines: 0 };
for (const step of readFileSync(script, 'latin1').split('\n')) {
  const [, name, kind, rest] = /^(\w+)([<>!]) (.*)/.exec(step) ?? [];
  if (name === undefined) await pause(1000 * (Number(step) || 0));
  if (kind === '!') for (const game of games) game.players.get(name).socket.write(`${rest}\r\n`, 'latin1');
  if (kind !== '<' && kind !== '>') continue;
  const text = kind === '<' ? readFileSync(rest, 'latin1') : rest;
  const printed = await Promise.all(games.map((game) => game.play(name, text))).catch(() => undefined);
  if (printed === undefined) {
    console.log(`A game stopped answering at ${step}`);
    process.exitCode = 1;
    break;
  }
  if (transcript) appendFileSync(transcript, `${[step, ...printed[0]].join('\n  ')}\n`, 'latin1');
  const outputs = printed.map((lines) => lines.map(timeless));
  totals.steps++;
  totals.lines += outputs[0].length;
  for (const [side, lines] of outputs.entries())
    for (const line of lines) surplus.set(line, (surplus.get(line) ?? 0) + (side ? -1 : 1));
  if (outputs[0].join('\n') !== outputs[1].join('\n')) differences.push({ step, outputs });
}
const differing = differences.filter(showDifference).length;
console.log(`${differing} of ${totals.steps} steps differ; the first game printed ${totals.lines} lines`);
process.exit(differing > 0 ? 1 : undefined);
