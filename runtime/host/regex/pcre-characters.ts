/** The parts of PCRE's syntax that stand for one character: escapes and classes. */
import {
  ALPHANUMERIC,
  ANYTHING,
  bothCases,
  type CharacterSet,
  complement,
  DIGIT,
  LOWER,
  range,
  ranges,
  single,
  UPPER,
} from './sets.ts';
import { PatternError } from './tree.ts';

export const WORD = ALPHANUMERIC | ranges('__');
export const VERTICAL_SPACE = ranges('\n\r\x85\x85');
const SPACE = ranges('\t\r  ');

const CLASS_ESCAPES = new Map([
  ['d', DIGIT],
  ['s', SPACE],
  ['w', WORD],
  ['h', ranges('\t\t  \xa0\xa0')],
  ['v', VERTICAL_SPACE],
]);

const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9 }));

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: ALPHANUMERIC,
    alpha: UPPER | LOWER,
    ascii: range(0, 127),
    blank: ranges('\t\t  '),
    cntrl: ranges('\0\x1f\x7f\x7f'),
    digit: DIGIT,
    graph: ranges('!~'),
    lower: LOWER,
    print: ranges(' ~'),
    punct: ranges('!~') ^ ALPHANUMERIC,
    space: SPACE,
    upper: UPPER,
    word: WORD,
    xdigit: ranges('09AFaf'),
  }),
);

const POSIX_CLASS = /\[:(\^?)([^\]:\\]*):\]/y;

/** Holds only names that exist, so it is bounded. */
const properties = new Map([['Any', ANYTHING]]);

/** The bytes that have a Unicode category or script when read as Latin-1. */
function propertySet(name: string): CharacterSet | undefined {
  if (properties.has(name) || !/^\w+$|^L&$/.test(name)) return properties.get(name);
  for (const spelling of [name === 'L&' ? 'LC' : name, `Script=${name}`]) {
    try {
      const test = new RegExp(`\\p{${spelling}}`, 'u');
      let set = 0n;
      for (let code = 0; code < 256; code++) if (test.test(String.fromCharCode(code))) set |= single(code);
      properties.set(name, set);
      return set;
    } catch {
      // Not a name of this kind.
    }
  }
  return undefined;
}

/** A position in a pattern, and the readers of single characters. The messages are PCRE2's. */
export class CharacterReader {
  protected at = 0;
  /** Between `\Q` and `\E`. */
  protected quoting = false;

  constructor(protected readonly source: string) {}

  protected fail(message: string, offset: number = this.at): never {
    throw new PatternError(message, offset);
  }

  protected get done(): boolean {
    return this.at >= this.source.length;
  }

  protected take(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** `shape` is sticky. */
  protected peek(shape: RegExp): RegExpExecArray | null {
    shape.lastIndex = this.at;
    return shape.exec(this.source);
  }

  protected read(shape: RegExp): RegExpExecArray | null {
    const found = this.peek(shape);
    if (found !== null) this.at += found[0].length;
    return found;
  }

  protected skipQuoteMarks(): void {
    for (;;) {
      if (this.take('\\E')) this.quoting = false;
      else if (!this.quoting && this.take('\\Q')) this.quoting = true;
      else return;
    }
  }

  /** After a backslash: a character's code, or a set. */
  protected escaped(): number | CharacterSet {
    if (this.done) this.fail('\\ at end of pattern');
    const octal = this.read(/o\{([0-7]+)\}|([0-7]{1,3})/y);
    if (octal !== null) return this.byte(Number.parseInt(octal[1] ?? octal[2], 8));
    const hex = this.read(/x(?:\{([\da-fA-F]+)\}|(?!\{)([\da-fA-F]{0,2}))/y);
    if (hex !== null) return this.byte(Number.parseInt(`0${hex[1] ?? hex[2]}`, 16));
    const control = this.read(/c([ -~])/y);
    if (control !== null) return control[1].toUpperCase().charCodeAt(0) ^ 64;
    const property = this.read(/([pP])(?:\{(\^?)([^}]*)\}|(\w))/y);
    if (property !== null) {
      const set = propertySet(property[3] ?? property[4]) ?? this.fail('unknown property after \\P or \\p');
      return (property[1] === 'P') === (property[2] === '^') ? set : complement(set);
    }
    const letter = this.source[this.at++];
    if (!/[a-zA-Z]/.test(letter)) return letter.charCodeAt(0);
    const set = CLASS_ESCAPES.get(letter.toLowerCase());
    if (set !== undefined) return letter >= 'a' ? set : complement(set);
    return CONTROL_ESCAPES.get(letter) ?? this.fail('unrecognized character follows \\', this.at - 1);
  }

  private byte(code: number): number {
    return code < 256 ? code : this.fail('character code point value in \\x{} or \\o{} is too large', this.at - 1);
  }

  /** At an opening bracket. */
  protected bracketed(caseless: boolean): CharacterSet {
    if (this.peek(POSIX_CLASS)) this.fail('POSIX named classes are supported only within a class');
    this.at++;
    const negated = this.take('^');
    let set = 0n;
    do {
      set |= this.classItem(caseless);
      this.skipQuoteMarks();
    } while (this.quoting || !this.take(']'));
    return negated ? complement(set) : set;
  }

  private classItem(caseless: boolean): CharacterSet {
    const first = this.classMember(caseless);
    this.skipQuoteMarks();
    const last = !this.quoting && this.read(/-(?!\])/y) ? this.classMember(caseless) : undefined;
    if (typeof first === 'bigint' && last === undefined) return first;
    if (typeof first === 'bigint' || typeof last === 'bigint') this.fail('invalid range in character class');
    if (last !== undefined && last < first) this.fail('range out of order in character class', this.at - 1);
    const set = single(first) | range(first, Math.min(last ?? first, 256));
    return caseless ? bothCases(set) : set;
  }

  private classMember(caseless: boolean): number | CharacterSet {
    this.skipQuoteMarks();
    if (this.done) this.fail('missing terminating ] for character class');
    if (this.quoting) return this.source.charCodeAt(this.at++);
    const posix = this.read(POSIX_CLASS);
    if (posix === null) return this.take('\\') ? this.escaped() : this.source.charCodeAt(this.at++);
    const set = POSIX_CLASSES.get(posix[2]) ?? this.fail('unknown POSIX class name', this.at - posix[2].length - 2);
    const folded = caseless ? bothCases(set) : set;
    return posix[1] ? complement(folded) : folded;
  }
}
