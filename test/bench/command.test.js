import { execFile } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { freePort, ServerProcess, stampedeCommand } from '../../bench/server-process.ts';

const MINIMAL = fileURLToPath(new URL('../../bench/workloads/minimal.db', import.meta.url));
const [node, script] = stampedeCommand();
const QUICK = ['--launches', '1', '--warm-ups', '0', '--runs', '1', '--no-pin'];

function bench(cwd, ...words) {
  return new Promise((resolve) => {
    execFile(node, [script, 'bench', ...QUICK, ...words], { cwd }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
  });
}

const figuresIn = (dir) => JSON.parse(readFileSync(join(dir, 'out.json'), 'utf8'));

t.test('a race times only what the servers agree on', async (t) => {
  const workloads = [
    {
      name: 'agreed',
      setup: [{ verb: '#1:echo', code: ['return "\\"" + args[1];'] }],
      run: 'suspend(0); return #1:echo("a");',
      expect: '{1, "\\"a"}',
    },
    { name: 'differs', run: 'return #2.name;' },
    { name: 'unexpected', setup: ['1 / 0;'], run: 'return 1;', expect: '{1, 2}' },
    { name: 'endless', run: 'while (1) endwhile' },
    { name: 'unsupported', requires: 'return #2.name == "Room";', run: 'return 1;' },
  ];
  const dir = t.testdir({
    'mine.json': JSON.stringify({ core: 'elsewhere.db', workloads }),
    // It takes LambdaMOO's arguments, and renames the room in its copy of the world.
    moo: `#!/bin/sh\nsed 's/^Room$/Cellar/' "$1" > "$1.new"; mv "$1.new" "$1"; exec '${node}' '${script}' serve "$@"\n`,
  });
  chmodSync(join(dir, 'moo'), 0o755);
  const outputs = ['--json', 'out.json', '--svg', 'out.svg'];
  // Against LambdaMOO's own arithmetic, what a workload expects would not be checked.
  const peer = ['--peer', 'lambdamoo=./moo', '--as', 'toaststunt'];
  const { code, stdout } = await bench(dir, 'mine.json', '--world', MINIMAL, ...peer, ...outputs);
  t.equal(code, 1);
  t.match(stdout, 'FAILED differs on LambdaMOO: it gave {1, "Cellar"} where Stampede gave {1, "Room"}');
  t.match(stdout, 'FAILED unexpected on Stampede: it gave {1, 1}, not {1, 2}; in its setup, 1 / 0; gave {2, E_DIV');
  t.match(stdout, /FAILED endless on Stampede: the task was aborted: .*ran out of ticks/);
  const { version, suites } = figuresIn(dir);
  const timed = suites[0].workloads.filter(({ servers }) => servers[1].warmMs).map(({ name }) => name);
  t.same([version, timed, suites[0].servers[1].geometricMean.workloads], [1, ['agreed'], 1]);
  t.match(suites[0].workloads[4].servers, [{ result: '{1, 1}' }, { unsupported: true }]);
  t.match(readFileSync(join(dir, 'out.svg'), 'utf8'), 'mine, against LambdaMOO');
});

t.test('player commands, against a peer on a port', async (t) => {
  const dir = t.testdir();
  const port = await freePort();
  const peer = new ServerProcess(stampedeCommand('serve', '--mush', '-p', `${port}`), { log: join(dir, 'log') });
  t.teardown(() => peer.stop());
  (await peer.connect(port)).close();
  const choice = ['softcode-commands', '--only', 'look-say', '--connections', '3'];
  const { code, stdout } = await bench(dir, ...choice, '--peer', `${port}`, '--json', 'out.json');
  t.equal(code, 0, stdout);
  const [{ connections, servers }] = figuresIn(dir).suites[0].workloads;
  t.equal(connections, 3);
  t.match(servers[1], { result: /Here: Mixer3 and Mixer2/, commandsPerSecond: {}, p99Ms: {}, speedup: {} });
});

t.test('without a peer, the built-in workloads give what they expect, and it says how to add one', async (t) => {
  const { code, stdout } = await bench('.', 'language', 'softcode', '--compile');
  t.equal(code, 0, stdout);
  t.match(stdout, /\| stampede compile .*## softcode.*--peer toaststunt=/s);
});

t.test('a soak counts its commands and reads the heap', async (t) => {
  const dir = t.testdir();
  const { stdout } = await bench(dir, 'commands', '--soak', '1', '--connections', '4', '--json', 'out.json');
  t.match(stdout, /All [1-9][\d,]* commands were answered/);
  t.equal(figuresIn(dir).soaks[0].periods.filter(({ heapMb }) => heapMb > 1).length, 10);
});

t.test('the players of a soak can come by WebSocket', async (t) => {
  const { stdout } = await bench(t.testdir(), 'softcode-commands', '--soak', '1', '--connections', '4', '--websocket');
  t.match(stdout, /over WebSocket.*All [1-9][\d,]* commands were answered/s);
});

t.test('mistakes are explained', async (t) => {
  const mistakes = [
    [['nothing'], /nothing is neither a file nor one of .*language/],
    [['core'], /core runs on toastcore.db; say where that is with --world/],
    [['softcode', '--world', MINIMAL], /is not a world in the language of these workloads/],
    [['language', '--only', 'zzz'], /no workload matches/],
    [['language', '--peer', 'pennmush=1'], /which of these workloads PennMUSH is to run/],
    [['language', '--json', 'no/such/folder.json'], /cannot be written/],
    [['language', '--peer', 'x=echo bad flag {port}; exit 3'], /x: it ended \(exit code 3\) .* ends: bad flag/],
  ];
  for (const [words, message] of mistakes) t.match(await bench('.', ...words), { code: 1, stderr: message });
});

t.test('varied play is timed in three phases, and only if the servers print as much', async (t) => {
  const play = (line) => ({
    core: 'elsewhere.db',
    prepare: [10, ';#1.name = "Hall";'],
    commands: [line, ';return {n} + 1;'],
    done: ';notify(player, "@@ov" + "er@@");',
  });
  const dir = t.testdir({
    'same.json': JSON.stringify(play(';notify(player, #1.name);')),
    'other.json': JSON.stringify(play(';for letter in (#2.name) notify(player, letter); endfor')),
    moo: `#!/bin/sh\nsed 's/^Room$/Wine cellar/' "$1" > "$1.new"; mv "$1.new" "$1"; exec '${node}' '${script}' serve "$@"\n`,
  });
  chmodSync(join(dir, 'moo'), 0o755);
  const race = (...words) => bench(dir, ...words, '--world', MINIMAL, '--peer', 'lambdamoo=./moo');
  const [same, other] = await Promise.all([race('same.json', '--json', 'out.json'), race('other.json')]);
  t.match(same, { code: 0, stdout: /Pass 1, ms.*Early gain/ });
  const { speedup } = figuresIn(dir).suites[0].workloads[0].servers[1];
  t.same(Object.keys(speedup), ['first', 'early', 'warm']);
  t.match(other, { code: 1, stderr: /LambdaMOO: in pass 1 it printed \d+ lines where Stampede printed/ });
});
