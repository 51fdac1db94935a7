import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { FROM_SOURCES, STAMPEDE } from '../../harness/command.js';
import { launch, SERVE_FLAGS } from '../../harness/serve.js';
import { Client, TEXTDUMP } from '../moo/server/harness.js';

const MAIN = fileURLToPath(new URL('../../../runtime/cli/main.ts', import.meta.url));
/** From the sources, so that the command is known to run without a build. */
const UNBUILT = [...FROM_SOURCES, MAIN];
const SERVE = ['serve', ...SERVE_FLAGS];
const folder = t.testdir({ 'world.db': TEXTDUMP, 'notes.txt': 'Not a world\n' });
const world = join(folder, 'world.db');

function stampede(t, args, input = '', program = [STAMPEDE]) {
  const launched = launch(t, [...program, ...args]);
  launched.child.stdin.end(input);
  return launched;
}

t.jobs = 2;

t.test('serve checkpoints on SIGUSR2, saves on SIGTERM and leaves WORLD alone', async (t) => {
  const output = join(folder, 'served.db');
  const { child, ended, logged, port } = stampede(t, [...SERVE, '-c', 'hello', world, output], '', UNBUILT);
  const wizard = await Client.logIn(await port(), '#2');
  child.kill('SIGUSR2');
  await logged(/CHECKPOINTING on .* finished/);
  t.ok(existsSync(output));
  await wizard.evaluate('#1.name = "Changed"');
  child.kill('SIGTERM');
  t.equal(await wizard.line(), '*** Shutting down: shutdown signal received ***');
  t.match(await ended, { code: 0, stderr: /loopback only.*SCRIPT: => 0/s });
  t.match(readFileSync(output, 'latin1'), '\nChanged\n');
  t.equal(readFileSync(world, 'latin1'), TEXTDUMP);
});

t.test('emergency mode', async (t) => {
  const output = join(folder, 'mended.db');
  const typed = [
    ';1 + 1',
    ';;notify(#3, "hi"); #1.name = "Mended";',
    'program #0:verb',
    'return  7;',
    '.',
    'list #0:verb',
    ';1 +',
    'quit',
  ];
  const { code, stdout } = await stampede(t, [...SERVE, '-e', world, output], typed.join('\n')).ended;
  t.equal(code, 0);
  t.match(stdout, /=> 2\n#3 <- hi\n=> 0\n.*\nVerb programmed.\nreturn 7;\n\*\* 1 errors/);
  t.match(readFileSync(output, 'latin1'), '\nMended\n');
});

const RUNS = [
  [['eval', '--world', world, 'suspend(0); return {player, "é"}'], { code: 0, stdout: '{#2, "é"}\n' }],
  [['eval', '--world', world, '1 / 0'], { code: 1, stderr: 'line 1:  Division by zero' }],
  [[...SERVE, world, world], { code: 1, stderr: 'WORLD is never written' }],
  [[...SERVE, join(folder, 'notes.txt')], { code: 1, stderr: 'notes.txt:1: this is not a MOO textdump' }],
];
for (const [args, expected] of RUNS) {
  t.test(`${args[0]}: ${expected.stderr ?? 'a value'}`, async (t) => t.match(await stampede(t, args).ended, expected));
}
