/** Keeps player commands coming for a long time, and checks that all are answered and that the heap stays flat. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stampede } from './contestants.ts';
import { Crowd } from './crowd.ts';
import { BenchFailure } from './failure.ts';
import { Heat } from './heat.ts';
import { blaming, prepare, type RaceSettings } from './race.ts';
import { Racer } from './racer.ts';
import { freePort, type ServerProcess } from './server-process.ts';
import { quantile } from './statistics.ts';
import type { CrowdWorkload, Suite } from './suite.ts';
import { residentMemoryMb } from './usage.ts';

export interface SoakPeriod {
  readonly seconds: number;
  readonly commands: number;
  readonly p99Ms?: number;
  /** After a full collection, with buffers. */
  readonly heapMb: number;
  readonly memoryMb?: number;
}

export interface SoakResult {
  readonly name: string;
  readonly connections: number;
  readonly periods: SoakPeriod[];
  readonly isFlat: boolean;
}

const PERIODS = 10;
/** Code is still being compiled and caches filled in these. */
const WARMING_PERIODS = 2;
/** The path goes by way of the package's root, because this code also runs from `dist`. */
const PROBE = new URL('../bench/heap-probe.js', import.meta.url);

/** Whether the later half of the heap sizes is no larger than the earlier, give or take 5% and a megabyte. */
export function isFlat(heapsMb: readonly number[]): boolean {
  const half = Math.floor(heapsMb.length / 2);
  return quantile(heapsMb.slice(-half), 0.5) <= quantile(heapsMb.slice(0, half), 0.5) * 1.05 + 1;
}

async function heapMb(server: ServerProcess, log: string, patienceMs: number): Promise<number> {
  writeFileSync(log, '');
  server.signal('SIGWINCH');
  for (const deadline = performance.now() + patienceMs; performance.now() < deadline; await sleep(10)) {
    const text = readFileSync(log, 'latin1');
    if (text.endsWith('\n')) return Number(text) / 2 ** 20;
  }
  throw new BenchFailure('it did not report its heap');
}

export async function soak(
  suite: Suite,
  workload: CrowdWorkload,
  { seconds, overWebSocket }: { seconds: number; overWebSocket: boolean },
  dir: string,
  { core, patienceMs, firstPort: port, onProgress }: RaceSettings,
): Promise<SoakResult> {
  const name = `${suite.name}: ${workload.name}${overWebSocket ? ', over WebSocket' : ''}`;
  const webPort = overWebSocket ? await freePort(port && port + 1) : undefined;
  const log = join(dir, 'heap.log');
  const env = { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${PROBE}`, STAMPEDE_HEAP_LOG: log };
  const racer = new Racer(stampede, suite, { dir, world: suite.world, port, webPort, core, patienceMs, env });
  const crowd = new Crowd(racer, workload);
  const periods: SoakPeriod[] = [];
  let latencies: number[] = [];
  let isOver = false;

  const watch = async (server: ServerProcess): Promise<void> => {
    const start = performance.now();
    while (periods.length < PERIODS && !isOver) {
      const due = (seconds * (periods.length + 1)) / PERIODS;
      onProgress(`${name}, ${Math.round(due - seconds / PERIODS)} of ${seconds} s`);
      await sleep(start + due * 1000 - performance.now(), undefined, { ref: false });
      const [commands, p99Ms] = [latencies.length, quantile(latencies, 0.99) || undefined];
      latencies = [];
      const memoryMb = residentMemoryMb(server.pid);
      periods.push({ seconds: due, commands, p99Ms, heapMb: await heapMb(server, log, patienceMs), memoryMb });
    }
  };

  try {
    await blaming(name, async () => {
      onProgress(`${name}, logging in`);
      await racer.start();
      await prepare(racer, suite);
      await new Heat(racer, workload).setUp();
      await crowd.gather(0);
      const playing = crowd.play(
        () => periods.length < PERIODS,
        (latency) => latencies.push(latency),
      );
      await Promise.all([playing, watch(racer.process as ServerProcess)]);
    });
  } finally {
    isOver = true;
    crowd.disperse();
    await racer.stop();
  }
  const heaps = periods.slice(WARMING_PERIODS).map(({ heapMb }) => heapMb);
  return { name, connections: workload.connections, periods, isFlat: isFlat(heaps) };
}
