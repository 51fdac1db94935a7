/**
 * From Node 24, V8 lets its space for new objects grow to 64 MB and more, which is half as much again as a whole core
 * takes. That cannot be limited once Node has started, but its growth can be stopped. A size that the operator has
 * chosen is left alone.
 */
import { performance } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const MOST_BYTES = 16 * 2 ** 20;
const LOOK_GAP_MS = 20;
const IS_CHOSEN = /semi[-_]space/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
const IS_NEEDED = Number.parseInt(process.versions.node, 10) >= 24 && !IS_CHOSEN;

let nextLook = 0;
let mayGrow = true;

const letGrow = (isAllowed: boolean): void => setFlagsFromString(`--semi-space-growth-factor=${isAllowed ? 2 : 1}`);

/** Keeps the space as small as it is now, on any version of Node. */
export function freezeYoungGeneration(): void {
  if (!IS_CHOSEN) letGrow(false);
}

/** Call it often. V8 shrinks the space when the world is idle, and it may then grow again. */
export function boundYoungGeneration(): void {
  if (!IS_NEEDED || performance.now() < nextLook) return;
  nextLook = performance.now() + LOOK_GAP_MS;
  const size = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_size ?? 0;
  if (mayGrow === size < MOST_BYTES) return;
  mayGrow = size < MOST_BYTES;
  letGrow(mayGrow);
}
