import type { Diagnostic, Position } from '../../emit/diagnostics.ts';
import { describeCharacter } from '../parse/characters.ts';

/** Text that is copied from a web page has them. */
export const hasNoBreakSpace = (text: string, offset: number): boolean =>
  text.startsWith('\xc2\xa0', offset) || text[offset] === '\xa0';
export const NO_BREAK_MESSAGE = 'this is a no-break space; use an ordinary one';

/** Thrown to stop at the first error, and caught by `parseObjdef`. */
export class ObjdefFault {
  constructor(readonly diagnostic: Diagnostic) {}
}

/** `feature` is in the plural. */
export function moorExtension(feature: string): Pick<Diagnostic, 'code' | 'message'> {
  return { code: 'moor-extension', message: `${feature} are an extension of mooR's, which Stampede does not have` };
}

const WORD = /\w+/y;
const STRING_STOP = /["\\]/g;
const ESCAPE = /x([\da-fA-F]{2})|u([dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|[\da-fA-F]{4})|([^xu])/y;
const ESCAPED = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', 0: '\0' }));

/** Reads the text between tokens: blanks and comments are skipped before each. */
export class Scanner {
  /** If it is set, faults are gathered here, and reading goes on after each. */
  faults: Diagnostic[] | undefined;
  protected offset = 0;
  private line = 1;
  private lineStart = 0;
  private lineEnd: number;

  /** Unless `isUnicode`, the text and the strings in it are bytes, one to a code unit. */
  constructor(
    protected readonly text: string,
    private readonly isUnicode = false,
  ) {
    this.lineEnd = this.endOfLine(0);
  }

  private endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  /** Lines are counted on the way, so the offset must never move back past a line break once this is called. */
  protected position(): Position {
    while (this.offset > this.lineEnd) {
      this.line++;
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = this.endOfLine(this.lineStart);
    }
    return { line: this.line, column: this.offset - this.lineStart + 1 };
  }

  /** The position of the next token. */
  protected here(): Position {
    this.peek();
    return this.position();
  }

  protected fail(code: string, message: string, at = this.position()): never {
    throw new ObjdefFault({ severity: 'error', code, message, ...at });
  }

  /** Reports a fault after which it is clear how to go on. */
  protected complain(code: string, message: string, at: Position): void {
    if (!this.faults) this.fail(code, message, at);
    this.faults.push({ severity: 'error', code, message, ...at });
  }

  /** Reads one part. If that fails while faults are gathered, goes on at the next line that `resumeAt` matches. */
  protected attempt(read: () => void, resumeAt: RegExp): void {
    const { offset, line, lineStart, lineEnd } = this;
    try {
      read();
    } catch (thrown) {
      if (!this.faults || !(thrown instanceof ObjdefFault)) throw thrown;
      this.faults.push(thrown.diagnostic);
      Object.assign(this, { line, lineStart, lineEnd });
      resumeAt.lastIndex = this.endOfLine(offset) + 1;
      this.offset = resumeAt.exec(this.text)?.index ?? this.text.length;
    }
  }

  /** Whether a sticky pattern matches right here. */
  protected sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  protected refuseExtension(feature: string, at = this.position()): never {
    throw new ObjdefFault({ severity: 'error', ...moorExtension(feature), ...at });
  }

  protected unexpected(wanted: string): never {
    const at = this.here();
    const found = this.match(/\w{1,40}|[!-~]/y);
    if (found !== null) this.fail('objdef-syntax', `expected ${wanted} but found \`${found}'`, at);
    if (hasNoBreakSpace(this.text, this.offset)) this.fail('objdef-syntax', NO_BREAK_MESSAGE, at);
    const other = this.offset < this.text.length ? describeCharacter(this.text, this.offset) : 'the end of the file';
    return this.fail('objdef-syntax', `expected ${wanted} but found ${other}`, at);
  }

  /** The next character that is not blank or in a comment; empty at the end. */
  protected peek(): string {
    const { text } = this;
    for (;;) {
      const character = text.charAt(this.offset);
      if (character === ' ' || character === '\n' || character === '\t' || character === '\r') {
        this.offset++;
      } else if (character === '/' && text[this.offset + 1] === '/') {
        this.offset = this.endOfLine(this.offset);
      } else if (character === '/' && text[this.offset + 1] === '*') {
        const end = text.indexOf('*/', this.offset + 2);
        if (end < 0) this.complain('unclosed-comment', 'this comment is never closed', this.position());
        this.offset = end < 0 ? text.length : end + 2;
      } else return character;
    }
  }

  /** Takes what a sticky pattern matches right here. */
  protected match(pattern: RegExp): string | null {
    const start = this.offset;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return null;
    this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  /** Takes the next token if a sticky pattern matches it. */
  protected token(pattern = WORD): string | null {
    this.peek();
    return this.match(pattern);
  }

  protected accept(symbol: string): boolean {
    this.peek();
    if (!this.text.startsWith(symbol, this.offset)) return false;
    this.offset += symbol.length;
    return true;
  }

  protected expect(symbol: string, wanted = `\`${symbol}'`): void {
    if (!this.accept(symbol)) this.unexpected(wanted);
  }

  /** Keywords ignore case. */
  protected acceptWord(word: string): boolean {
    this.peek();
    const start = this.offset;
    if (this.match(WORD)?.toLowerCase() === word) return true;
    this.offset = start;
    return false;
  }

  /** Takes the rest of the line and its line break. Null at the end of the file. */
  protected restOfLine(): string | null {
    const start = this.offset;
    if (start >= this.text.length) return null;
    const end = this.endOfLine(start);
    this.offset = Math.min(end + 1, this.text.length);
    return this.text.slice(start, end);
  }

  protected string(): string {
    const at = this.here();
    this.expect('"', 'a string');
    let value = '';
    for (;;) {
      STRING_STOP.lastIndex = this.offset;
      if (!STRING_STOP.test(this.text)) this.fail('unclosed-string', 'this string is never closed', at);
      const stop = STRING_STOP.lastIndex - 1;
      value += this.text.slice(this.offset, stop);
      this.offset = stop + 1;
      if (this.text[stop] === '"') return value;
      value += this.escape();
    }
  }

  private escape(): string {
    ESCAPE.lastIndex = this.offset;
    const [, byte, point, other] = ESCAPE.exec(this.text) ?? this.fail('bad-escape', 'this escape is incomplete');
    this.offset = ESCAPE.lastIndex;
    if (byte) return String.fromCharCode(Number.parseInt(byte, 16));
    if (!point) return ESCAPED.get(other) ?? other;
    const units = point.split('\\u').map((digits) => Number.parseInt(digits, 16));
    const bytes = new TextEncoder().encode(String.fromCharCode(...units));
    return this.isUnicode ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes) : String.fromCharCode(...bytes);
  }
}
