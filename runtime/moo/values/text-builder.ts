import { checkStringLength } from './limits.ts';
import { pace, settled } from './pace.ts';

const FEW_PIECES = 64;
const BATCH = 4096;

/** Joins any number of pieces within `max_string_concat`. With `+=` alone, V8 keeps 32 bytes for each piece. */
export class TextBuilder {
  private text = '';
  private length = 0;
  private count = 0;
  private batch: string[] | null = null;

  add(piece: string): void {
    this.length += piece.length;
    checkStringLength(this.length);
    if (++this.count <= FEW_PIECES) this.text += piece;
    else this.addToBatch(piece);
  }

  finish(): string {
    return settled(this.batch === null ? this.text : this.text + this.batch.join(''));
  }

  private addToBatch(piece: string): void {
    this.batch ??= [];
    if (this.batch.push(piece) < BATCH) return;
    pace(BATCH);
    this.text += this.batch.join('');
    this.batch = null;
  }
}

/** As `replace` with a global pattern that never matches nothing, which would gather every match first. */
export function replaceEach(text: string, pattern: RegExp, replacement: (found: string) => string): string {
  pattern.lastIndex = 0;
  let found = pattern.exec(text);
  if (found === null) return text;
  const result = new TextBuilder();
  let copied = 0;
  for (; found !== null; found = pattern.exec(text)) {
    result.add(text.slice(copied, found.index) + replacement(found[0]));
    copied = pattern.lastIndex;
  }
  result.add(text.slice(copied));
  return result.finish();
}
