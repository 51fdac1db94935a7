import { execFileSync } from 'node:child_process';
import t from 'tap';
import { parsePeer, parsePeers } from '../../bench/contestants.ts';
import { parseCoreList } from '../../bench/pinning.ts';

const places = { world: '/w.db', output: '/o.db', port: 9, dir: '/' };

function wordsOf(peer, given = places) {
  const [shell, ...words] = parsePeer(peer).command(given);
  return execFileSync(shell, words, { encoding: 'utf8' }).trimEnd();
}

t.test('a port, with or without a name', async (t) => {
  t.match(parsePeer('7777'), { name: 'port 7777', port: 7777, language: undefined });
  t.match(parsePeer('pennmush=4201'), { name: 'PennMUSH', port: 4201, language: 'softcode' });
  t.match(parsePeer('toaststunt-2.7=1'), { name: 'ToastStunt-2.7', language: 'moo', sendsAtOnce: true });
});

t.test('a server that we know is kept on loopback, with outbound connections off', async (t) => {
  t.equal(wordsOf('toaststunt=/bin/echo'), '-O -4 127.0.0.1 --no-ipv6 -p 9 /w.db /o.db');
  for (const name of ['stunt', 'LambdaMOO']) t.equal(wordsOf(`${name}=/bin/echo`), '/w.db /o.db -O -a 127.0.0.1 -p 9');
});

t.test('paths stay text in a command', async (t) => {
  const world = `/it's a $(echo x) "{port}"; \`echo y\``;
  t.equal(wordsOf('printf "%s|" {world} {port}', { ...places, world }), `${world}|9|`);
});

t.test('a peer that cannot be run is refused', async (t) => {
  t.throws(() => parsePeer('/bin/moo'), /a command with \{port\}/);
  t.throws(() => parsePeer('pennmush=/bin/netmush'), /a command with \{port\}/);
  t.throws(() => parsePeer('70000'), /from 1 to 65535/);
  t.throws(() => parsePeers(['stunt=1', 'Stunt=2']), /two servers are called Stunt/);
  t.throws(() => parsePeer('x {world} {port}').command({ ...places, world: undefined }), /no --world/);
});

t.test('lists of cores', async (t) => {
  t.same(parseCoreList('0-2,5,8-9'), [0, 1, 2, 5, 8, 9]);
  t.same(parseCoreList(''), []);
});
