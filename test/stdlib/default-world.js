/** The default world on a free port, and transcripts of play in it. */
import { EventEmitter, once } from 'node:events';
import { openMoo } from '../../runtime/library/moo.ts';
import { Client } from '../runtime/moo/server/harness.js';

const WELCOME_LINES = 4;
/** The server's greeting, then the lobby's name and description. */
const ARRIVAL_LINES = 3;

/** `line` is a `connect` or a `create`. `extra` counts the lines that list who else is in the lobby. */
export async function logIn(port, line, extra = 0) {
  const client = await Client.open(port);
  client.send(line);
  await client.lines(WELCOME_LINES + ARRIVAL_LINES + extra);
  return client;
}

/** `path` is a WORLD; by default, a new one. */
export async function startWorld(t, path) {
  const log = [];
  const logging = new EventEmitter();
  const note = (line) => logging.emit('line', log.push(line));
  const moo = await openMoo(path, { log: note, allowsOutbound: false });
  const port = await moo.listen(0);
  t.teardown(() => moo.close());
  while (!log.some((line) => line.includes('telnet localhost'))) await once(logging, 'line');
  const [wizardLine] = /connect Wizard \w+/.exec(log.join('\n')) ?? [];
  return { moo, port, log, wizardLine };
}

/** Types the lines of a transcript that start with `> `, and checks that the rest, and no more, is what comes back. */
export async function checkTranscript(t, client, transcript) {
  const expected = transcript.trim().split('\n');
  const played = [];
  for (const line of expected) {
    const isTyped = line.startsWith('> ');
    if (isTyped) client.send(line.slice(2));
    played.push(isTyped ? line : await client.line());
    // After one wrong line, the next may never come.
    if (played.at(-1) !== line) break;
  }
  t.same(played, expected);
  client.send('help nothing-more');
  t.equal((await client.lines(2))[0], 'There is no help on "nothing-more".');
}
