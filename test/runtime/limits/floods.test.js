/** Strangers who send more than a server should hold. */
import { join } from 'node:path';
import t from 'tap';
import { createGame } from '../../../runtime/mush/server/index.ts';
import { PlayerSession } from '../../../runtime/mush/server/player-session.ts';
import { startServe } from '../../harness/serve.js';
import { Client, TEXTDUMP } from '../moo/server/harness.js';

const SMALL_HEAP = '--max-old-space-size=64';

async function strangers(t, port, count) {
  const clients = await Promise.all(Array.from({ length: count }, () => Client.open(port)));
  t.teardown(() => {
    for (const { socket } of clients) socket.destroy();
  });
  return clients;
}

const sent = ({ socket }, bytes) => new Promise((resolve) => socket.write(bytes, 'latin1', resolve));

t.test('telnet commands that stay open cost a MOO little more than their bytes', async (t) => {
  const { wizard } = await startServe(t, [join(t.testdir({ 'world.db': TEXTDUMP }), 'world.db')], [SMALL_HEAP]);
  const clients = await strangers(t, wizard.socket.remotePort, 40);
  await Promise.all(clients.map((client) => sent(client, `\xff\xfa${'x'.repeat(100_000)}`)));
  for (let turn = 0; turn < 20; turn++) await wizard.evaluate('return 1');
  const answers = new Set();
  for (const client of clients) {
    client.send('\xff\xf0hello');
    answers.add((await client.lines(2))[1]);
  }
  t.same([...answers], ['login: {"hello"}']);
});

t.test('a MUSH reads long lines no faster than it handles them', async (t) => {
  const game = createGame();
  t.teardown(() => game.scheduler.stop());
  const events = [];
  await new Promise((resolve) => {
    const connection = {
      remote: { address: '127.0.0.1' },
      transport: { kind: 'stream' },
      decode: String,
      write: () => {},
      pause: () => events.push('pause'),
      resume: () => resolve(events.push('resume')),
    };
    new PlayerSession(game, connection, 10, { line: (_session, line) => events.push(line.length) }).begin();
    connection.onData('short\r\n');
    connection.onData(`${'x'.repeat(20_000)}\r\n`);
  });
  t.same(events, ['pause', 5, 8191, 'resume']);
});
