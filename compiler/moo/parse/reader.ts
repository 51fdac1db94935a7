import type { Position } from '../../emit/diagnostics.ts';
import { describeCharacter } from './characters.ts';
import type { Lexer } from './lexer.ts';
import type { TokenType } from './tokens.ts';

/** The greatest height of a syntax tree. Every later phase recurses over it, on a stack that a task is also using. */
export const MAX_NESTING = 400;

/** Compiling takes time and memory in proportion, and nothing else runs meanwhile. */
const MAX_PARTS = 150_000;
const MAX_VARIABLE_PARTS = 200_000_000;
const PARTS_PER_FORK = 1000;

/** Thrown to leave the parser once a fault is reported that it cannot read past. */
export const GAVE_UP = Symbol('gave up');

/** What every part of the grammar needs: taking tokens, reporting faults and bounding the height of the tree. */
export class TokenReader {
  /** Whether the first fault was that the text ended too soon. */
  endedEarly = false;
  protected readonly lexer: Lexer;
  private depth = 0;
  /** The depth of the lowest node under the one being read. */
  private deepest = 0;
  private parentheses = 0;
  private parts = 0;

  constructor(lexer: Lexer) {
    this.lexer = lexer;
  }

  protected sees(type: TokenType): boolean {
    return this.lexer.type === type;
  }

  protected accept(type: TokenType): boolean {
    if (this.lexer.type !== type) return false;
    this.lexer.next();
    return true;
  }

  /** Checks the current token and stays on it. */
  protected require(type: TokenType, wanted?: string): void {
    if (this.lexer.type !== type) this.unexpected(wanted ?? `\`${type}'`);
  }

  protected expect(type: TokenType, wanted?: string): void {
    this.require(type, wanted);
    this.lexer.next();
  }

  protected name(wanted: string): string {
    const { text } = this.lexer;
    this.expect('name', wanted);
    return text;
  }

  protected optionalName(): string | null {
    return this.sees('name') ? this.name('a name') : null;
  }

  /** Reports a fault that leaves the rest readable. */
  protected fault(code: string, message: string, serverText: string, at: Position): void {
    this.lexer.report('error', code, message, serverText, at);
  }

  protected unexpected(wanted: string, hint = ''): never {
    const { lexer } = this;
    this.endedEarly = lexer.type === 'eof' && lexer.errorCount === 0;
    const message = `expected ${wanted} but found ${describeToken(lexer)}${hint}`;
    this.fault('syntax-error', message, this.serverSyntaxError(wanted), lexer.position);
    throw GAVE_UP;
  }

  protected serverSyntaxError(_wanted: string): string {
    return 'syntax error';
  }

  /** Starts a child node. Pass the result to `ascend`. */
  protected descend(): number {
    const outer = this.deepest;
    this.deepest = this.depth++;
    this.grow();
    return outer;
  }

  protected ascend(outer: number): void {
    this.depth--;
    if (outer > this.deepest) this.deepest = outer;
  }

  /** What has been read at this depth becomes the child of a new node. */
  protected grow(): void {
    if (++this.deepest > MAX_NESTING) this.tooDeep();
    this.countPart();
  }

  protected countPart(): void {
    if (++this.parts > MAX_PARTS) this.tooLong(`has more than ${MAX_PARTS} statements, operators and operands`);
  }

  /** Each branch is analysed with every variable, and each fork is given them all. */
  protected checkVariables(count: number, forks: number): void {
    if (count * (this.parts + forks * PARTS_PER_FORK) > MAX_VARIABLE_PARTS)
      this.tooLong('has too many variables for its length');
  }

  /** Parentheses add no node and are counted apart, so a tree that fits still fits when fully parenthesised. */
  protected openParenthesis(): void {
    this.depth--;
    if (++this.parentheses > MAX_NESTING) this.tooDeep();
  }

  protected closeParenthesis(): void {
    this.depth++;
    this.parentheses--;
  }

  private tooLong(cause: string): never {
    this.fault('too-long', `the code ${cause}`, 'Program too large', this.lexer.position);
    throw GAVE_UP;
  }

  private tooDeep(): never {
    const message = `the code is nested more than ${MAX_NESTING} levels deep`;
    this.fault('too-deep', message, `Code nested too deeply (max. ${MAX_NESTING})`, this.lexer.position);
    throw GAVE_UP;
  }
}

function describeToken({ type, spelling, source, tokenStart }: Lexer): string {
  if (type === 'eof') return 'the end of the code';
  if (type === 'string') return 'a string';
  if (/^[^!-~]$/.test(spelling)) return describeCharacter(source, tokenStart);
  return `\`${spelling.slice(0, 40)}'`;
}
