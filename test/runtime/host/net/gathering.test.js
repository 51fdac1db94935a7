import { setImmediate as nextTurn } from 'node:timers/promises';
import t from 'tap';
import { Connection } from '../../../../runtime/host/net/connection.ts';
import { gathering } from '../../../../runtime/host/net/gathering.ts';
import { startServer } from '../../moo/server/harness.js';

function recorded(expectsMore) {
  const writes = [];
  const connection = new Connection({ unsentBytes: 0, start() {}, send: (bytes) => writes.push(bytes) });
  connection.expectsMore = expectsMore;
  return { connection, writes };
}

t.test('output waits for that of the lines behind it, and nobody else waits', async (t) => {
  t.capture(performance, 'now', () => 0);
  t.capture(globalThis, 'setTimeout', () => undefined);
  let isPasting = true;
  const [paster, listener] = [recorded(() => isPasting), recorded(() => false)];
  for (const text of ['a', 'b']) {
    for (const { connection } of [paster, listener]) connection.write(text);
    await nextTurn();
  }
  t.same([paster.writes, listener.writes], [[], ['a', 'b']]);
  isPasting = false;
  gathering.reviewSoon();
  await nextTurn();
  t.same(paster.writes, ['ab']);
});

t.test('output is sent in the end, though the lines behind it never run', async (t) => {
  const { connection } = recorded(() => true);
  const sent = new Promise((resolve) => Object.assign(connection.transport, { send: resolve }));
  connection.write('a');
  t.equal(await sent, 'a');
});

t.test('output does not wait for a long task', async (t) => {
  const { wizard } = await startServer(t);
  await wizard.evaluate('add_property(#0, "fg_ticks", 2000000000, {#2, "r"}); load_server_options()');
  wizard.send(';notify(player, "first"); while (buffered_output_length(player)) endwhile return "sent"');
  t.same(await wizard.lines(2), ['first', '=> "sent"']);
});
