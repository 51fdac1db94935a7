import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import t from 'tap';
import { Client, configuredGame, serve, skipAhead } from './client.js';

/** A resolver on loopback that names 127.0.0.N as `names[N]` says. A name may be a promise, to answer late. */
async function startResolver(t, names) {
  const socket = createSocket('udp4');
  const asked = [];
  socket.on('message', async (query, { port, address }) => {
    const last = query.toString('latin1', 13, 13 + query[12]);
    const question = query.subarray(12, query.indexOf(0, 12) + 5);
    asked.push(Number(last));
    const name = await names[last];
    const labels = Buffer.from(
      `${name}.`
        .split('.')
        .map((label) => String.fromCharCode(label.length) + label)
        .join(''),
    );
    const answer = name ? [0xc0, 12, 0, 12, 0, 1, 0, 0, 0, 60, 0, labels.length, ...labels] : [];
    const header = [query[0], query[1], 0x81, name ? 0x80 : 0x83, 0, 1, 0, name ? 1 : 0, 0, 0, 0, 0];
    socket.send(Buffer.from([...header, ...question, ...answer]), port, address);
  });
  socket.bind(0, '127.0.0.1');
  await once(socket, 'listening');
  t.teardown(() => socket.close());
  return { option: `dns_server 127.0.0.1:${socket.address().port}`, asked };
}

const from = (last, port) => new Client(port, (options) => connect({ ...options, localAddress: `127.0.0.${last}` }));

/** What a visitor who tries to log in as Ann is told before the game hangs up. */
async function turnedAway(visitor) {
  visitor.socket.on('error', () => {}).write('connect ann pw\r\n');
  await new Promise((closed) => visitor.socket.on('close', closed));
  return visitor.text;
}

const onLinux = () => ({ skip: process.platform !== 'linux' && 'needs all of 127.0.0.0/8 to be loopback' });

async function serveWithNames(t, names, access) {
  const resolver = await startResolver(t, names);
  const configured = configuredGame(t, {
    'mush.cnf': `${resolver.option}\nuse_dns no\naccess_file access.cnf\n`,
    'access.cnf': access,
  });
  const served = await serve(t, configured.game);
  await served.god.send('@pcreate Ann=pw', '@enable use_dns');
  return { ...configured, ...served, asked: resolver.asked };
}

t.test('rules match the name of a host as well as its address', onLinux(), async (t) => {
  // However slowly the resolver answers, nobody tires of waiting.
  const moment = Date.now();
  t.capture(Date, 'now', () => moment);
  const names = { 21: 'a.bad.test', 22: 'Home.Good.test', 23: 'b.shady.test', 25: '10.0.0.1' };
  const access = '*.bad.test none\n*.shady.test suspect !create\n127.0.0.26 none deny_silent\n';
  const { god, port, log, asked } = await serveWithNames(t, names, access);
  t.notMatch(await turnedAway(from(21, port)), 'connect');
  t.match(log.at(-1), /a\.bad\.test\/127\.0\.0\.21\] Refused connection/);
  t.equal(await turnedAway(from(26, port)), '');
  t.notMatch(log.at(-1), '127.0.0.26');
  const seenAs = async (last) => {
    await from(last, port).send('connect ann pw');
    return (await god.send('think <[get(*Ann/lastsite)] [get(*Ann/lastip)] [hasflag(*Ann,suspect)]>')).match(
      /<(.*)>/,
    )[1];
  };
  t.equal(await seenAs(22), 'home.good.test 127.0.0.22 0');
  t.equal(await seenAs(22), 'home.good.test 127.0.0.22 0');
  t.equal(await seenAs(24), '127.0.0.24 127.0.0.24 0', 'an address with no name');
  t.equal(await seenAs(25), '127.0.0.25 127.0.0.25 0', 'a name that passes for an address');
  t.equal(await seenAs(23), 'b.shady.test 127.0.0.23 1');
  t.same([...new Set(asked)], [21, 22, 24, 25, 23]);
  t.equal(asked.filter((last) => last === 22).length, 1, 'names are remembered');
});

t.test('a slow resolver holds up nobody else, and its late answer still counts', onLinux(), async (t) => {
  let answer;
  const late = new Promise((resolve) => {
    answer = resolve;
  });
  const { god, port, asked } = await serveWithNames(t, { 21: late }, '*.bad.test none\n');
  const visitor = from(21, port);
  const loggedIn = visitor.send('connect ann pw');
  while (asked.length === 0) await god.send();
  t.equal(await god.send('think playing'), 'playing\r\n');
  await skipAhead(t, god, 3);
  t.match(await loggedIn, 'Room Zero');
  answer('a.bad.test');
  await once(visitor.socket, 'close');
  t.match(await god.send('think conn(*Ann)'), /-1\r\n$/);
});

t.test('without use_dns nothing is asked', onLinux(), async (t) => {
  const { god, port, asked } = await serveWithNames(t, { 21: 'a.bad.test' }, '*.bad.test none\n');
  await god.send('@disable use_dns');
  t.match(await from(21, port).send('connect ann pw'), 'Room Zero');
  t.same(asked, []);
});

t.test('a full house of guests does not lock a site out', async (t) => {
  const { god, port } = await serve(t);
  await god.send('@pcreate Guest=pw', '@power *Guest=guest', '@config/set connect_fail_limit=2');
  await new Client(port).send('connect guest');
  const visitor = new Client(port);
  await visitor.send();
  t.equal(await visitor.send(...Array(3).fill('connect guest')), 'Too many guests are connected now.\r\n'.repeat(3));
});

t.test("@sitelock keeps what the operator wrote, and the log names the file's mistakes", async (t) => {
  const { game, folder, log } = configuredGame(t, {
    'mush.cnf': 'access_file access.cnf\nnames_file names.cnf\n',
    'access.cnf': '# Ours\n10.1.* !craete !guest # Since May\n( regexp none\n',
    'names.cnf': '# Reserved\nRoot\nAdmin*\n',
  });
  t.match(log, [/access.cnf:2: !craete is not an access option/, /access.cnf:3: \( matches nothing/]);
  const { god } = await serve(t, game);
  await god.send('@sitelock/ban 10.2.*', '@sitelock/name !root', '@sitelock/name Wiz*');
  t.equal(await god.send('@sitelock/ban a%rb'), 'What site did you want to lock?\r\n');
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  t.match(
    text('access.cnf'),
    /^# Ours\n.*Since May\n\( regexp none\n@sitelock\n10\.2\.\* -2 !connect !create !guest\n$/,
  );
  t.equal(text('names.cnf'), '# Reserved\nAdmin*\nWiz*\n');
});

t.test('a rule for a name turns use_dns on, unless the file turns it off, and then the log says so', async (t) => {
  const configured = (options, access) =>
    configuredGame(t, { 'mush.cnf': `access_file access.cnf\n${options}`, 'access.cnf': access });
  t.equal(configured('', '*.bad.test none').game.world.config.use_dns, true);
  t.equal(configured('', '10.* none\n2001:db8:* none\n^\\d+ regexp none').game.world.config.use_dns, false);
  t.same(configured('use_dns no', '*.bad.test none').log, [
    'The access rule for *.bad.test cannot match while use_dns is off.',
  ]);
});
