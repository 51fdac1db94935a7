/**
 * Lets code that takes one code unit for one character work on any text. Each character of several units is swapped
 * for a stand-in from the Private Use Area, and swapped back in the result.
 */

const FIRST = 0xe000;
const LAST = 0xf8fe;

/** Follows a character that is two columns wide, in text that has one unit for each column. */
export const SECOND_COLUMN = '\uf8ff';

const NEEDS_STAND_IN = /[\ud800-\udbff][\udc00-\udfff]|[\ue000-\uf8ff]/g;
const STAND_IN = /[\ue000-\uf8fe]/g;

/** One operation met more different characters than there are stand-ins. */
export class TooManyCharacters extends Error {
  override readonly name = 'TooManyCharacters';
}

export class StandIns {
  private readonly originals: string[] = [];
  private readonly known = new Map<string, string>();

  /** The one unit that stands for `original`. Throws `TooManyCharacters`. */
  unitFor(original: string): string {
    let unit = this.known.get(original);
    if (unit === undefined) {
      if (FIRST + this.originals.length > LAST) throw new TooManyCharacters();
      unit = String.fromCharCode(FIRST + this.originals.push(original) - 1);
      this.known.set(original, unit);
    }
    return unit;
  }

  /** The text with one unit for each code point. */
  narrow(text: string): string {
    return text.replace(NEEDS_STAND_IN, (original) => this.unitFor(original));
  }

  /** The code point that a unit of narrowed text stands for. */
  codeOf(unit: number): number {
    return unit >= FIRST && unit <= LAST ? (this.originals[unit - FIRST].codePointAt(0) as number) : unit;
  }

  restore(text: string): string {
    return text.replace(STAND_IN, (unit) => this.originals[unit.charCodeAt(0) - FIRST] ?? unit);
  }
}
