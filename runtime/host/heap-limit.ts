/**
 * The limit of V8's old generation, at which the process is ended. V8 reports only its sum with the young
 * generation's, whose size depends on the version of Node and on the machine.
 */
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

const MEGABYTE = 2 ** 20;
/** No version of Node makes the young generation larger unless it is told to. */
const MOST_YOUNG_BYTES = 192 * MEGABYTE;
/** The young generation is two halves, and as much again as one of them for large values. */
const SEMI_SPACES = 3;
/** When V8 divides `--max-heap-size`, the old generation gets at least this share. */
const LEAST_OLD_SHARE = 0.84;
const LONGEST_WAIT_MS = 5000;

/** The value of the last flag of that name. The command line overrides `NODE_OPTIONS`. */
function flagValue(name: string): number {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ').replaceAll('_', '-');
  return Number([...flags.matchAll(new RegExp(`(?:^|[\\s"])--?${name}[= ]"?([\\d.]+)`, 'g'))].at(-1)?.[1] ?? 0);
}

function limitByFlags(total: number): number | undefined {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const percentage = flagValue('max-old-space-size-percentage');
  const megabytes = Math.floor((memory / MEGABYTE) * (percentage / 100)) || flagValue('max-old-space-size');
  // A program that embeds a world may have changed `NODE_OPTIONS` for its children.
  if (megabytes > 0 && megabytes * MEGABYTE < total) return megabytes * MEGABYTE;
  const semiSpace = flagValue('max-semi-space-size') * MEGABYTE;
  const young = SEMI_SPACES * 2 ** Math.ceil(Math.log2(semiSpace));
  if (semiSpace > 0 && young < total) return total - young;
  return flagValue('max-heap-size') > 0 ? total * LEAST_OLD_SHARE : undefined;
}

const REPORT_YOUNG_SIZE = `
  const { workerData, resourceLimits } = require('node:worker_threads');
  Atomics.store(workerData, 0, Math.ceil(resourceLimits.maxYoungGenerationSizeMb));
  Atomics.notify(workerData, 0);`;

/** Node tells only a worker thread what sizes V8 chooses on this machine. Gives 0 if none can be started. */
function askYoungBytes(): number {
  const threads: typeof import('node:worker_threads') = createRequire(import.meta.url)('node:worker_threads');
  if (!threads.isMainThread) return (threads.resourceLimits.maxYoungGenerationSizeMb ?? 0) * MEGABYTE;
  const answer = new Int32Array(new SharedArrayBuffer(4));
  try {
    const worker = new threads.Worker(REPORT_YOUNG_SIZE, { eval: true, workerData: answer, execArgv: [], env: {} });
    worker.on('error', () => {}).unref();
  } catch {
    return 0;
  }
  Atomics.wait(answer, 0, 0, LONGEST_WAIT_MS);
  return answer[0] * MEGABYTE;
}

const total = getHeapStatistics().heap_size_limit;
let known = limitByFlags(total);

/** The limit is at least this, which is known without starting a thread. */
export const LEAST_OLD_BYTES = known ?? Math.max(total - MOST_YOUNG_BYTES, total / 4);

/** The limit. The first call may take some tens of milliseconds. */
export function oldGenerationBytes(): number {
  if (known === undefined) {
    const young = askYoungBytes();
    known = young > 0 && young < total ? total - young : LEAST_OLD_BYTES;
  }
  return known;
}
