import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import t from 'tap';
import { STAMPEDE, stampede } from '../../harness/command.js';
import { follow } from '../../harness/follow.js';
import { launch } from '../../harness/serve.js';
import { editorOf } from '../moo/tree/sample.js';
import { FILES } from '../mush/flatfile/sample.js';

const folder = t.testdir({
  ...FILES,
  'dice.mush': '@create Dice\n&SIDES Dice=add(2,4)\n@function sides=Dice,SIDES\n',
  'wrong.mush': '@create Dice\n&SIDES Dyce=6\n',
});
const run = (...args) => stampede(args, { cwd: folder });

async function start(t, args) {
  const { logged, port, stop } = launch(t, [...args, '-p', '0'], { cwd: folder });
  const socket = connect(await port(), '127.0.0.1').on('error', () => {});
  t.teardown(() => socket.destroy());
  const received = follow(socket).until;
  let asked = 0;
  socket.write('connect Bob pw\r\n');
  const ask = async (line) => {
    const marker = `marker-${++asked}`;
    socket.write(`think <${marker}\r\n${line}\r\nthink ${marker}>\r\n`);
    return (await received(new RegExp(`<${marker}\r\n(.*)\r\n${marker}>`, 's')))[1];
  };
  return { ask, logged, stop };
}

t.test('eval', async (t) => {
  t.same(run('eval', '--softcode', 'ucstr(é)[pemit(me,first)]'), { status: 0, stdout: 'first\nÉ\n', stderr: '' });
  t.match(run('eval', '--world', 'outdb', 'double(21)'), { stdout: '42\n' }, 'the @startups have run');
  t.match(run('eval', '--world', 'wrong.mush', '1'), { stderr: "wrong.mush:2: I can't see that here." });
});

t.test('a flatfile and a .mush file compile to modules with maps', async (t) => {
  t.match(run('compile', 'outdb', '-o', 'game'), { status: 0 });
  t.match(JSON.parse(readFileSync(join(folder, 'game/objects/5.mjs.map'), 'utf8')), { sources: [/5\.mush$/] });
  t.match(run('eval', '--world', 'game', '[double(4)] [mail(1)]'), { stdout: '8 From Bob\n' });
  t.match(run('compile', 'dice.mush', '-o', 'dice'), { status: 0 });
  t.match(run('eval', '--world', 'dice', 'sides()'), { stdout: '6\n' });
});

t.test('a bundle serves its game', async (t) => {
  t.match(run('compile', 'outdb', '-o', 'bundle', '--bundle'), { status: 0 });
  const { ask } = await start(t, ['bundle/server.mjs']);
  t.equal(await ask('hi [double(2)]'), 'hello 4');
});

t.test('a tree is served, reloaded while a player stays on, and saved as a flatfile', async (t) => {
  t.match(run('export', 'outdb', '-o', 'tree'), { status: 0, stdout: 'Exported 6 objects' });
  const { ask, logged, stop } = await start(t, [STAMPEDE, 'serve', 'tree', 'saved.db', '--watch', 'tree']);
  t.equal(await ask('hi you'), 'hello you');
  editorOf(join(folder, 'tree'))('things/5-box.mush', 'hello', 'howdy');
  await logged(/RELOAD: applied/);
  t.equal(await ask('hi you'), 'howdy you');
  await ask('@mail One=Again/Second letter');
  t.same(await stop(), [0, null]);
  t.match(run('eval', '--world', 'saved.db', 'mail(2)'), { stdout: 'Second letter\n' });
});

t.test('without a password for God, a public address is refused before any address is bound', async (t) => {
  // The loopback address comes first and its port is taken, so a refusal that came late would never be reached.
  const taken = createServer().listen(0, '127.0.0.1');
  t.teardown(() => taken.close());
  await once(taken, 'listening');
  const refused = run('serve', '--mush', '-4', '127.0.0.1', '-6', '::', '-p', String(taken.address().port));
  t.match(refused, { status: 1, stderr: 'God has no password, so the game will not listen on ::.' });
});
