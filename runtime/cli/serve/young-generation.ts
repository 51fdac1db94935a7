/**
 * From Node 24, V8 lets its space for new objects grow to 64 MB and more, which is half as much again as a whole core
 * takes. That cannot be limited once Node has started, but its growth can be stopped.
 */
import { performance } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const MOST_BYTES = 16 * 2 ** 20;
const LOOK_GAP_MS = 20;
const IS_CHOSEN = /semi[-_]space/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
const IS_NEEDED = Number.parseInt(process.versions.node, 10) >= 24 && !IS_CHOSEN;

let nextLook = 0;
let mayGrow = true;

/** Call it often. V8 shrinks the space when the world is idle, and it may then grow again. */
export function boundYoungGeneration(): void {
  if (!IS_NEEDED || performance.now() < nextLook) return;
  nextLook = performance.now() + LOOK_GAP_MS;
  const size = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_size ?? 0;
  if (mayGrow === size < MOST_BYTES) return;
  mayGrow = size < MOST_BYTES;
  setFlagsFromString(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`);
}
