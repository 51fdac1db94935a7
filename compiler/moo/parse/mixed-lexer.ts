import { ExtendedLexer } from './extended-lexer.ts';
import { isDigit } from './lexer.ts';
import { CLASSIC_ONLY_SYMBOLS, COMMON_SYMBOLS, EXTENDED_ONLY_SYMBOLS, symbolTable, type TokenType } from './tokens.ts';

const MIXED_SYMBOLS = symbolTable(`${COMMON_SYMBOLS} ${CLASSIC_ONLY_SYMBOLS} ${EXTENDED_ONLY_SYMBOLS}`);

const OPERAND_ENDS = new Set("name int float string object error any ) ] } $ ^ '".split(' '));

/** The tokens of both dialects at once, for the REPL. Where they clash, the token before decides. */
export class MixedLexer extends ExtendedLexer {
  protected override symbols = MIXED_SYMBOLS;
  private openCatches = 0;

  protected override token(code: number): TokenType {
    const followsOperand = OPERAND_ENDS.has(this.type);
    const character = this.source[this.offset];
    if (character === "'" && followsOperand && this.openCatches > 0) {
      this.openCatches--;
      this.offset++;
      return "'";
    }
    if (character === '.' && isDigit(this.source.charCodeAt(this.offset + 1))) return this.number();
    const type = super.token(code);
    if (type === '`') this.openCatches++;
    return type === '^' && followsOperand ? '**' : type;
  }
}
