/** Puts a world in the forms that the servers need, and times its compilation. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isCompiledFolder } from '../runtime/host/compiled-folder.ts';
import { stampede } from './contestants.ts';
import { BenchFailure } from './failure.ts';
import type { Fixture } from './plan.ts';
import { blaming, type RaceSettings } from './race.ts';
import { Racer, type Timing } from './racer.ts';
import { type Clock, type CompileResult, largest, summariseTimes } from './results.ts';
import { ServerProcess, stampedeCommand } from './server-process.ts';
import type { Suite } from './suite.ts';
import { cpuTimeMs, peakMemoryMb } from './usage.ts';

const POLL_MS = 10;

/** The world as a textdump or a flatfile, which is all that a peer reads. */
export function dumpOf(world: string, { language }: Suite, scratch: string): string {
  if (!statSync(world).isDirectory()) return world;
  const dump = join(scratch, 'exported.db');
  const format = language === 'moo' ? 'textdump' : 'flatfile';
  const [node, ...words] = stampedeCommand('export', world, '-o', dump, '--format', format);
  const { status, stderr } = spawnSync(node, words, { encoding: 'utf8' });
  if (status !== 0) throw new BenchFailure(`${world} cannot be written as a ${format} for the peers: ${stderr.trim()}`);
  return dump;
}

/** Compiles the world, as an operator would before serving it. */
export function compiledFolderOf(world: string, scratch: string, flags: readonly string[]): string {
  if (isCompiledFolder(world)) return world;
  const folder = join(scratch, 'compiled');
  const [node, ...words] = stampedeCommand('compile', ...flags, world, '-o', folder);
  const { status, stderr } = spawnSync(node, words, { encoding: 'utf8' });
  if (status !== 0) throw new BenchFailure(`${world} cannot be compiled: ${stderr.trim()}`);
  return folder;
}

/** Runs a command to its end. Its use of memory and CPU can only be read while it lives, so that is polled. */
async function measureCommand(
  command: readonly string[],
  log: string,
  core?: number,
): Promise<Timing & { readonly memoryMb?: number }> {
  const child = new ServerProcess(command, { log, core });
  let [cpuMs, memoryMb]: (number | undefined)[] = [];
  while ((await Promise.race([child.ended, sleep(POLL_MS)])) === undefined) {
    cpuMs = largest([cpuMs, cpuTimeMs(child.pid)]);
    memoryMb = largest([memoryMb, peakMemoryMb(child.pid)]);
  }
  const wallMs = performance.now() - child.startedAt;
  const ending = await child.stop();
  if (ending !== 'exit code 0') throw new BenchFailure(`it ended with ${ending}${child.lastWords()}`);
  return { wallMs, cpuMs, memoryMb };
}

export async function timeCompilation(
  { suite, flags }: Fixture,
  world: string,
  scratch: string,
  clock: Clock,
  { launches, core, patienceMs, firstPort: port, onProgress }: RaceSettings,
): Promise<CompileResult> {
  const compilations = [];
  const startUps = [];
  for (let launch = 0; launch < launches; launch++) {
    onProgress(`${suite.name}, launch ${launch + 1} of ${launches}: compiling`);
    const dir = join(scratch, `compile-${launch}`);
    const folder = join(dir, 'compiled');
    mkdirSync(dir);
    const command = stampedeCommand('compile', ...flags, world, '-o', folder);
    compilations.push(await blaming('stampede compile', () => measureCommand(command, join(dir, 'compile.log'), core)));
    const racer = new Racer(stampede, suite, { dir, world: folder, port, core, patienceMs });
    await blaming('the compiled folder', () => racer.start()).finally(() => racer.stop());
    if (racer.startUp) startUps.push(racer.startUp);
  }
  return {
    compileMs: summariseTimes(compilations, clock),
    peakMemoryMb: largest(compilations.map(({ memoryMb }) => memoryMb)),
    startUpMs: summariseTimes(startUps, clock),
    startUpMemoryMb: largest(startUps.map(({ memoryMb }) => memoryMb)),
  };
}
