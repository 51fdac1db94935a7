import type { InfixOperator } from '../precedence.ts';
import { ERROR_NAMES } from '../vocabulary.ts';

/** The textdump formats that changed the language. */
export const Format = {
  exceptions: 1,
  loopExits: 2,
  floats: 3,
  files: 8,
  exec: 9,
  interrupts: 10,
  latest: 17,
} as const;

const FIRST_KEYWORDS = [
  'if',
  'elseif',
  'else',
  'endif',
  'for',
  'in',
  'endfor',
  'while',
  'endwhile',
  'fork',
  'endfork',
  'return',
] as const;
const EXCEPTION_KEYWORDS = ['try', 'except', 'finally', 'endtry', 'any'] as const;
const LOOP_EXIT_KEYWORDS = ['break', 'continue'] as const;

type Keyword = (typeof FIRST_KEYWORDS | typeof EXCEPTION_KEYWORDS | typeof LOOP_EXIT_KEYWORDS)[number];
type Bracket = '(' | ')' | '[' | ']' | '{' | '}' | '`' | "'";
type Punctuation = ',' | ';' | '.' | '..' | ':' | '$' | '@' | '?' | '|' | '!' | '~' | '=' | '=>' | '->';
type ExtendedToken = 'end' | 'until' | 'enduntil' | '**' | '!!' | '+=' | '-=' | '*=' | '/=' | '%=';
type ValueToken = 'name' | 'int' | 'float' | 'string' | 'object' | 'error';

/** A keyword or a symbol is its own type. */
export type TokenType =
  Keyword | Bracket | Punctuation | InfixOperator | ExtendedToken | ValueToken | 'invalid' | 'eof';

export interface ReservedWord {
  readonly type: TokenType;
  /** The first format in which the word is reserved. */
  readonly since: number;
  readonly errorNumber?: number;
}

const LATER_ERRORS: Partial<Record<(typeof ERROR_NAMES)[number], number>> = {
  E_FLOAT: Format.floats,
  E_FILE: Format.files,
  E_EXEC: Format.exec,
  E_INTRPT: Format.interrupts,
};

function reserve(words: readonly TokenType[], since: number): [string, ReservedWord][] {
  return words.map((type) => [type, { type, since }]);
}

/** By spelling in lower case. */
export const RESERVED_WORDS: ReadonlyMap<string, ReservedWord> = new Map([
  ...reserve(FIRST_KEYWORDS, 0),
  ...reserve(EXCEPTION_KEYWORDS, Format.exceptions),
  ...reserve(LOOP_EXIT_KEYWORDS, Format.loopExits),
  ...ERROR_NAMES.map((name, errorNumber): [string, ReservedWord] => [
    name.toLowerCase(),
    { type: 'error', since: LATER_ERRORS[name] ?? 0, errorNumber },
  ]),
]);

/** Whether classic MOOcode reads the text as one name. */
export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && !RESERVED_WORDS.has(text.toLowerCase());
}

export type SymbolTable = readonly (readonly TokenType[] | undefined)[];

/** Groups symbols of one or two characters by the code of their first, the longer ones first. */
export function symbolTable(symbols: string): SymbolTable {
  const table: TokenType[][] = [];
  for (const symbol of symbols.split(' ').sort((a, b) => b.length - a.length)) {
    table[symbol.charCodeAt(0)] ??= [];
    table[symbol.charCodeAt(0)].push(symbol as TokenType);
  }
  return table;
}

export const COMMON_SYMBOLS = '( ) [ ] { } , ; . .. : $ @ ? | ! = => -> && || == != < <= > >= + - * / % ^';
export const CLASSIC_ONLY_SYMBOLS = "` ' ~ |. &. ^. << >>";
export const EXTENDED_ONLY_SYMBOLS = '** !! += -= *= /= %=';
