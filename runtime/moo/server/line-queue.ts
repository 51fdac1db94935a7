import { noteWork } from '../values/index.ts';

/** `quoted` starts with the prefix that keeps a line in band. */
export type LineKind = 'plain' | 'out-of-band' | 'quoted';

export class Line {
  next: Line | null = null;

  constructor(
    readonly text: string,
    readonly kind: LineKind,
  ) {}
}

/** What a queued line costs beyond its text, so that a flood of empty ones is also held back. */
const LINE_OVERHEAD = 16;

/** Input that has arrived and not yet been acted on. */
export class LineQueue {
  count = 0;
  bytes = 0;
  outOfBandCount = 0;
  private first: Line | null = null;
  private last: Line | null = null;

  get weight(): number {
    return this.bytes + this.count * LINE_OVERHEAD;
  }

  add(line: Line, atFront: boolean): void {
    if (this.last === null) {
      this.first = this.last = line;
    } else if (atFront) {
      line.next = this.first;
      this.first = line;
    } else {
      this.last.next = line;
      this.last = line;
    }
    this.tally(line, 1);
  }

  /** Removes the first line; or the first that is out of band, or that is not. */
  take(outOfBand?: boolean): Line | null {
    if (outOfBand && this.outOfBandCount === 0) return null;
    let before: Line | null = null;
    let line = this.first;
    while (line !== null && outOfBand !== undefined && (line.kind === 'out-of-band') !== outOfBand) {
      before = line;
      line = line.next;
    }
    if (before !== null) noteWork(this.count);
    if (line === null) return null;
    if (before === null) this.first = line.next;
    else before.next = line.next;
    if (line === this.last) this.last = before;
    this.tally(line, -1);
    return line;
  }

  private tally(line: Line, sign: number): void {
    this.count += sign;
    this.bytes += sign * line.text.length;
    if (line.kind === 'out-of-band') this.outOfBandCount += sign;
  }
}
