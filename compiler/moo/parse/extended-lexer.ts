import type { Position } from '../../emit/diagnostics.ts';
import { Lexer } from './lexer.ts';
import { COMMON_SYMBOLS, EXTENDED_ONLY_SYMBOLS, Format, symbolTable, type TokenType } from './tokens.ts';

const EXTENDED_SYMBOLS = symbolTable(`${COMMON_SYMBOLS} ${EXTENDED_ONLY_SYMBOLS}`);

const APOSTROPHE = 39;
const DOT = 46;

/** The tokens of the extended dialect. */
export class ExtendedLexer extends Lexer {
  protected override symbols = EXTENDED_SYMBOLS;

  constructor(source: string) {
    super(source, Format.latest);
  }

  protected override serverLine(at: Position): number {
    return at.line;
  }

  protected override skipComment(): boolean {
    if (this.source[this.offset + 1] !== '/') return super.skipComment();
    const end = this.source.indexOf('\n', this.offset);
    this.offset = end < 0 ? this.source.length : end;
    return true;
  }

  protected override commentEnd(from: number): number {
    const end = this.source.indexOf('*/', from);
    return end < 0 ? -1 : end + 2;
  }

  protected override token(code: number): TokenType {
    if (code === APOSTROPHE) return this.string(APOSTROPHE);
    // A number cannot start with its decimal point.
    if (code !== DOT || this.source[this.offset + 1] === '.') return super.token(code);
    this.offset++;
    return '.';
  }

  protected override word(): TokenType {
    const isMember = this.type === '.' || this.type === ':' || this.type === '$';
    const type = super.word();
    if (type !== 'name' || isMember) return type;
    const { folded } = this;
    if (folded === 'end' || folded === 'until' || folded === 'enduntil') return folded;
    if (folded.startsWith('e_')) {
      const message = `\`${this.text}' is not an error, and a variable's name cannot start with \`e_'`;
      this.fault('unknown-error', message, `Invalid error: ${this.text}`);
    }
    return type;
  }
}
