import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, dirname } from 'node:path';
import type { Contestant } from '../../../bench/contestants.ts';
import { BenchFailure } from '../../../bench/failure.ts';
import { reserveCore } from '../../../bench/pinning.ts';
import { type Fixture, plan } from '../../../bench/plan.ts';
import { type RaceSettings, race } from '../../../bench/race.ts';
import { chartOf } from '../../../bench/report/chart.ts';
import { methodOf, soakReport, suiteReport } from '../../../bench/report/tables.ts';
import {
  type Circumstances,
  failuresOf,
  RESULTS_VERSION,
  type Results,
  resultOf,
  type SuiteResult,
} from '../../../bench/results.ts';
import { scratchFolder } from '../../../bench/scratch.ts';
import { soak } from '../../../bench/soak.ts';
import { isCrowd, isPlay } from '../../../bench/suite.ts';
import { compiledFolderOf, dumpOf, timeCompilation } from '../../../bench/worlds.ts';
import { CommandError } from '../../host/command-error.ts';
import { checkHoldsNoWorld } from '../../host/overwriting.ts';
import { VERSION } from '../../host/version.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import type { BenchFlags } from './options.ts';

const HOW_TO_ADD_A_PEER = [
  "These are Stampede's figures alone. To race another server, name its program, its port or its command:",
  '  stampede bench --peer toaststunt=/path/to/moo',
  '  stampede bench --peer pennmush=4201',
  "  stampede bench --peer 'mine=/path/to/server {world} {output} {port}'",
];

function showProgress(what: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${what.slice(0, process.stderr.columns - 1)}\x1b[K`);
}

function print(lines: readonly string[]): void {
  showProgress('');
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Before the race, so that minutes of it are not lost. */
async function checkWritable(path: string): Promise<void> {
  await checkHoldsNoWorld(path, 'the figures');
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw new CommandError(`${path} cannot be written: ${(error as Error).message}`);
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new CommandError(`${path} is a folder`);
}

async function runFixture(fixture: Fixture, flags: BenchFlags, settings: RaceSettings): Promise<SuiteResult> {
  const { suite, contestants } = fixture;
  const { world } = suite;
  const scratch = scratchFolder();
  const readsDump = (contestant: Contestant): boolean => 'readsDump' in contestant && contestant.readsDump;
  const dump = world !== undefined && contestants.some(readsDump) ? dumpOf(world, suite, scratch) : world;
  const ours =
    world !== undefined && suite.workloads.some(isPlay) ? compiledFolderOf(world, scratch, fixture.flags) : world;
  const entries = await race(suite, contestants, (each) => (readsDump(each) ? dump : ours), scratch, settings);
  const compiles = flags.compile && world !== undefined;
  return {
    ...resultOf(suite, entries, flags.clock, settings.core !== undefined),
    world: world && basename(world),
    compiled: compiles ? await timeCompilation(fixture, world, scratch, flags.clock, settings) : undefined,
  };
}

function writeJson(path: string | undefined, figures: object): void {
  if (path !== undefined) writeFileSync(path, `${JSON.stringify(figures, null, 2)}\n`);
}

function circumstances(): Circumstances {
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${cpus().length} cores, ${process.platform}`;
  return { version: RESULTS_VERSION, stampede: VERSION, node: process.versions.node, machine };
}

async function raceAll(fixtures: Fixture[], flags: BenchFlags, settings: RaceSettings): Promise<void> {
  const { launches, warmUps, runs } = settings;
  const results: Results = { ...circumstances(), clock: flags.clock, launches, warmUps, runs, suites: [] };
  for (const fixture of fixtures) {
    const result = await runFixture(fixture, flags, settings);
    results.suites.push(result);
    print(suiteReport(result));
    if (failuresOf(result).length > 0) process.exitCode = 1;
  }
  print([...methodOf(results), ...(flags.peer ? [] : ['', ...HOW_TO_ADD_A_PEER])]);
  writeJson(flags.json, results);
  if (flags.svg !== undefined) writeFileSync(flags.svg, chartOf(results));
}

/** Soaks the first workload of each file. */
async function soakAll(fixtures: Fixture[], seconds: number, flags: BenchFlags, settings: RaceSettings): Promise<void> {
  const soaks = [];
  const manner = { seconds, overWebSocket: flags.websocket ?? false };
  for (const { suite } of fixtures) {
    const result = await soak(suite, suite.workloads.filter(isCrowd)[0], manner, scratchFolder(), settings);
    soaks.push(result);
    print(soakReport(result));
    if (!result.isFlat) process.exitCode = 1;
  }
  writeJson(flags.json, { ...circumstances(), soaks });
}

export async function bench(names: string[], flags: BenchFlags): Promise<void> {
  // Exiting is what stops the servers and removes their folders.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => process.exit(130));
  // A reader that leaves early, as `head` does, must not cost the files.
  process.stdout.on('error', () => {});
  for (const path of [flags.json, flags.svg]) if (path !== undefined) await checkWritable(path);
  if (flags.websocket && flags.soak === undefined) throw new CommandError('--websocket needs --soak');
  try {
    const fixtures = plan(names, {
      ...flags,
      worldLanguage: flags.world && mushKindOf(flags.world) ? 'softcode' : 'moo',
    });
    const core = flags.pin ? reserveCore() : undefined;
    const { warmUps, runs, port: firstPort, timeout } = flags;
    // A peer on a port cannot be started afresh.
    const launches = fixtures.some(({ contestants }) => contestants.some((each) => 'port' in each))
      ? 1
      : flags.launches;
    const settings = { launches, warmUps, runs, firstPort, core, patienceMs: timeout * 1000, onProgress: showProgress };
    if (flags.soak === undefined) await raceAll(fixtures, flags, settings);
    else await soakAll(fixtures, flags.soak, flags, settings);
  } catch (error) {
    showProgress('');
    throw error instanceof BenchFailure ? new CommandError(error.message) : error;
  }
}
