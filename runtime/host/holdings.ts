import { FULL_SHARE, heap, SHORT_SHARE } from './heap.ts';
import { LEAST_OLD_BYTES } from './heap-limit.ts';

const MEGABYTE = 2 ** 20;
/** So much may be kept between two looks at the heap. */
const REVIEW_BYTES = 64 * 1024;
/** What something of unknown size, such as a waiting task, counts towards the next look. */
const UNKNOWN_BYTES = 2048;
/** A saved world must stay small enough to be read again, unless it was that large to begin with. */
const LARGEST_FILE_BYTES = 2 ** 31;
/** Censuses that only look for freed room leave this many times their own length between them. */
const REST_FACTOR = 20;

const Level = { AMPLE: 0, SHORT: 1, FULL: 2 } as const;
const ADVICE = 'Free some, or restart with a larger --max-old-space-size.';

const levelOf = (share: number): number => (share >= FULL_SHARE ? 2 : share >= SHORT_SHARE ? 1 : 0);
const megabytes = (bytes: number): number => Math.ceil(bytes / MEGABYTE);
const usage = (used: number, room: number): string => `${megabytes(used)} of ${megabytes(room)} MB are in use`;

/**
 * Decides whether a world may keep more. Two things can run out: the heap, and the room that the world would need
 * once saved and loaded again, when values that now share their memory no longer do.
 */
export class Holdings {
  private level: number = Level.AMPLE;
  private sinceReview = 0;
  /** As of the last census. */
  private stored = 0;
  /** What may be claimed before the next census. Removals can go unreported, so only a census refuses anything. */
  private credit = LEAST_OLD_BYTES / 16 + 0.5;
  private restsUntil = 0;
  private hasWarned = false;
  private firstCensus: number | undefined = undefined;

  /** `census` adds up the bytes of all that is stored, shared values as often as they occur. */
  constructor(
    private readonly census: () => number,
    private readonly log: (line: string) => void,
  ) {}

  /** The most that `census` should ever come to. */
  private get room(): number {
    const largest = Math.max(LARGEST_FILE_BYTES, 2 * (this.firstCensus ?? 0));
    return Math.min(heap.roomFor(largest / 2), largest);
  }

  /** The bytes that can be saved besides what is stored. */
  get roomLeft(): number {
    return Math.max(this.room - this.stored, this.room * (1 - FULL_SHARE));
  }

  /** Whether `bytes` more may be stored; if so, counts them. Less always may. */
  claim(bytes: number, isPrivileged: boolean): boolean {
    if (bytes > 0 && !this.allows(bytes, bytes, isPrivileged)) return false;
    this.credit -= bytes;
    return true;
  }

  /** Whether one more thing that is not stored for good, such as a waiting task, may be kept. */
  admits(isPrivileged: boolean): boolean {
    return this.allows(0, UNKNOWN_BYTES, isPrivileged);
  }

  private allows(bytes: number, weight: number, isPrivileged: boolean): boolean {
    if (this.level === Level.AMPLE && !heap.isShort && weight < REVIEW_BYTES - this.sinceReview) {
      this.sinceReview += weight;
      return true;
    }
    this.sinceReview = 0;
    return this.review(bytes) <= (isPrivileged ? Level.SHORT : Level.AMPLE);
  }

  /** Gives the level that `bytes` more would lead to. */
  private review(bytes: number): number {
    const live = heap.liveBytes();
    const isAmple = this.level === Level.AMPLE;
    if (live === 0 && isAmple && bytes < this.credit) return Level.AMPLE;
    if (this.credit < 0 || (Date.now() >= this.restsUntil && (!isAmple || bytes >= this.credit))) this.count();
    const { room, stored } = this;
    const level = levelOf(Math.max(live / heap.roomFor(live), stored / room));
    if (level !== this.level) this.report(level, live);
    const next = levelOf((stored + bytes) / room);
    if (next > level && !this.hasWarned) {
      this.hasWarned = true;
      this.log(`*** MEMORY: ${usage(stored, room)}, and a task wants to store ${megabytes(bytes)} MB more. ${ADVICE}`);
    }
    return Math.max(level, next);
  }

  private count(): void {
    const started = Date.now();
    this.stored = this.census();
    this.firstCensus ??= this.stored;
    this.credit = Math.max(this.room * SHORT_SHARE - this.stored, this.room / 50);
    this.restsUntil = started + (Date.now() - started) * REST_FACTOR;
  }

  private report(level: number, live: number): void {
    this.level = level;
    this.hasWarned = false;
    const facts = live > this.stored ? usage(live, heap.roomFor(live)) : usage(this.stored, this.room);
    if (level === Level.AMPLE) this.log('MEMORY: There is room again.');
    else
      this.log(`*** MEMORY: ${facts}. ${level === Level.FULL ? 'Nobody' : 'Only wizards'} may store more. ${ADVICE}`);
  }
}
