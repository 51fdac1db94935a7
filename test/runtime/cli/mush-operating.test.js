import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import t from 'tap';
import { freePort } from '../../../bench/server-process.ts';
import { STAMPEDE } from '../../harness/command.js';
import { launch, SERVE_FLAGS } from '../../harness/serve.js';
import { Client } from '../mush/server/client.js';

const start = (t, folder) =>
  launch(t, [STAMPEDE, 'serve', '--mush', 'game.db', '--config', 'mush.cnf', ...SERVE_FLAGS], { cwd: folder });

async function logIn(t, server) {
  const god = new Client(await server.port());
  t.teardown(() => god.socket.destroy());
  await god.send('connect one');
  return god;
}

t.test('signals reboot the game and read its configuration again, and a panic spares the usual file', async (t) => {
  const folder = t.testdir({ 'mush.cnf': 'mud_name First\n' });
  const server = start(t, folder);
  const god = await logIn(t, server);
  writeFileSync(join(folder, 'mush.cnf'), 'mud_name Second\n');
  server.child.kill('SIGUSR1');
  t.match(await god.until('GAME: Reboot finished.\r\n'), 'from game account');
  t.ok(existsSync(join(folder, 'game.db')));
  t.equal(await god.send('think [mudname()] [restarts()]'), 'Second 1\r\n');
  writeFileSync(join(folder, 'mush.cnf'), 'mud_name Third\ncrash_database crash.db\n');
  server.child.kill('SIGHUP');
  await god.until('GAME: Save complete. \r\n');
  t.equal(await god.send('think [mudname()] [restarts()]'), 'Third 1\r\n');
  god.socket.write('@create Latecomer\r\n@shutdown/panic\r\n');
  t.equal((await server.ended).code, 1);
  t.same(
    ['game.db', 'crash.db'].map((name) => readFileSync(join(folder, name), 'latin1').includes('Latecomer')),
    [false, true],
  );
});

function certify(folder, file, name) {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj'.split(' ');
  spawnSync('openssl', [...request, `/CN=${name}`, '-keyout', `${file}.key`, '-out', `${file}.crt`], { cwd: folder });
  return { key: readFileSync(join(folder, `${file}.key`)), cert: readFileSync(join(folder, `${file}.crt`)) };
}

t.test(
  'ssl_port and its options',
  { skip: spawnSync('openssl', ['version']).status !== 0 && 'needs openssl' },
  async (t) => {
    const port = await freePort();
    const files = 'ssl_private_key_file game.key\nssl_certificate_file game.crt\nssl_ca_file player.crt\n';
    const folder = t.testdir({ 'mush.cnf': `ssl_port ${port}\n${files}ssl_require_client_cert yes\n` });
    t.match((await start(t, folder).ended).stderr, /player.crt: there is no such file/);
    certify(folder, 'game', 'first');
    const identity = certify(folder, 'player', 'player');
    const server = start(t, folder);
    await server.logged(/\(TLS\)/);
    const visit = (own) => new Client(port, (options) => connectTls({ ...options, ...own, rejectUnauthorized: false }));
    const god = visit(identity);
    t.match(await god.send('connect one', 'think ssl(me)'), /\n1\r\n$/);
    const stranger = visit({});
    await new Promise((closed) => stranger.socket.on('error', () => {}).on('close', closed));
    t.equal(stranger.text, '');
    certify(folder, 'game', 'second');
    server.child.kill('SIGHUP');
    await god.until('Save complete');
    const next = visit(identity);
    await next.send();
    t.equal(next.socket.getPeerCertificate().subject.CN, 'second');
    await server.stop();
    await god.until('GAME: Shutdown by external signal');
  },
);

t.test('ip_addr is where the game listens, and is refused while God has no password', async (t) => {
  // Loopback in a spelling that the guard does not know, so that nothing public is bound should the guard fail.
  const { code, stderr } = await start(t, t.testdir({ 'mush.cnf': 'ip_addr 0::1\n' })).ended;
  t.equal(code, 1);
  t.match(stderr, 'will not listen on 0::1');
});
