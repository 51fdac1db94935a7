import { constants } from 'node:buffer';
import { InputError } from '../../../host/read-text.ts';
import { convertedText } from '../../../host/text/conversion.ts';
import { isAscii } from '../../../host/text/utf8.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { type Int, intFromBig } from '../../values/index.ts';
import { ESCAPE, unescapeLine } from './format.ts';

const LINE_FEED = 10;
const MINUS = 45;
const PERIOD = 46;
const ZERO = 48;
const SAFE_DIGITS = 15;
const RECENT_STRINGS = 1 << 15;

export function parseInteger(digits: string): Int {
  return digits.length <= SAFE_DIGITS ? Number(digits) + 0 : intFromBig(BigInt(digits));
}

/** Reads a textdump line by line, straight from its bytes. Its strings are copies, so none keeps the file in memory. */
export class LineReader {
  /** What is being read, for messages. */
  place = 'the header';
  private position = 0;
  private lineStart = 0;
  /** Equal strings are shared through a table of fixed size, which costs less than remembering them all. */
  private readonly recent: string[] = new Array(RECENT_STRINGS).fill('');
  private hasEscapes: boolean;

  constructor(
    private bytes: Buffer,
    private readonly file: string,
  ) {
    this.hasEscapes = bytes.includes(ESCAPE, 0, 'latin1');
  }

  /** Goes on with other bytes, as a store has them for each row. */
  turnTo(bytes: Buffer, place: string): void {
    this.bytes = bytes;
    this.place = place;
    this.position = 0;
    this.hasEscapes = bytes.includes(ESCAPE, 0, 'latin1');
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  /** Whether the next line starts with a letter. */
  get atWord(): boolean {
    return this.bytes[this.position] >= 97;
  }

  fail(cause: string): never {
    let line = 1;
    for (let i = 0; i < this.lineStart; i++) if (this.bytes[i] === LINE_FEED) line++;
    throw new InputError(this.file, line, `${cause}, in ${this.place}`);
  }

  expected(what: string): never {
    const end = this.bytes.indexOf(LINE_FEED, this.lineStart);
    if (end < 0) this.truncated();
    const found = this.bytes.toString('latin1', this.lineStart, Math.min(end, this.lineStart + 60));
    return this.fail(`expected ${what} but found "${found.replace(/[^ -~]/g, '?')}"`);
  }

  private truncated(): never {
    this.lineStart = Math.max(this.bytes.length - 1, 0);
    return this.fail('the file is truncated: it ends');
  }

  private slice(start: number, end: number): string {
    if (end - start > constants.MAX_STRING_LENGTH) this.fail('a line is too long to hold');
    const bytes = this.bytes.toString('latin1', start, end);
    return worldText.isUnicode && !isAscii(bytes) ? this.converted(bytes) : bytes;
  }

  private converted(bytes: string): string {
    const { file, place } = this;
    return convertedText(bytes, () => `${file}, ${place}`);
  }

  line(): string {
    const start = this.position;
    this.lineStart = start;
    let end = this.bytes.indexOf(LINE_FEED, start);
    if (end < 0) end = this.atEnd ? this.truncated() : this.bytes.length;
    this.position = end + 1;
    return this.slice(start, end);
  }

  /** A MOO string. */
  text(): string {
    const line = this.line();
    const { length } = line;
    if (length === 0) return '';
    if (this.hasEscapes && line.includes(ESCAPE)) return unescapeLine(line);
    let hash = length;
    for (let i = length - 1, stride = (length >> 3) + 1; i >= 0; i -= stride) {
      hash = (hash * 31 + line.charCodeAt(i)) & 0xffffff;
    }
    const slot = hash % RECENT_STRINGS;
    if (this.recent[slot] !== line) this.recent[slot] = line;
    return this.recent[slot];
  }

  integer(): Int {
    const { bytes } = this;
    const start = this.position;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let end = first;
    let value = 0;
    for (let digit = bytes[end] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++end] - ZERO) {
      value = value * 10 + digit;
    }
    if (bytes[end] !== LINE_FEED || end === first || end - first > SAFE_DIGITS) {
      return parseInteger(this.match(/^\s*([-+]?\d{1,20})\s*$/, 'a number')[1]);
    }
    this.lineStart = start;
    this.position = end + 1;
    return first === start ? value : 0 - value;
  }

  /** A number that fits in 32 bits. */
  small(): number {
    const value = this.integer();
    return typeof value === 'number' && value === (value | 0) ? value | 0 : this.expected('a smaller number');
  }

  /** How many things follow. */
  count(): number {
    return this.checkCount(this.integer());
  }

  /** A line such as `3 queued tasks`. */
  countOf(label: string): number {
    const [, digits, rest] = this.match(/^(\d{1,15}) (.*)$/, `"N ${label}"`);
    return rest.trimEnd() === label ? this.checkCount(Number(digits)) : this.expected(`"N ${label}"`);
  }

  /** Each thing takes a line at least, so no count can make us allocate more than the file is worth. */
  checkCount(count: Int): number {
    if (count < 0) this.expected('a count');
    if (count > (this.bytes.length - this.position + 1) / 2) {
      this.fail(`the file is truncated or damaged: what is left of it cannot hold ${count} items`);
    }
    return Number(count) | 0;
  }

  match(pattern: RegExp, what: string): RegExpExecArray {
    return pattern.exec(this.line()) ?? this.expected(what);
  }

  /** A line of from `least` to `most` numbers. */
  integers(least: number, most: number, what: string): Int[] {
    const words = this.line()
      .trim()
      .split(/ +/, most + 1);
    const fits = words.length >= least && words.length <= most && words.every((word) => /^-?\d{1,20}$/.test(word));
    return fits ? words.map(parseInteger) : this.expected(what);
  }

  /** The lines up to one that holds a period. */
  program(): string {
    const { bytes, position: start } = this;
    const end = bytes[start] === PERIOD ? start - 1 : bytes.indexOf('\n.', start, 'latin1');
    if (end < 0) this.truncated();
    this.position = end + 1;
    if (this.line().trimEnd() !== '.') this.expected('"." to end the program');
    const source = end > start ? this.slice(start, end) : '';
    return this.hasEscapes ? unescapeLine(source) : source;
  }

  repeat<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    for (let i = 0; i < count; i++) items.push(read());
    return items;
  }
}
