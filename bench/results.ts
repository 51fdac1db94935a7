/** The figures of a race, in the form that `--json` writes. */
import type { Run } from './heat.ts';
import type { Entry, Laps } from './race.ts';
import type { Timing } from './racer.ts';
import { geometricMean, type Summary, summarise } from './statistics.ts';
import { isCrowd, type Language, type Suite } from './suite.ts';

export const RESULTS_VERSION = 1;
export type Clock = 'wall' | 'cpu';

/** How many times faster Stampede was than a peer. */
export interface Speedup {
  readonly first?: number;
  /** Only for varied play: passes 2 to 10. */
  readonly early?: number;
  readonly warm?: number;
}

/** One server on one workload. It has times only if every result was right. */
export interface Figures {
  readonly server: string;
  readonly unsupported?: true;
  readonly failure?: string;
  /** Of the first run. */
  readonly result?: string;
  readonly firstMs?: Summary;
  readonly earlyMs?: Summary;
  readonly warmMs?: Summary;
  readonly commandsPerSecond?: Summary;
  readonly p99Ms?: Summary;
  readonly speedup?: Speedup;
}

export interface WorkloadResult {
  readonly name: string;
  /** Only for player commands. */
  readonly connections?: number;
  readonly servers: Figures[];
}

export interface ServerResult {
  readonly server: string;
  readonly pinned: boolean;
  readonly startUpMs?: Summary;
  readonly startUpMemoryMb?: number;
  readonly peakMemoryMb?: number;
  readonly geometricMean?: Speedup & { readonly workloads: number };
}

export interface CompileResult {
  readonly compileMs?: Summary;
  readonly peakMemoryMb?: number;
  /** Of the compiled folder. */
  readonly startUpMs?: Summary;
  readonly startUpMemoryMb?: number;
}

export interface SuiteResult {
  readonly name: string;
  readonly language: Language;
  readonly world?: string;
  /** Stampede first. */
  readonly servers: ServerResult[];
  readonly workloads: WorkloadResult[];
  readonly compiled?: CompileResult;
}

export interface Circumstances {
  readonly version: typeof RESULTS_VERSION;
  readonly stampede: string;
  readonly node: string;
  readonly machine: string;
}

export interface Results extends Circumstances {
  readonly clock: Clock;
  readonly launches: number;
  readonly warmUps: number;
  readonly runs: number;
  readonly suites: SuiteResult[];
}

const known = (values: readonly (number | undefined)[]): number[] => values.filter((value) => value !== undefined);

const timeOf = (timing: Timing, clock: Clock): number | undefined => (clock === 'cpu' ? timing.cpuMs : timing.wallMs);

export const summariseTimes = (timings: readonly Timing[], clock: Clock): Summary | undefined =>
  summarise(known(timings.map((timing) => timeOf(timing, clock))));

export const largest = (values: readonly (number | undefined)[]): number | undefined =>
  Math.max(0, ...known(values)) || undefined;

const ratio = (theirs?: Summary, ours?: Summary): number | undefined => theirs && ours && theirs.median / ours.median;

function figuresOf(server: string, { first, early = [], warm, unsupported, failure }: Laps, clock: Clock): Figures {
  if (unsupported || failure !== undefined) return { server, unsupported, failure };
  const rate = (run: Run): number | undefined => {
    const time = timeOf(run, clock);
    return run.commands && time && (run.commands / time) * 1000;
  };
  return {
    server,
    result: first[0]?.result,
    firstMs: summariseTimes(first, clock),
    earlyMs: summariseTimes(early, clock),
    warmMs: summariseTimes(warm, clock),
    commandsPerSecond: summarise(known(warm.map(rate))),
    p99Ms: summarise(known(warm.map(({ p99Ms }) => p99Ms))),
  };
}

function compared([ours, ...peers]: Figures[]): Figures[] {
  const withSpeedup = (peer: Figures): Figures => {
    const speedup = {
      first: ratio(peer.firstMs, ours.firstMs),
      early: ratio(peer.earlyMs, ours.earlyMs),
      warm: ratio(peer.warmMs, ours.warmMs),
    };
    return speedup.warm === undefined ? peer : { ...peer, speedup };
  };
  return [ours, ...peers.map(withSpeedup)];
}

function meanSpeedup(figures: Figures[]): ServerResult['geometricMean'] {
  const warm = known(figures.map(({ speedup }) => speedup?.warm));
  const first = known(figures.map(({ speedup }) => speedup?.first));
  return warm.length > 0
    ? { first: geometricMean(first), warm: geometricMean(warm), workloads: warm.length }
    : undefined;
}

export function resultOf(suite: Suite, entries: readonly Entry[], clock: Clock, pins: boolean): SuiteResult {
  const workloads = suite.workloads.map((workload) => ({
    name: workload.name,
    connections: isCrowd(workload) ? workload.connections : undefined,
    servers: compared(
      entries.map(({ contestant, laps }) => figuresOf(contestant.name, laps.get(workload) as Laps, clock)),
    ),
  }));
  const servers = entries.map(({ contestant, startUps, peaksMb }, index) => ({
    server: contestant.name,
    pinned: pins && !('port' in contestant),
    startUpMs: summariseTimes(startUps, clock),
    startUpMemoryMb: largest(startUps.map(({ memoryMb }) => memoryMb)),
    peakMemoryMb: largest(peaksMb),
    geometricMean: meanSpeedup(workloads.map(({ servers }) => servers[index])),
  }));
  return { name: suite.name, language: suite.language, servers, workloads };
}

export function failuresOf({ workloads }: SuiteResult): string[] {
  return workloads.flatMap(({ name, servers }) =>
    servers.flatMap(({ server, failure }) => (failure === undefined ? [] : [`${name} on ${server}: ${failure}`])),
  );
}
