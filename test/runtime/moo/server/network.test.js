import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import t from 'tap';
import { HttpReader } from '../../../../runtime/moo/server/http-reader.ts';
import { toByteString, toLiteral } from '../../../../runtime/moo/values/index.ts';
import { Program } from '../../../../runtime/moo/world/program.ts';
import { Client, startServer } from './harness.js';

const numberIn = (reply) => Number(/\d+/.exec(reply)[0]);

t.test('UTF-8 comes back intact, and a backspace erases a whole character', async (t) => {
  const { wizard } = await startServer(t);
  t.equal(await wizard.evaluate(toByteString('return "é日本\b😀"')), toByteString('=> "é日😀"'));
});

t.test('HTTP is bounded, and what follows a message is kept', async (t) => {
  const read = (text) => toLiteral(new HttpReader('request', 10).feed(text));
  t.match(read(`GET / HTTP/1.1\r\n${'a: b\r\n'.repeat(20000)}`), 'HEADER_OVERFLOW');
  t.match(read(`PUT / HTTP/1.1\r\nContent-Length: 99999999999\r\n\r\n${'x'.repeat(11)}`), 'BODY_OVERFLOW');
  const { wizard } = await startServer(t);
  const twice =
    'force_input(player, "GET /1~0A~0AGET /2~0A~0A"); return {read_http("request")["uri"], read_http("request")["uri"]}';
  t.equal(await wizard.evaluate(twice), '=> {"/1", "/2"}');
});

t.test('an endless line or telnet command closes the connection', async (t) => {
  const { port, log } = await startServer(t);
  for (const start of ['', '\xff\xfa']) {
    const client = await Client.open(port);
    client.socket.write(start + 'x'.repeat(300_000), 'latin1');
    t.strictSame(await client.lines(2), ['login: {}', '<closed>']);
  }
  t.equal(log.filter((line) => line.includes('MAX_LINE_BYTES')).length, 2);
});

t.test('a flood of held input is left in the network', async (t) => {
  const { port, wizard, server } = await startServer(t);
  const alice = await Client.logIn(port, '#3');
  await wizard.evaluate('set_connection_option(#3, "hold-input", 1)');
  alice.socket.write('\n'.repeat(4_000_000));
  await wizard.evaluate('while (!queue_info(#3)["input_suspended"]) suspend(0.01); endwhile suspend(0.05)');
  t.ok(server.inboxes.get(server.world.obj(3)).lines.count < 10_000);
  alice.socket.destroy();
});

t.test('a client that does not read loses the oldest output, and is told', async (t) => {
  const { port, wizard } = await startServer(t);
  const alice = await Client.logIn(port, '#3');
  alice.socket.pause();
  const fill = `s = "x"; for i in [1..14] s = s + s; endfor while (notify(#3, s, 1)) yin(); endwhile
    for i in [1..9] notify(#3, s); endfor notify(#3, "last"); return buffered_output_length(#3)`;
  t.ok(numberIn(await wizard.evaluate(fill.replace('\n', ''))) <= 65536);
  alice.socket.resume();
  const notices = [];
  for (let line = ''; line !== 'last'; line = await alice.line()) if (line.startsWith('>>')) notices.push(line);
  t.strictSame(notices, ['>> Network buffer overflow: 9 lines of output to you have been lost <<']);
});

t.test('what a client sent before it finished is answered', async (t) => {
  const { port } = await startServer(t);
  const client = await Client.open(port);
  client.socket.end('connect #3\n;return 1\n;return 2\n');
  t.strictSame(await client.lines(5), ['login: {}', '*** Connected ***', '=> 1', '=> 2', '<closed>']);
});

t.test('a connection that never logs in is timed out', async (t) => {
  const { port, wizard, server } = await startServer(t);
  const client = await Client.open(port);
  await client.line();
  await wizard.evaluate('add_property(#0, "connect_timeout", 50, {#2, "r"})');
  for (const session of server.allSessions()) session.lastActivity -= 60;
  t.strictSame(await client.lines(2), ['*** Timed-out waiting for login. ***', '<closed>']);
  t.equal(await wizard.evaluate('return connected_players(1)'), '=> {#2}');
});

t.test('listen() opens a port for another handler, without suspending', async (t) => {
  const { wizard, server, port: first } = await startServer(t);
  await wizard.evaluate('#0:verb(#1, "do_login_command", {"this", "none", "this"}, "notify(player, \\"room\\");")');
  const reply = await wizard.evaluate('fork (0) endfork return {listen(#1, 0), length(queued_tasks())}');
  const { port } = server.listeners.open[0].listener;
  t.equal(reply, '=> {0, 1}');
  const client = await Client.open(port);
  t.equal(await client.line(), 'room');
  t.equal(await wizard.evaluate('return listen(#1, 0)'), '!! E_INVARG');
  t.equal(await wizard.evaluate(`unlisten(0); return slice(listeners(), "port")`), `=> {${first}}`);
  await t.rejects(Client.open(port), { code: 'ECONNREFUSED' });
});

t.test('older forms', async (t) => {
  const modern = await startServer(t);
  t.equal(await modern.wizard.evaluate('listen(#1, 0, 1)'), '!! E_TYPE');
  const inVerb =
    '#0:verb(#1, "go", {"this", "none", "this"}, "listen(#1, 0, 1);"); #1:go(); return listeners(#1)[1]["print-messages"]';
  t.equal(await modern.wizard.evaluate(inVerb), '=> 1');
  const { wizard, port } = await startServer(t, { legacy: true });
  t.equal(
    await wizard.evaluate(
      'return {listeners(), connection_name(player), connection_option(player, "binary"), queue_info(player)}',
    ),
    `=> {{{#0, ${port}, 1}}, "port ${port} from localhost, port ${wizard.socket.localPort}", 0, 0}`,
  );
});

t.test('outbound connections', async (t) => {
  const peer = createServer((socket) => socket.once('data', (text) => socket.end(`heard ${text}`)).write('hello\r\n'));
  await once(peer.listen(0, '127.0.0.1'), 'listening');
  const open = `open_network_connection("127.0.0.1", ${peer.address().port})`;
  t.equal(await (await startServer(t)).wizard.evaluate(open), '!! E_PERM');
  const { wizard } = await startServer(t, { allowsOutbound: true });
  const talk = `c = ${open}; set_connection_option(c, "hold-input", 1); a = read(c); notify(c, "hi"); return {a, read(c), \`read(c) ! ANY'}`;
  t.equal(await wizard.evaluate(talk), '=> {"hello", "heard hi", E_INVARG}');
  await once(peer.close(), 'close');
  t.equal(await wizard.evaluate(open), '!! E_INVARG');
});

t.test('TLS', { skip: spawnSync('openssl', ['version']).status !== 0 && 'needs openssl' }, async (t) => {
  const folder = t.testdir();
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost'.split(' ');
  spawnSync('openssl', [...request, '-keyout', key, '-out', certificate]);
  const { wizard, server } = await startServer(t, { allowsOutbound: true });
  Object.assign(server.network, { key, certificate });
  await wizard.evaluate('listen(#0, 0, ["TLS" -> 1])');
  const { port } = server.listeners.open[0].listener;
  const client = new Client(connectTls({ host: '127.0.0.1', port, rejectUnauthorized: false }));
  client.send('connect #3', ';return connection_info(player)["TLS"]["version"]');
  t.strictSame(await client.lines(2), ['login: {}', '=> "TLSv1.3"']);
  const untrusted = `try open_network_connection("127.0.0.1", ${port}, ["TLS" -> 1]); except e (ANY) return e[2]; endtry`;
  t.equal(await wizard.evaluate(untrusted), '=> "TLS connection failed"');
});

t.test('checkpoints and shutdown', async (t) => {
  const { wizard, server, log } = await startServer(t);
  const saves = [];
  server.lifecycle.storage = {
    size: () => 7,
    save(reason, connected) {
      if (saves.push([reason, connected.map(({ player }) => player.id)]) === 2) throw new Error('the disk is full');
    },
  };
  await wizard.evaluate('#0:verb(#0, "checkpoint_*", {"this", "none", "this"}, "notify(#2, tostr(verb, @args));")');
  for (const outcome of [1, 0]) {
    wizard.send(';dump_database(); return db_disk_size()');
    t.strictSame(await wizard.lines(3), ['=> 7', 'checkpoint_started', `checkpoint_finished${outcome}`]);
  }
  t.ok(log.includes('*** The world could not be saved: the disk is full'));
  wizard.send(';shutdown("bye")');
  t.strictSame(await wizard.lines(3), [
    '=> 0',
    '*** Shutting down: shutdown() called by Wizard (#2): bye ***',
    '<closed>',
  ]);
  t.equal(await server.lifecycle.ended, 'saved');
  t.strictSame(saves, [
    ['checkpoint', [2]],
    ['checkpoint', [2]],
    ['shutdown', [2]],
  ]);
});

t.test('a last save that fails is tried again', async (t) => {
  const { lifecycle } = (await startServer(t)).server;
  let attempts = 0;
  lifecycle.storage = { save: () => (++attempts < 3 ? Promise.reject(new Error('the disk is full')) : undefined) };
  lifecycle.shouldRetry = async () => true;
  t.strictSame([await lifecycle.shutDown('bye'), attempts], ['saved', 3]);
});

t.test('a hook or a command that does not compile is reported, and the server goes on', async (t) => {
  const { wizard, server, port } = await startServer(t);
  await wizard.evaluate(
    '#0:verb(#0, "user_disconnected", {"this", "none", "this"}, ""); #0:verb(#1, "go", {"none", "none", "none"}, "")',
  );
  for (const id of [0, 1]) server.world.obj(id).record.verbs.at(-1).program = new Program('if (');
  wizard.send('go');
  t.match(await wizard.line(), 'does not compile');
  const alice = await Client.logIn(port, '#3');
  await wizard.evaluate('boot_player(#3)');
  t.strictSame(await alice.lines(2), ['*** Disconnected ***', '<closed>']);
});

t.test('thousands of tasks can be found, killed and listed in order', async (t) => {
  const { wizard } = await startServer(t);
  const code = [
    'ids = {}; for i in [1..6000] fork id (99) endfork ids = {@ids, id}; yin(); endfor',
    'for id in (ids[11..$]) kill_task(id); yin(); endfor',
    'return slice(queued_tasks()) == ids[1..10]',
  ];
  t.equal(await wizard.evaluate(code.join(' ')), '=> 1');
});

t.test('a fork bomb ends in E_QUOTA', async (t) => {
  const { port } = await startServer(t);
  const alice = await Client.logIn(port, '#3');
  t.equal(await alice.evaluate('while (1) fork (999) endfork yin(); endwhile'), '!! E_QUOTA');
});

t.test("a fault in a builtin's code ends only its task", async (t) => {
  const { wizard, server, log } = await startServer(t);
  server.lifecycle.storage = { size: () => null.size };
  wizard.send(';db_disk_size()');
  t.match(await wizard.lines(4), [/Internal server error$/, /eval\(\)/, /#1:eval/, '(End of traceback)']);
  t.match(log.at(-1), /INTERNAL ERROR: TypeError/);
  t.equal(await wizard.evaluate('return 1'), '=> 1');
});
