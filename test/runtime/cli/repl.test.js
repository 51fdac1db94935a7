import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import t from 'tap';
import { STAMPEDE, stampede } from '../../harness/command.js';
import { TEXTDUMP } from '../moo/server/harness.js';

const folder = t.testdir({ 'world.db': TEXTDUMP });
const world = join(folder, 'world.db');

t.test('piped lines', async (t) => {
  const input = ['3 + 5', '; for i in [1..3]', 'n = (n !! ANY => 0) + i', 'end', 'n', '{', '.', '"é"', 'for [1..5]'];
  t.same(stampede(['repl'], { input: input.join('\n') }), {
    status: 0,
    stdout: '8\n0\n6\n(aborted)\n"é"\nLine 1:  Expected `in\'\n',
    stderr: '',
  });
  t.match(stampede(['repl'], { input: 'if (1)\n' }), { status: 1, stderr: 'ended inside unfinished code' });
  t.match(stampede(['repl'], { input: 'suspend()\n1\n' }), { status: 0, stdout: /left waiting.*\n1\n/ });
  t.match(stampede(['repl'], { input: 'shutdown()\n1\n' }), { status: 0, stdout: /^0\n$/ });
});

t.test('help, exit, me and here', async (t) => {
  const { stdout } = stampede(['repl'], { input: 'me\nhere.name\nhelp\nhelp abs\nexit\n1 / 0\n' });
  t.match(stdout, /^#2 "Wizard"\n"The Corral"\nType an expression.*\nabs\(number \w+\)[^\n]*\n[^\n]+\n$/s);
  t.match(stampede(['repl', world], { input: 'exit = 3\nexit\nquit()\n4\n' }), { status: 0, stdout: /^3\n3\n$/ });
});

t.test('a world without the library gets the same REPL, and no new object', async (t) => {
  const { stdout } = stampede(['repl', world], { input: 'x = max_object()\n@inspect x\n' });
  t.match(stdout, /^#3 "Alice"\n"Alice" \(#3\) -rwfa player, programmer\n.*\(done\)\n$/s);
});

/** The `script` of util-linux gives the command a terminal. */
const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout);

/** Each step is the keys to press, and the text that must then appear. */
async function inTerminal(t, steps) {
  const env = {
    ...process.env,
    TERM: 'xterm',
    STAMPEDE_HISTORY: join(folder, 'history'),
    NODE: process.execPath,
    STAMPEDE,
  };
  const child = spawn('script', ['-qec', 'stty cols 200; exec "$NODE" "$STAMPEDE" repl', '/dev/null'], { env });
  t.teardown(() => child.kill());
  const closed = once(child, 'close');
  let screen = '';
  child.stdout.on('data', (chunk) => {
    screen += chunk;
  });
  for (const [keys, wanted] of [['', 'not saved.\r\n; '], ...steps]) {
    screen = '';
    child.stdin.write(keys);
    while (!stripVTControlCharacters(screen).includes(wanted)) await once(child.stdout, 'data');
    t.pass(`${JSON.stringify(keys)} shows ${JSON.stringify(wanted)}`);
  }
  child.stdin.write('\x04');
  t.equal((await closed)[0], 0);
}

t.test('a terminal has completion and history', { skip: !hasScript && 'needs script(1)' }, async (t) => {
  await inTerminal(t, [
    ['answer = 6 * 7\r', '\n42\r\n; '],
    ['answ', 'answ'],
    ['\t', 'er'],
    [' +\r', '\n... '],
    ['\x03', 'leaves)\r\n; '],
    ['$core.utility.time:w3c', 'w3c'],
    ['\t', '_time('],
    ['0)\r', '"1970-01-01T00:00:00Z"\r\n; '],
  ]);
  t.equal(readFileSync(join(folder, 'history'), 'utf8'), 'answer = 6 * 7\nanswer +\n$core.utility.time:w3c_time(0)\n');
  await inTerminal(t, [
    ['\x1b[A', 'w3c_time(0)'],
    ['\r', '"1970-01-01T00:00:00Z"\r\n; '],
  ]);
});
