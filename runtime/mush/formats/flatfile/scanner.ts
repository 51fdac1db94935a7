import { InputError } from '../../../host/read-text.ts';
import { convertedText } from '../../../host/text/conversion.ts';
import { isAscii } from '../../../host/text/utf8.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { trimBlanks } from '../../world/text.ts';

export const END_OF_DUMP = '***END OF DUMP***';

const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
const INTEGER = /^[-+]?\d{1,15}$/;

const excerpt = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);

/** Reads the lines, quoted strings and `label value` pairs that PennMUSH's files are made of. */
export class Scanner {
  private at = 0;
  /** The line on which the thing last read starts. */
  line = 0;
  private nextLine = 1;

  constructor(
    private readonly bytes: Buffer,
    readonly file: string,
  ) {}

  fail(reason: string, line = this.line): never {
    const isCut = this.at >= this.bytes.length && this.bytes.at(-1) !== LINE_FEED;
    throw new InputError(this.file, line, isCut ? `${reason}; the file seems to have been cut short` : reason);
  }

  /** The first character that is not blank; empty at the end of the file. */
  peek(): string {
    const { bytes } = this;
    for (; bytes[this.at] <= SPACE; this.at++) if (bytes[this.at] === LINE_FEED) this.nextLine++;
    return this.at < bytes.length ? String.fromCharCode(bytes[this.at]) : '';
  }

  /** The next line that is not blank, trimmed. */
  text(wanted: string): string {
    this.begin(wanted);
    return this.restOfLine();
  }

  integer(wanted: string): number {
    return this.toInteger(this.text(wanted), wanted);
  }

  string(wanted: string): string {
    this.begin(wanted);
    return this.value();
  }

  expect(marker: string): void {
    const found = this.text(marker);
    if (found !== marker) this.fail(`expected ${marker}, found ${excerpt(found)}`);
  }

  /** The label of a pair, whose value `value` then reads. */
  label(wanted: string): string {
    this.begin(wanted);
    const { bytes, at } = this;
    while (bytes[this.at] > SPACE) this.at++;
    const label = bytes.toString('latin1', at, this.at);
    while (bytes[this.at] === SPACE || bytes[this.at] === 9) this.at++;
    return label;
  }

  /** Whether the next pair is indented and has this label. Lists are told by that, because their counts can be wrong. */
  continuesWith(label: string): boolean {
    this.peek();
    const { bytes, at } = this;
    return bytes[at - 1] !== LINE_FEED && bytes.toString('latin1', at, at + label.length + 1).trimEnd() === label;
  }

  value(): string {
    const { bytes } = this;
    if (bytes[this.at] !== QUOTE) return this.restOfLine();
    const start = this.at + 1;
    let escapes = false;
    let end = start;
    for (; bytes[end] !== QUOTE; end++) {
      if (end >= bytes.length) this.fail('the file ends inside the string that starts here');
      if (bytes[end] === BACKSLASH) {
        escapes = true;
        end++;
      }
      if (bytes[end] === LINE_FEED) this.nextLine++;
    }
    this.at = end + 1;
    const extra = this.restOfLine();
    if (extra !== '') this.fail(`the string that starts here is followed by ${excerpt(extra)}; is a quote missing?`);
    const text = this.slice(start, end);
    return escapes ? text.replace(/\\(.)/gs, '$1') : text;
  }

  field(label: string): string {
    const found = this.label(label);
    return found === label ? this.value() : this.fail(`expected ${label}, found ${excerpt(found)}`);
  }

  /** A number, or a dbref's number. */
  numberField(label: string): number {
    return this.toInteger(this.field(label), label);
  }

  toInteger(text: string, wanted: string): number {
    const digits = text[0] === '#' ? text.slice(1) : text;
    return INTEGER.test(digits) ? Number(digits) : this.fail(`${wanted} should be a number, not ${excerpt(text)}`);
  }

  private begin(wanted: string): void {
    const ended = this.peek() === '';
    this.line = this.nextLine;
    if (ended) this.fail(`the file ends where ${wanted} should be`);
  }

  private restOfLine(): string {
    const { bytes, at } = this;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED) this.at++;
    return this.at === at ? '' : trimBlanks(this.slice(at, this.at));
  }

  private slice(start: number, end: number): string {
    const bytes = this.bytes.toString('latin1', start, end);
    if (!worldText.isUnicode || isAscii(bytes)) return bytes;
    const place = `${this.file}:${this.line}`;
    return convertedText(bytes, () => place);
  }
}
