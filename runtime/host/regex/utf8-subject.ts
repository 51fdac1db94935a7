/** With `(*UTF)`, a pattern sees the characters of a subject that is bytes. */
import { decodeUtf8 } from '../text/utf8.ts';
import { PatternError } from './tree.ts';

export class Utf8Subject {
  readonly text: string;
  /** For each offset in `text`, and for its end, the offset among the bytes. */
  private readonly offsets: Int32Array;

  constructor(readonly bytes: string) {
    const text = decodeUtf8(bytes);
    if (text === null) throw new PatternError('UTF-8 error: the subject is not UTF-8', 0);
    this.text = text;
    this.offsets = new Int32Array(text.length + 1);
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      const isSurrogate = (unit & 0xf800) === 0xd800;
      this.offsets[i + 1] = this.offsets[i] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
    }
  }

  /** An offset inside a character stands for the character after it. */
  positionOf(offset: number): number {
    let [low, high] = [0, this.text.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.offsets[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Turns the first `count` positions into offsets among the bytes. */
  widen(registers: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) if (registers[i] > 0) registers[i] = this.offsets[registers[i]];
  }
}

let latest: Utf8Subject | undefined;

/** A search for every match asks about one subject many times. */
export function decoded(bytes: string): Utf8Subject {
  if (latest?.bytes !== bytes) latest = new Utf8Subject(bytes);
  return latest;
}
