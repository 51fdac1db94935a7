import type { Program, Statement } from '../ast.ts';
import type { OlderServer } from '../older/language.ts';
import { ExtendedLexer } from './extended-lexer.ts';
import { ExtendedParser } from './extended-parser.ts';
import { Lexer, type SyntaxDiagnostic } from './lexer.ts';
import { MixedLexer } from './mixed-lexer.ts';
import { GAVE_UP } from './reader.ts';
import { StatementParser } from './statements.ts';
import { Format } from './tokens.ts';

export { MAX_NESTING } from './reader.ts';
export type { SyntaxDiagnostic };

export type Dialect = 'classic' | 'extended';

export interface ParseOptions {
  /** Is given the name in lower case. */
  isBuiltin(name: string): boolean;
  /** A call of a plugin's builtin is parsed as that of an unknown one is, but without the warning. */
  isPlugin?(name: string): boolean;
  /** `mixed` is the extended dialect with the classic syntax that it rejects. No verb is kept in it. */
  readonly dialect?: Dialect | 'mixed';
  /** The textdump format that the code came from. Keywords and error names newer than it are plain variables. */
  readonly version?: number;
  /** Reads names and integers as this server does. Newer syntax is still accepted. */
  readonly as?: OlderServer;
}

export interface ParseResult {
  /** Null when there is an error. A call of an unknown builtin is only a warning. */
  readonly program: Program | null;
  readonly diagnostics: SyntaxDiagnostic[];
  /** Whether more lines could complete the code. */
  readonly incomplete: boolean;
}

const LEXERS = { classic: Lexer, extended: ExtendedLexer, mixed: MixedLexer };

/** `source` is the lines of a verb, joined by line feeds. */
export function parse(source: string, options: ParseOptions): ParseResult {
  const { dialect = 'classic', as } = options;
  const lexer = new LEXERS[dialect](source, options.version ?? Format.latest, as);
  const Parser = dialect === 'classic' ? StatementParser : ExtendedParser;
  const parser = new Parser(lexer, (name) => options.isBuiltin(name));
  parser.isPlugin = (name) => options.isPlugin?.(name) ?? false;
  let body: Statement[] = [];
  try {
    body = parser.program();
  } catch (thrown) {
    if (thrown !== GAVE_UP) throw thrown;
  }
  const { diagnostics } = lexer;
  if (lexer.errorCount > 0) {
    const firstError = diagnostics.find(({ severity }) => severity === 'error');
    return { program: null, diagnostics, incomplete: parser.endedEarly || firstError?.code === 'unclosed-comment' };
  }
  if (lexer.usedNewerKeyword) parser.variables.renameKeywords();
  return { program: { body, variables: parser.variables.names, ...(as && { as }) }, diagnostics, incomplete: false };
}

/**
 * What `set_verb_code()` and `eval()` answer. They refuse the code if there is any line, so for them a call of an
 * unknown builtin is an error. Loading a database only logs it.
 */
export function serverMessages(result: ParseResult): string[] {
  return result.diagnostics.map(({ serverMessage }) => serverMessage);
}
