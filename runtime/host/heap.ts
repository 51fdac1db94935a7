/** Watches V8's heap, because a process that fills it is ended on the spot. */
import { performance } from 'node:perf_hooks';
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** From this share of the room, only wizards' code may keep more. */
export const SHORT_SHARE = 0.65;
/** From this share, nobody's may. It is under the four fifths at which V8 starts to give up. */
export const FULL_SHARE = 0.75;

/** `heap_size_limit` includes three halves of the young generation, which is at least this large. */
const LEAST_YOUNG_BYTES = 32 * 2 ** 20;
const READING_GAP_MS = 1;
/** Collections that only look for freed memory leave this many times their own length between them. */
const REST_FACTOR = 10;

let collectGarbage: (() => void) | undefined;

function youngSpace(): { space_size: number; space_used_size: number } {
  const space = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  return space ?? { space_size: 0, space_used_size: 0 };
}

class Heap {
  /** Whether the last look found much in use. */
  isShort = false;
  /** The bytes that the last collection left, or 0 once it is certain that they are few. */
  private live = 0.5;
  /** The use at which garbage must be collected, to learn how much is left. */
  private collectAt = 0.5;
  private nextReading = 0.5;
  private restsUntil = 0.5;

  /** The bytes that long-lived values can take. */
  get room(): number {
    return getHeapStatistics().heap_size_limit - 1.5 * Math.max(youngSpace().space_size, LEAST_YOUNG_BYTES);
  }

  /** Whether the code that is running has just filled the heap, and so must be stopped. Cheap; `now` is fresh. */
  isOverrun(now: number): boolean {
    if (now < this.nextReading) return false;
    this.nextReading = now + READING_GAP_MS;
    if (getHeapStatistics().used_heap_size < this.collectAt) return false;
    const { live: before, room } = this;
    this.measure();
    if (this.live < room * FULL_SHARE || this.live < before + room / 50) return false;
    // What the stopped code held is about to be garbage.
    this.restsUntil = 0;
    return true;
  }

  /** The bytes in use, where that is enough to matter, and otherwise 0. */
  liveBytes(): number {
    const now = performance.now();
    if (this.isShort && now >= this.restsUntil) this.measure();
    else this.isOverrun(now);
    return this.isShort ? this.live : 0;
  }

  private measure(): void {
    const { room } = this;
    const used = (): number => getHeapStatistics().used_heap_size - youngSpace().space_used_size;
    if (used() >= room * SHORT_SHARE) {
      if (collectGarbage === undefined) setFlagsFromString('--expose-gc');
      collectGarbage ??= runInNewContext('gc') as () => void;
      const started = performance.now();
      collectGarbage();
      this.restsUntil = started + (performance.now() - started) * REST_FACTOR;
    }
    const left = used();
    this.isShort = left >= room * SHORT_SHARE;
    this.live = this.isShort ? left : 0;
    this.collectAt = Math.max(room * SHORT_SHARE, left + (room - left) / 5);
  }
}

export const heap = new Heap();
