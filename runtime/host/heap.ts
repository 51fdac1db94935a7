/** Watches V8's heap, because a process that fills it is ended on the spot. */
import { performance } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { LEAST_OLD_BYTES, oldGenerationBytes } from './heap-limit.ts';
import { forgetTexts } from './text/code-points.ts';

/** From this share of the room, only wizards' code may keep more. */
export const SHORT_SHARE = 0.65;
/** From this share, nobody's may. It is under the four fifths at which V8 starts to give up. */
export const FULL_SHARE = 0.75;
/** Where the world alone is past that, running code may still add this share. */
const TOLERATED_SHARE = 0.02;

/** Nothing fills fresh memory faster, so the heap need not be read again until it could have filled. */
const MOST_BYTES_PER_MS = 8 * 2 ** 20;
const LEAST_READING_GAP_MS = 0.25;
/** Collections that only look for freed memory leave this many times their own length between them. */
const REST_FACTOR = 10;

let collectGarbage: (() => void) | undefined;

/**
 * Small young values have a space of their own, and most are garbage. Newer versions of Node let that space grow past
 * this size, and all that is in it may move to the old generation at once, so the excess counts.
 */
const UNCOUNTED_YOUNG_BYTES = Math.max(LEAST_OLD_BYTES / 8, 2 ** 23);

function usedBytes(): number {
  let used = 0;
  for (const { space_name: name, space_used_size: size } of getHeapSpaceStatistics())
    used += name === 'new_space' ? Math.max(size - UNCOUNTED_YOUNG_BYTES, 0) : size;
  return used;
}

class Heap {
  /** Whether the last look found much in use. */
  isShort = false;
  /** What was free at the last reading. */
  spare = LEAST_OLD_BYTES + 0.5;
  /** The bytes in use when last measured. Garbage is among them only if they are few. */
  private live = 0.5;
  /** The least that has been in use since code was last stopped. Running code is not to blame for it. */
  private baseline = 0.5;
  /** The use at which garbage must be collected, to learn how much is left. */
  private collectAt = LEAST_OLD_BYTES * SHORT_SHARE;
  /** Whether the next look on behalf of running code must measure, whatever is in use. */
  private isInDoubt = false;
  private nextReading = 0.5;
  private restsUntil = 0.5;
  private readonly forgetters = [forgetTexts];

  /** `forget` must let go of whatever values a shortcut keeps alive, so that they are not counted as the world's. */
  beforeCollecting(forget: () => void): void {
    this.forgetters.push(forget);
  }

  /**
   * The bytes that long-lived values can take. Learning that exactly can be slow, so a lower bound is given
   * while `needed` is far below it.
   */
  roomFor(needed: number): number {
    return needed < LEAST_OLD_BYTES / 2 ? LEAST_OLD_BYTES : oldGenerationBytes();
  }

  /**
   * Whether the code that is running has filled the heap, or would with the bytes that it `wants`, and so must be
   * stopped. Cheap; `now` is fresh.
   */
  isOverrun(now: number, wants = 0): boolean {
    if (!this.isInDoubt && !this.isCollectionDue(now, wants)) return false;
    this.measure(wants);
    this.isInDoubt = this.isTooMuch(this.live + wants);
    if (!this.isInDoubt) return false;
    // What the stopped code held is about to be garbage.
    this.baseline = this.live;
    this.restsUntil = 0;
    return true;
  }

  /** The bytes in use, where that is enough to matter, and otherwise 0. */
  liveBytes(): number {
    const now = performance.now();
    if ((this.isShort && now >= this.restsUntil) || this.isCollectionDue(now, 0)) {
      this.measure(0);
      this.isInDoubt = this.isTooMuch(this.live);
    }
    return this.isShort ? this.live : 0;
  }

  private isTooMuch(bytes: number): boolean {
    const room = this.roomFor(bytes);
    return bytes >= room * FULL_SHARE && bytes >= this.baseline + room * TOLERATED_SHARE;
  }

  private isCollectionDue(now: number, wants: number): boolean {
    this.nextReading -= wants / MOST_BYTES_PER_MS;
    if (now < this.nextReading) return false;
    const used = usedBytes();
    const margin = this.collectAt - used - wants;
    this.nextReading = now + Math.max(margin / MOST_BYTES_PER_MS, LEAST_READING_GAP_MS);
    this.spare = this.roomFor(used) - used;
    return margin <= 0 && (used >= this.collectAt || this.isTooMuch(used + wants));
  }

  private measure(wants: number): void {
    let used = usedBytes();
    const room = this.roomFor(used + wants);
    if (used + wants >= room * SHORT_SHARE) {
      this.collect();
      used = usedBytes();
    }
    this.isShort = used >= room * SHORT_SHARE;
    this.live = used;
    this.baseline = Math.min(this.baseline, used);
    this.spare = room - used;
    this.collectAt = Math.max(room * SHORT_SHARE, used + this.spare / 5);
    this.nextReading = 0;
  }

  private collect(): void {
    if (collectGarbage === undefined) setFlagsFromString('--expose-gc');
    collectGarbage ??= runInNewContext('gc') as () => void;
    for (const forget of this.forgetters) forget();
    const started = performance.now();
    collectGarbage();
    this.restsUntil = started + (performance.now() - started) * REST_FACTOR;
  }
}

export const heap = new Heap();
