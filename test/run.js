/**
 * Runs test files, each in a process of its own, and prints only what failed or was skipped.
 * usage: node test/run.js [--jobs N] [FILE or FOLDER...]
 *
 * The `tap` command runs them too, but it hooks into every process that a test starts, which doubles the time.
 */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { FROM_SOURCES } from './harness/command.js';
import { verdictOf } from './harness/verdict.js';

const CACHE_FILLER = fileURLToPath(new URL('harness/typescript-hooks.js', import.meta.url));
/** Only a test that hangs takes this long, however busy the machine is. */
const TIMEOUT_SECONDS = 600;

// Tests also wait for servers and timers, so one job more than there are cores keeps them all at work.
const options = { jobs: { type: 'string', short: 'j', default: String(availableParallelism() + 1) } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

function testsIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.test.js'));
  return names.sort().map((name) => join(path, name));
}

async function run(file) {
  const env = { TAP_TIMEOUT: TIMEOUT_SECONDS, NODE_COMPILE_CACHE: resolve('.tap/bytecode'), ...process.env };
  // No test needs the machine's own certificates, and Node 20 reads them at every start.
  delete env.NODE_EXTRA_CA_CERTS;
  const settings = { env, stdio: ['ignore', 'pipe', 'pipe'], timeout: (TIMEOUT_SECONDS + 30) * 1000 };
  const child = spawn(process.execPath, [...FROM_SOURCES, file], { ...settings, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  // A server that a failed test has left behind would hold the pipes open.
  child.on('exit', () => setTimeout(() => child.stdout.destroy() && child.stderr.destroy(), 30_000).unref());
  const [code, signal] = await once(child, 'close');
  return verdictOf({ ...output, status: code ?? signal });
}

const waiting = (positionals.length > 0 ? positionals : ['test']).flatMap(testsIn);
if (waiting.length === 0 || !(Number(values.jobs) >= 1)) {
  console.error('usage: node test/run.js [--jobs N] [FILE or FOLDER...], with at least one job and one *.test.js');
  process.exit(2);
}
const totals = { passed: 0, failed: 0, skipped: 0 };
const failedFiles = [];

async function work() {
  for (let file = waiting.shift(); file !== undefined; file = waiting.shift()) {
    const start = performance.now();
    const verdict = await run(file);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log([`${verdict.failed > 0 ? 'FAIL' : 'pass'} ${file} (${seconds} s)`, ...verdict.details].join('\n'));
    for (const name of Object.keys(totals)) totals[name] += verdict[name];
    if (verdict.failed > 0) failedFiles.push(file);
  }
}

execFileSync(process.execPath, [CACHE_FILLER], { stdio: 'inherit' });
await Promise.all(Array.from({ length: Number(values.jobs) }, work));
for (const file of failedFiles) console.log(`Failed: ${file}`);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
