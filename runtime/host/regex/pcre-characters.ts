/** The parts of PCRE's syntax that stand for one character: escapes and classes. */

import { type Alphabet, LETTERS_AND_DIGITS, UnicodeClass } from './alphabet.ts';
import { propertyNamed } from './pcre-properties.ts';
import { ALPHANUMERIC, bothCases, type CharacterSet, DIGIT, LOWER, range, ranges, UPPER } from './sets.ts';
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

const LETTERS = new UnicodeClass(/\p{L}/u);
const CASED_LETTERS = new UnicodeClass(/\p{LC}/u);
const UNICODE_SPACE = new UnicodeClass(/\p{White_Space}/u);
const UNICODE_BLANK = new UnicodeClass(/\p{Zs}/u);
export const MARKS = new UnicodeClass(/[\p{M}\p{Emoji_Modifier}]/u);

/** What the escapes and the POSIX classes take in besides, with `--unicode`. Digits stay those that code can read. */
const UNICODE_CLASSES = new Map(
  Object.entries({
    w: LETTERS_AND_DIGITS,
    s: UNICODE_SPACE,
    h: UNICODE_BLANK,
    v: new UnicodeClass(/[\x85\u2028\u2029]/),
    alnum: LETTERS_AND_DIGITS,
    alpha: LETTERS,
    blank: UNICODE_BLANK,
    cntrl: new UnicodeClass(/\p{Cc}/u),
    graph: new UnicodeClass(/[^\p{Z}\p{Cc}\p{Cn}]/u),
    lower: new UnicodeClass(/\p{Ll}/u),
    print: new UnicodeClass(/[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]/u),
    punct: new UnicodeClass(/\p{P}/u),
    space: UNICODE_SPACE,
    upper: new UnicodeClass(/\p{Lu}/u),
    word: LETTERS_AND_DIGITS,
  }),
);

/** A position in a pattern, and the readers of single characters. The messages are PCRE2's. */
export class CharacterReader {
  protected at = 0;
  /** Between `\Q` and `\E`. */
  protected quoting = false;

  constructor(
    protected readonly source: string,
    protected readonly alphabet: Alphabet,
  ) {}

  protected fail(message: string, offset: number = this.at): never {
    throw new PatternError(message, offset);
  }

  protected get done(): boolean {
    return this.at >= this.source.length;
  }

  /** Takes one character, and gives its code. */
  protected character(): number {
    const code = this.source.codePointAt(this.at) as number;
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  protected get word(): CharacterSet {
    return this.alphabet.named(WORD, LETTERS_AND_DIGITS);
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
    if (octal !== null) return this.checkedCode(Number.parseInt(octal[1] ?? octal[2], 8));
    const hex = this.read(/x(?:\{([\da-fA-F]+)\}|(?!\{)([\da-fA-F]{0,2}))/y);
    if (hex !== null) return this.checkedCode(Number.parseInt(`0${hex[1] ?? hex[2]}`, 16));
    const point = this.read(/N\{U\+([\da-fA-F]+)\}/y);
    if (point !== null && !this.alphabet.isUnicode) this.fail('\\N{U+dddd} is supported only in Unicode (UTF) mode');
    if (point !== null) return this.checkedCode(Number.parseInt(point[1], 16));
    const control = this.read(/c([ -~])/y);
    if (control !== null) return control[1].toUpperCase().charCodeAt(0) ^ 64;
    const property = this.read(/([pP])(?:\{(\^?)([^}]*)\}|(\w))/y);
    if (property !== null) {
      const named = propertyNamed(property[3] ?? property[4]) ?? this.fail('unknown property after \\P or \\p');
      const set = this.alphabet.named(named.latin1, named, true);
      return (property[1] === 'P') === (property[2] === '^') ? set : this.alphabet.complement(set);
    }
    if (!/[a-zA-Z]/.test(this.source[this.at])) return this.character();
    const letter = this.source[this.at++];
    const bytes = CLASS_ESCAPES.get(letter.toLowerCase());
    if (bytes === undefined)
      return CONTROL_ESCAPES.get(letter) ?? this.fail('unrecognized character follows \\', this.at - 1);
    const set = this.alphabet.named(bytes, UNICODE_CLASSES.get(letter.toLowerCase()), /[hv]/i.test(letter));
    return letter >= 'a' ? set : this.alphabet.complement(set);
  }

  private checkedCode(code: number): number {
    return code < (this.alphabet.isUnicode ? 0x110000 : 256)
      ? code
      : this.fail('character code point value in \\x{} or \\o{} is too large', this.at - 1);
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
    return negated ? this.alphabet.complement(set) : set;
  }

  private classItem(caseless: boolean): CharacterSet {
    const first = this.classMember(caseless);
    this.skipQuoteMarks();
    const last = !this.quoting && this.read(/-(?!\])/y) ? this.classMember(caseless) : undefined;
    if (typeof first === 'bigint' && last === undefined) return first;
    if (typeof first === 'bigint' || typeof last === 'bigint') this.fail('invalid range in character class');
    if (last !== undefined && last < first) this.fail('range out of order in character class', this.at - 1);
    return this.alphabet.range(first, last ?? first, caseless);
  }

  private classMember(caseless: boolean): number | CharacterSet {
    this.skipQuoteMarks();
    if (this.done) this.fail('missing terminating ] for character class');
    if (this.quoting) return this.character();
    const posix = this.read(POSIX_CLASS);
    if (posix === null) return this.take('\\') ? this.escaped() : this.character();
    const set = POSIX_CLASSES.get(posix[2]) ?? this.fail('unknown POSIX class name', this.at - posix[2].length - 2);
    const unicode = caseless && /lower|upper/.test(posix[2]) ? CASED_LETTERS : UNICODE_CLASSES.get(posix[2]);
    const folded = this.alphabet.named(caseless ? bothCases(set) : set, unicode);
    return posix[1] ? this.alphabet.complement(folded) : folded;
  }
}
