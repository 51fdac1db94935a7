import { once } from 'node:events';
import { createServer } from 'node:net';
import t from 'tap';
import { LineClient } from '../../bench/line-client.ts';

/** Answers the nth thing that it receives with `replies[n]`; null hangs up. */
async function clientOf(t, replies, options) {
  const received = [];
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      const reply = replies[received.push(`${bytes}`) - 1];
      if (reply === null) socket.end('Goodbye.\r\n');
      else if (reply !== undefined) socket.write(reply, 'latin1');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = await LineClient.connect(server.address().port, options);
  t.teardown(() => {
    client.close();
    server.close();
  });
  return { client, received };
}

t.test('a reply in parts is nudged along, and freed of telnet commands', async (t) => {
  const { client, received } = await clientOf(t, ['\xff\xfb\x01caf\xe9\r\nsec', 'ond\nend\r\n'], { nudges: true });
  t.same(await client.ask(['go'], (line) => line === 'end'), ['caf\xe9', 'second', 'end']);
  t.same(received, ['go\r\n', '\b']);
});

t.test('a hang-up is reported with the last words', async (t) => {
  const { client } = await clientOf(t, [null]);
  await t.rejects(
    client.ask(['go'], () => false),
    /closed the connection; it last said: Goodbye\./,
  );
  await t.rejects(
    client.ask(['again'], () => true),
    /closed the connection/,
  );
});

t.test('silence is reported', async (t) => {
  const { client } = await clientOf(t, []);
  await t.rejects(
    client.ask(['go'], () => true, 1),
    /no reply within 0.001 s/,
  );
});
