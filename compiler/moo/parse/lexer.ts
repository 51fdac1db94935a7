import type { Diagnostic, Position } from '../../emit/diagnostics.ts';
import type { Integer } from '../ast.ts';
import { isFreeName, type OlderServer, wrapTo32 } from '../older/language.ts';
import { CLASSIC_ONLY_SYMBOLS, COMMON_SYMBOLS, Format, RESERVED_WORDS, symbolTable, type TokenType } from './tokens.ts';

export interface SyntaxDiagnostic extends Diagnostic {
  /** What ToastStunt says about it: `Line 1:  syntax error`. */
  readonly serverMessage: string;
}

const CLASSIC_SYMBOLS = symbolTable(`${COMMON_SYMBOLS} ${CLASSIC_ONLY_SYMBOLS}`);

/**
 * The spaces, soft hyphens, line separators and marks of direction that code picks up in a browser or a word processor:
 * as UTF-8 bytes, and then as characters, of which the first two are also Latin-1.
 */
const PASTED_BLANK = new RegExp(
  [
    /\xc2[\x85\xa0\xad]|\xe2\x80[\x80-\x8f\xa8-\xaf]|\xe2\x81[\x9f-\xa9]|\xe3\x80\x80|\xef\xbb\xbf/.source,
    /[\xa0\xad\x85\u2000-\u200f\u2028-\u202f\u205f-\u2069\u3000\ufeff]/.source,
  ].join('|'),
  'y',
);

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

/** Wraps to 64 bits. */
export function toInteger(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

export function parseInteger(digits: string): Integer {
  if (digits.length < 16) return Number(digits) || 0;
  // 10^64 is a multiple of 2^64, so earlier digits cannot change the result.
  if (digits.length > 65) return toInteger(BigInt((digits[0] === '-' ? '-' : '') + digits.slice(-64)));
  return toInteger(BigInt(digits));
}

/** Reads classic MOOcode one token at a time. The current token is held in fields, so reading allocates little. */
export class Lexer {
  type: TokenType = 'eof';
  /** A name as spelled, or a string's contents. */
  text = '';
  /** A name in lower case. */
  folded = '';
  /** The value of a number, an object or an error. */
  value: Integer = 0;
  line = 1;
  column = 1;
  /** The line on which the token before this one stood. */
  previousLine = 1;
  readonly diagnostics: SyntaxDiagnostic[] = [];
  errorCount = 0;
  usedNewerKeyword = false;

  readonly source: string;
  protected offset = 0;
  protected symbols = CLASSIC_SYMBOLS;
  /** Line breaks that ToastStunt fails to count: those in comments and unclosed strings. */
  private uncountedLines = 0;
  private readonly version: number;
  private endedInString = false;
  private endedInComment = false;
  private start = 0;
  private lineStart = 0;
  private previousEnd = 1;

  constructor(
    source: string,
    version: number,
    readonly as?: OlderServer,
  ) {
    this.source = source;
    this.version = version;
  }

  /** The end of the text is placed just after the last token, where the missing part belongs. */
  get position(): Position {
    if (this.type === 'eof') return { line: this.previousLine, column: this.previousEnd };
    return { line: this.line, column: this.column };
  }

  /** Whether a sticky pattern matches just after the current token. */
  isFollowedBy(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.source);
  }

  get tokenStart(): number {
    return this.start;
  }

  get spelling(): string {
    return this.source.slice(this.start, this.offset);
  }

  next(): void {
    if (this.endedInString) this.uncountedLines++;
    this.endedInString = false;
    this.previousLine = this.line;
    this.previousEnd = this.offset - this.lineStart + 1;
    this.skipBlanks();
    this.start = this.offset;
    this.column = this.offset - this.lineStart + 1;
    this.type = this.offset < this.source.length ? this.token(this.source.charCodeAt(this.offset)) : this.end();
  }

  report(severity: Diagnostic['severity'], code: string, message: string, serverText: string, at: Position): void {
    if (severity === 'error') this.errorCount++;
    const serverMessage = `Line ${this.serverLine(at)}:  ${serverText}`;
    this.diagnostics.push({ severity, code, message, line: at.line, column: at.column, serverMessage });
  }

  /** ToastStunt gives the line that its lexer has reached, wherever the fault began. */
  protected serverLine(_at: Position): number {
    return this.line - this.uncountedLines;
  }

  protected fault(code: string, message: string, serverText: string): void {
    this.report('error', code, message, serverText, { line: this.line, column: this.start - this.lineStart + 1 });
  }

  /** ToastStunt sees a line break after the last line. */
  private end(): TokenType {
    if (!this.endedInComment && this.offset === this.source.length) this.uncountedLines--;
    return 'eof';
  }

  private skipBlanks(): void {
    const { source } = this;
    while (this.offset < source.length) {
      const code = source.charCodeAt(this.offset);
      if (code === NEWLINE) this.breakLine();
      else if (code === SPACE || (code >= 9 && code <= 13)) this.offset++;
      else if (code > 127 && this.isFollowedBy(PASTED_BLANK)) this.offset = PASTED_BLANK.lastIndex;
      else if (code !== SLASH || !this.skipComment()) return;
    }
  }

  private breakLine(): void {
    this.line++;
    this.lineStart = ++this.offset;
  }

  protected skipComment(): boolean {
    if (this.source[this.offset + 1] !== '*') return false;
    let end = this.commentEnd(this.offset + 2);
    if (end < 0) {
      this.start = this.offset;
      this.fault('unclosed-comment', 'this comment is never closed', 'End of program while in a comment');
      this.endedInComment = true;
      end = this.source.length;
    }
    while (this.offset < end) {
      if (this.source.charCodeAt(this.offset) === NEWLINE) {
        this.breakLine();
        this.uncountedLines++;
      } else this.offset++;
    }
    return true;
  }

  /** ToastStunt drops the character after each star, so a comment ends only after an odd number of stars. */
  protected commentEnd(from: number): number {
    let star = this.source.indexOf('*', from);
    while (star >= 0 && this.source[star + 1] !== '/') star = this.source.indexOf('*', star + 2);
    return star < 0 ? -1 : star + 2;
  }

  protected token(code: number): TokenType {
    if (isNameStart(code)) return this.word();
    if (code === QUOTE) return this.string(QUOTE);
    if (code === HASH) return this.object();
    const following = this.source.charCodeAt(this.offset + 1);
    if (isDigit(code) || (code === DOT && isDigit(following) && this.version >= Format.floats)) return this.number();
    for (const symbol of this.symbols[code] ?? []) {
      if (symbol.length === 2 && symbol.charCodeAt(1) !== following) continue;
      if (symbol === '^.' && this.source.charCodeAt(this.offset + 2) === DOT) continue;
      // LambdaMOO has no `^.` or `|.`, so there `x^.5` is a root.
      if (this.as === 'lambdamoo' && /^[|^]\.\d/.test(this.source.substr(this.offset, 3)) && symbol.length === 2)
        continue;
      this.offset += symbol.length;
      return symbol;
    }
    this.offset++;
    return 'invalid';
  }

  protected word(): TokenType {
    const { source } = this;
    let end = this.offset + 1;
    while (end < source.length && (isNameStart(source.charCodeAt(end)) || isDigit(source.charCodeAt(end)))) end++;
    this.offset = end;
    this.text = this.spelling;
    this.folded = this.text.toLowerCase();
    const reserved = RESERVED_WORDS.get(this.folded);
    if (!reserved || isFreeName(this.folded, this.as)) return 'name';
    if (reserved.since <= this.version) {
      this.value = reserved.errorNumber ?? 0;
      return reserved.type;
    }
    if (!this.usedNewerKeyword) {
      const message = `\`${this.text}' is now a keyword; variables so named get a trailing underscore`;
      const at = { line: this.line, column: this.column };
      this.report('warning', 'newer-keyword', message, `Renaming old use of new keyword: ${this.text}`, at);
      this.usedNewerKeyword = true;
    }
    return 'name';
  }

  protected string(quote: number): TokenType {
    const { source } = this;
    let text = '';
    // Joined in batches, because `+=` would keep some tens of bytes for each of millions of escapes.
    const pieces: string[] = [];
    let from = this.offset + 1;
    for (let at = from; ; at++) {
      let code = source.charCodeAt(at);
      if (code === quote) {
        this.text = (pieces.length > 0 ? text + pieces.join('') : text) + source.slice(from, at);
        this.offset = at + 1;
        return 'string';
      }
      if (code === BACKSLASH) {
        if (pieces.push(source.slice(from, at)) === 4096) text += pieces.splice(0).join('');
        from = ++at;
        code = source.charCodeAt(at);
      }
      if (code === NEWLINE || at >= source.length) {
        this.fault('unclosed-string', 'this string has no closing quote on its line', 'Missing quote');
        this.offset = at;
        this.endedInString = true;
        return 'string';
      }
    }
  }

  /** The older servers' integers have 32 bits. */
  wrap(value: Integer): Integer {
    return this.as ? wrapTo32(value) : value;
  }

  private skipDigits(): boolean {
    const from = this.offset;
    while (isDigit(this.source.charCodeAt(this.offset))) this.offset++;
    return this.offset > from;
  }

  private object(): TokenType {
    this.offset += this.source[this.offset + 1] === '-' ? 2 : 1;
    if (!this.skipDigits()) {
      this.fault('malformed-object', "`#' must be followed by an object's number", 'Malformed object number');
      return 'eof';
    }
    this.value = this.wrap(parseInteger(this.source.slice(this.start + 1, this.offset)));
    return 'object';
  }

  protected number(): TokenType {
    const { source } = this;
    this.skipDigits();
    const integerEnd = this.offset;
    if (this.version >= Format.floats) {
      if (source[this.offset] === '.' && source[this.offset + 1] !== '.') {
        this.offset++;
        this.skipDigits();
      }
      if (source[this.offset] === 'e' || source[this.offset] === 'E') {
        this.offset += source[this.offset + 1] === '+' || source[this.offset + 1] === '-' ? 2 : 1;
        if (!this.skipDigits()) {
          this.fault('malformed-float', "this number's exponent has no digits", 'Malformed floating-point literal');
          return 'eof';
        }
      }
    }
    if (this.offset === integerEnd) {
      this.value = this.wrap(parseInteger(this.spelling));
      return 'int';
    }
    this.value = Number(this.spelling);
    if (!Number.isFinite(this.value)) {
      this.fault('float-range', 'this number is too large for a float', 'Floating-point literal out of range');
    }
    return 'float';
  }
}
