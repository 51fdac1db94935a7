import { PASSES } from '../play.ts';
import { type Figures, failuresOf, type Results, type SuiteResult, type WorkloadResult } from '../results.ts';
import type { SoakResult } from '../soak.ts';
import { digits, table, times, withSpread } from './format.ts';

const megabytes = (size: number | undefined): string => (size === undefined ? '' : `${Math.round(size)}`);

const counted = (connections: number): string => `${connections} connection${connections === 1 ? '' : 's'}`;

function warmTime({ failure, unsupported, warmMs }: Figures): string {
  if (failure !== undefined) return 'FAILED';
  return unsupported ? 'unsupported' : withSpread(warmMs);
}

function workloadRows({ name, connections, servers }: WorkloadResult): string[][] {
  const label = connections === undefined ? name : `${name} (${counted(connections)})`;
  return servers.map((figures, index) => [
    index === 0 ? label : '',
    figures.server,
    withSpread(figures.firstMs),
    warmTime(figures),
    figures.commandsPerSecond ? digits(figures.commandsPerSecond.median) : '',
    withSpread(figures.p99Ms),
    times(figures.speedup?.first),
    times(figures.speedup?.warm),
  ]);
}

function workloadTable({ workloads, servers }: SuiteResult): string[] {
  const means = servers.flatMap(({ server, geometricMean: mean }) =>
    mean ? [[`Geometric mean of ${mean.workloads}`, server, '', '', '', '', times(mean.first), times(mean.warm)]] : [],
  );
  const heading = ['Workload', 'Server', 'First, ms', 'Warm, ms', 'Commands/s', 'p99, ms', 'First gain', 'Warm gain'];
  return table([heading, ...workloads.flatMap(workloadRows), ...means], 2);
}

function playTable({ servers }: WorkloadResult): string[] {
  const rows = servers.map(({ server, firstMs, earlyMs, warmMs, speedup }) => [
    server,
    ...[firstMs, earlyMs, warmMs].map(withSpread),
    ...[speedup?.first, speedup?.early, speedup?.warm].map(times),
  ]);
  const heading = [
    'Server',
    'Pass 1, ms',
    'Passes 2-10, ms',
    'Passes 46-60, ms',
    'First gain',
    'Early gain',
    'Warm gain',
  ];
  return table([heading, ...rows]);
}

function serverTable({ servers, compiled }: SuiteResult): string[] {
  const rows = servers.map(({ server, startUpMs, startUpMemoryMb, peakMemoryMb }) => [
    server,
    withSpread(startUpMs),
    megabytes(startUpMemoryMb),
    megabytes(peakMemoryMb),
  ]);
  if (compiled) {
    rows.push(['Stampede, compiled folder', withSpread(compiled.startUpMs), megabytes(compiled.startUpMemoryMb)]);
    rows.push(['stampede compile', '', '', megabytes(compiled.peakMemoryMb), withSpread(compiled.compileMs)]);
  }
  const heading = ['', 'Launch to login, ms', 'Memory then, MB', 'Peak memory, MB', 'Compiling, ms'];
  return table([heading, ...rows.filter((row) => row.slice(1).some(Boolean))]);
}

export function suiteReport(suite: SuiteResult): string[] {
  const unpinned = suite.servers.filter(({ pinned }) => !pinned).map(({ server }) => server);
  return [
    `## ${suite.name}${suite.world === undefined ? '' : `, on ${suite.world}`}`,
    '',
    ...(suite.workloads[0].servers[0].earlyMs ? playTable(suite.workloads[0]) : workloadTable(suite)),
    '',
    ...serverTable(suite),
    '',
    ...(unpinned.length > 0 ? [`Not pinned to a core, so less steady: ${unpinned.join(', ')}.`, ''] : []),
    ...failuresOf(suite).flatMap((failure) => [`FAILED ${failure}`, '']),
  ];
}

export function methodOf({ stampede, node, machine, clock, launches, warmUps, runs }: Results): string[] {
  return [
    `Stampede ${stampede} on Node ${node}; ${machine}.`,
    `Medians of ${clock === 'cpu' ? "the servers' CPU time" : 'wall time'}, ± half the interquartile range. ` +
      `Launches: ${launches}; in each, one first run, ${warmUps} uncounted and ${runs} warm, or ${PASSES} passes of play.`,
  ];
}

export function soakReport({ name, connections, periods, isFlat }: SoakResult): string[] {
  const rows = periods.map(({ seconds, commands, p99Ms, heapMb, memoryMb }) => [
    `${seconds}`,
    commands.toLocaleString('en'),
    p99Ms === undefined ? '' : digits(p99Ms),
    heapMb.toFixed(1),
    megabytes(memoryMb),
  ]);
  const total = periods.reduce((sum, { commands }) => sum + commands, 0).toLocaleString('en');
  return [
    `## ${name}, ${counted(connections)}`,
    '',
    ...table([['Until, s', 'Commands', 'p99, ms', 'Heap, MB', 'Memory, MB'], ...rows], 0),
    '',
    `All ${total} commands were answered. ${isFlat ? 'The heap is flat.' : 'FAILED: the heap grew.'}`,
    '',
  ];
}
