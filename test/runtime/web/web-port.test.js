/** The web port, as a client other than our page meets it. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import t from 'tap';
import { WebSocket } from 'ws';
import { stampede } from '../../harness/command.js';
import { TEXTDUMP } from '../moo/server/harness.js';
import { serveWeb } from './browser.js';

const folder = t.testdir({ 'test.db': TEXTDUMP });
const world = join(folder, 'test.db');

async function connect(t, { webPort, url }, options) {
  const socket = new WebSocket(`${url.startsWith('https') ? 'wss' : 'ws'}://127.0.0.1:${webPort}/`, options);
  let text = '';
  socket.on('message', (data, isBinary) => {
    text += isBinary ? '<binary>' : data;
  });
  await once(socket, 'open');
  t.teardown(() => socket.terminate());
  const evaluate = async (code) => {
    text = '';
    socket.send(`;${code}`);
    while (!/=> .*\r\n/.test(text)) await once(socket, 'message');
    return text.replace(/^(login.*\r\n)?(\*\*\* .*\r\n)?/, '').trim();
  };
  socket.send('connect #2\r\n');
  return { socket, evaluate };
}

t.test('to the world it is one more connection', async (t) => {
  const server = await serveWeb(t, [world]);
  const { socket, evaluate } = await connect(t, server, { headers: { 'X-Forwarded-For': '192.0.2.1' } });
  t.equal(
    await evaluate('return {connection_name(player, 1), length(listeners()), "日本"}'),
    '=> {"127.0.0.1", 1, "日本"}',
  );
  const odd = 'set_connection_option(player, "client-echo", 0); notify(player, "caf" + chr(233))';
  t.equal(await evaluate(odd), 'café\r\n=> 0', 'frames are text, and valid');
  socket.send('x'.repeat(200_000));
  t.equal((await once(socket, 'close'))[0], 1009, 'a message has a limit');
});

t.test('pages of other origins are refused unless they are named', async (t) => {
  const server = await serveWeb(t, [world, '--web-origin', 'https://Friend.example/page']);
  const port = server.webPort;
  const opens = (origin, host) =>
    connect(t, server, { origin, headers: { host: host ?? `127.0.0.1:${port}` } }).then(
      () => true,
      (error) => error.message,
    );
  t.equal(await opens(`http://127.0.0.1:${port}`), true);
  t.equal(await opens('https://friend.example'), true);
  for (const origin of ['https://other.example', 'http://127.0.0.1:1', 'null']) t.match(await opens(origin), '403');
  t.match(
    await opens(`http://other.example:${port}`, `other.example:${port}`),
    '403',
    'a name that points at loopback',
  );
  await server.logged(/Refused a page of "https:\/\/other.example".*--web-origin/);
});

t.test('a forwarded address is believed as far as the proxies are', async (t) => {
  const server = await serveWeb(t, [world, '--web-proxy', '127.0.0.0/8']);
  // An address on loopback, so that looking up its name asks nobody.
  const headers = { 'X-Forwarded-For': '127.0.0.9, ::1, 127.0.0.2', host: 'mud.example' };
  const { evaluate } = await connect(t, server, { headers, origin: 'https://mud.example' });
  t.equal(await evaluate('return connection_name(player, 1)'), '=> "::1"');
});

const OPENSSL =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out cert';
const hasCertificate = spawnSync('openssl', OPENSSL.split(' '), { cwd: folder }).status === 0;

t.test('with a certificate it speaks TLS', { skip: !hasCertificate && 'there is no openssl' }, async (t) => {
  const server = await serveWeb(t, [world, '--tls-cert', 'cert', '--tls-key', 'key'], { cwd: folder });
  const { evaluate } = await connect(t, server, { rejectUnauthorized: false });
  t.equal(await evaluate('return connection_info(player)["TLS"]["active"]'), '=> 1');
});

t.test("SIGHUP renews a MOO's certificate", { skip: !hasCertificate && 'there is no openssl' }, async (t) => {
  const server = await serveWeb(t, [world, '--tls-cert', 'cert', '--tls-key', 'key'], { cwd: folder });
  const { evaluate } = await connect(t, server, { rejectUnauthorized: false });
  async function shownName() {
    const socket = connectTls({ host: '127.0.0.1', port: server.webPort, rejectUnauthorized: false });
    await once(socket, 'secureConnect');
    const { subject } = socket.getPeerCertificate();
    socket.destroy();
    return subject.CN;
  }
  spawnSync('openssl', OPENSSL.replace('localhost', 'renewed').split(' '), { cwd: folder });
  t.equal(await shownName(), 'localhost');
  server.child.kill('SIGHUP');
  await server.logged(/CHECKPOINTING due to remote request/);
  t.equal(await shownName(), 'renewed');
  writeFileSync(join(folder, 'cert'), 'damaged');
  server.child.kill('SIGHUP');
  await server.logged(/The certificate of port \d+ was not read again/);
  t.equal(await shownName(), 'renewed', 'a damaged file leaves the last good one in use');
  t.equal(await evaluate('return 1'), '=> 1', 'players stay connected');
});

t.test('a bundle has the page', async (t) => {
  const out = join(folder, 'out');
  t.equal(stampede(['compile', world, '--bundle', '-o', out]).status, 0);
  const server = await serveWeb(t, [], { program: [join(out, 'server.mjs')] });
  const get = (path, options) => fetch(`http://127.0.0.1:${server.webPort}${path}`, options);
  const page = await get('/?from=somewhere');
  t.match([await page.text(), page.headers.get('content-security-policy')], [/role="log"/, /^default-src 'none'/]);
  const cached = { headers: { 'if-none-match': page.headers.get('etag') } };
  const answers = await Promise.all([get('/main.js'), get('/', cached), get('/test.db'), get('/', { method: 'POST' })]);
  t.same(
    answers.map(({ status }) => status),
    [200, 304, 404, 405],
  );
  t.equal(await (await connect(t, server)).evaluate('return 6 * 7'), '=> 42');
  const taken = stampede(['serve', world, '--no-ipv6', '-p', '0', '--web-port', server.webPort]);
  t.match(taken, { status: 1, stderr: /cannot open the web port \d+ on 127.0.0.1: .*EADDRINUSE/ });
});

t.test('mistakes in the flags are named', async (t) => {
  t.match(stampede(['serve', '--web-origin', 'example.org']).stderr, /Expected an origin such as/);
  t.match(stampede(['serve', '--web-proxy', '10.0.0.0/33']).stderr, /Expected a numeric address/);
  t.match(stampede(['serve', '--web-proxy', '::1']).stderr, /need --web-port/);
});
