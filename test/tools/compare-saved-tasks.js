// Hands waiting tasks back and forth between Stampede and ToastStunt in textdumps, and prints those that end differently.
// usage: node --import tsx test/tools/compare-saved-tasks.js --peer PATH_OF_MOO --port PORT [--from SEED] [--count N] [--legs N]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { STAMPEDE } from '../harness/command.js';
import { relay, waitingPrograms } from '../runtime/moo/saved-tasks/relay.js';
import { hasResult, SCENARIOS } from '../runtime/moo/saved-tasks/scenarios.js';

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { peer: text, port: text, from: text, count: text, legs: text } });
const folder = mkdtempSync(join(tmpdir(), 'saved-tasks-'));
let failures = 0;

const server =
  (program, ...words) =>
  async (input, output) => {
    const options = ['-O', '-4', '127.0.0.1', '--no-ipv6', '-p', flags.port];
    const child = spawn(program, [...words, ...options, input, output], { stdio: ['ignore', 'ignore', 'pipe'] });
    const closed = once(child, 'close');
    await new Promise((resolve, reject) => {
      closed.then(() => reject(new Error(`${program} refused ${input}`)));
      createInterface(child.stderr).on('line', (line) => {
        if (line.includes('LISTEN')) resolve();
        if (/\*\*\* (?!TLS)/.test(line)) console.log(line);
        if (/cannot be resumed|INTERNAL/.test(line)) failures++;
      });
    });
    const stop = async () => {
      child.kill('SIGTERM');
      await closed;
    };
    return { port: Number(flags.port), stop };
  };
const ours = server(process.execPath, STAMPEDE, 'serve');
const peer = server(flags.peer);
const route = (...servers) =>
  Array.from({ length: Number(flags.legs ?? 12) }, (_, leg) => servers[leg % servers.length]);
const ROUTES = { 'ours, ours': route(ours), 'ours, peer': route(ours, peer), 'peer, ours': route(peer, ours) };

const random = waitingPrograms(Number(flags.from ?? 1), Number(flags.count ?? 300));
const { results: expected } = await relay(random, [peer], folder);
for (const [name, servers] of Object.entries(ROUTES)) {
  const fits = (scenario) => (scenario.home ? !servers.includes(peer) : servers[0] === ours || !scenario.ours);
  const programs = [...random, ...SCENARIOS.filter(fits)];
  const { results, saved } = await relay(programs, servers, folder);
  const wrong = [...programs.entries()].filter(([i, program]) =>
    i < random.length ? results[i] !== expected[i] : !hasResult(results[i], program),
  );
  for (const [i, program] of wrong) {
    const wanted = expected[i] ?? program.expected;
    const start = Math.max([...wanted].findIndex((character, position) => character !== results[i][position]) - 100, 0);
    console.log(
      `${program.name}\n  got    ${results[i].slice(start, start + 260)}\n  wanted ${wanted.slice(start, start + 260)}`,
    );
  }
  console.log(`${name}: ${programs.length - wrong.length} passed, ${wrong.length} failed, ${saved} tasks saved`);
  failures += wrong.length;
}
rmSync(folder, { recursive: true });
process.exit(failures > 0 ? 1 : 0);
