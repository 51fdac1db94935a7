/** The tokens of a verb's code, whether or not it parses. */
import { ExtendedLexer } from '../../../compiler/moo/parse/extended-lexer.ts';
import type { Dialect } from '../../../compiler/moo/parse/index.ts';
import { Lexer } from '../../../compiler/moo/parse/lexer.ts';
import { Format, type TokenType } from '../../../compiler/moo/parse/tokens.ts';

export interface Token {
  readonly type: TokenType;
  readonly spelling: string;
  /** Both from 0, in the verb's own text. */
  readonly line: number;
  readonly column: number;
}

export function tokensOf(source: string, dialect: Dialect): Token[] {
  const lexer = dialect === 'classic' ? new Lexer(source, Format.latest) : new ExtendedLexer(source);
  const tokens: Token[] = [];
  // A malformed number is also reported as the end, but it has a spelling.
  for (lexer.next(); lexer.spelling !== ''; lexer.next()) {
    const { type, spelling, line, column } = lexer;
    tokens.push({ type: type === 'eof' ? 'invalid' : type, spelling, line: line - 1, column: column - 1 });
  }
  return tokens;
}
