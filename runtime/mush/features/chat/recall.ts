import type { MushObject } from '../../world/object.ts';
import { seesAll } from '../../world/permissions.ts';
import { now } from '../../world/text.ts';

export interface Line {
  readonly text: string;
  readonly time: number;
  /** Set when only this object, and those who see all, may recall it. */
  readonly privateTo?: MushObject;
}

/** Sizes are counted as PennMUSH counts them, because `cbuffer()` shows them. */
const OVERHEAD = 20;
const BLOCK = 8192 + OVERHEAD;

const sizeOf = ({ text }: Line): number => text.length + 1 + OVERHEAD;

/** The last things said on a channel. */
export class Recall {
  readonly lines: Line[] = [];
  /** In bytes; 0 when the channel keeps nothing. */
  capacity = 0;
  private used = 0;

  get blocks(): number {
    return Math.floor(this.capacity / BLOCK);
  }

  resize(blocks: number): void {
    this.capacity = blocks * (this.capacity === 0 ? BLOCK : BLOCK + OVERHEAD);
    this.trim();
  }

  add(text: string, privateTo?: MushObject): void {
    const line = { text, time: now(), privateTo };
    if (sizeOf(line) > this.capacity) return;
    this.lines.push(line);
    this.used += sizeOf(line);
    this.trim();
  }

  /** How many lines are at most this many seconds old. */
  countWithin(seconds: number): number {
    return this.lines.filter(({ time }) => time >= now() - seconds).length;
  }

  /** The index of the first of the last `count` lines, unless `first`, which counts from 1, is given. */
  startOf(count: number, first = 0): number {
    return first > 0 ? first - 1 : Math.max(0, this.lines.length - count);
  }

  read(who: MushObject, start: number, count: number): Line[] {
    return this.lines
      .slice(start, start + count)
      .filter(({ privateTo }) => !privateTo || privateTo === who || seesAll(who));
  }

  private trim(): void {
    while (this.used > this.capacity) this.used -= sizeOf(this.lines.shift() as Line);
  }
}
