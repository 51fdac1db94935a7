// Plays a transcript's commands against a fresh game on this machine, and rewrites the file with what they print.
// usage: node test/tools/record-mush.js PORT TRANSCRIPT
// Start PennMUSH with --disable-socket-quota, TZ=UTC and a Latin-1 LC_CTYPE; otherwise it runs one line a second and drops accents.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { outputOf, parseTranscript, printPart } from '../runtime/mush/commands/transcript.js';

const [port, file] = process.argv.slice(2);
const MARKER = 'END-OF-OUTPUT';
/** Waits for this many generations of queued commands. */
const DRAIN = `${'@wait 0='.repeat(12)}think`;

class Player {
  text = '';
  socket = connect({ port: Number(port), host: '127.0.0.1', noDelay: true }).setEncoding('latin1');

  constructor() {
    this.socket.on('data', (data) => {
      this.text += data;
    });
  }

  async send(command, echo = 'IDLE') {
    this.socket.write(`${command}\r\n${echo} ${MARKER}\r\n`, 'latin1');
    while (!this.text.includes(`${MARKER}\r\n`)) await once(this.socket, 'data');
    const lines = this.text.replace(/\x1b\[[\d;]*m|\xff[\xfb-\xfe]./gs, '').split('\r\n');
    // PennMUSH sends a line and its ending apart, so the last line may be incomplete.
    this.text = lines.pop();
    return lines.filter((line) => line !== MARKER);
  }
}

const players = new Map();

async function play(speaker, command) {
  const received = new Map([...players.keys()].map((name) => [name, []]));
  received.get(speaker).push(...(await players.get(speaker).send(command)));
  received.get('One').push(...(await players.get('One').send('', DRAIN)));
  for (const [name, player] of players) received.get(name).push(...(await player.send('')));
  return outputOf(speaker, received);
}

const parts = parseTranscript(readFileSync(file, 'latin1'));
for (const step of parts.flatMap(({ steps }) => steps)) {
  if (!players.has(step.speaker)) {
    players.set(step.speaker, new Player());
    await play(step.speaker, `connect ${step.speaker} pw`);
  }
  step.output = await play(step.speaker, step.command);
}
for (const { socket } of players.values()) socket.destroy();
writeFileSync(file, parts.map(printPart).join('\n'), 'latin1');
