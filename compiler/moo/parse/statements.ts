import type { Position } from '../../emit/diagnostics.ts';
import type { ExceptArm, Expression, IfArm, Slot, Statement } from '../ast.ts';
import { ExpressionParser } from './expressions.ts';
import type { TokenType } from './tokens.ts';

const BLOCK_ENDS: ReadonlySet<TokenType> = new Set([
  'eof',
  'elseif',
  'else',
  'endif',
  'endfor',
  'endwhile',
  'endfork',
  'except',
  'finally',
  'endtry',
  'end',
  'enduntil',
]);

const MAX_EXCEPT_ARMS = 256;

/** Classic statements. The variable that a block's heading names gets its slot after the block, as in ToastStunt. */
export class StatementParser extends ExpressionParser {
  /** The names of the enclosing loops in lower case, out to the nearest fork; null for a loop without one. */
  private loops: (string | null)[] = [];

  private forks = 0;

  program(): Statement[] {
    this.lexer.next();
    const body = this.block();
    if (!this.sees('eof')) this.unexpected('a statement', ', which belongs to no open block');
    this.checkVariables(this.variables.names.length, this.forks);
    return body;
  }

  protected block(): Statement[] {
    const outer = this.descend();
    const body: Statement[] = [];
    while (!this.seesBlockEnd()) {
      if (!this.accept(';')) body.push(this.statement(this.lexer.position));
    }
    this.ascend(outer);
    return body;
  }

  protected seesBlockEnd(): boolean {
    return BLOCK_ENDS.has(this.lexer.type);
  }

  /** Whether a `return`, `break` or `continue` has nothing after it. */
  protected seesStatementEnd(): boolean {
    return this.sees(';');
  }

  /** Stays on the semicolon, which `block` then skips. */
  protected endStatement(): void {
    this.require(';');
  }

  protected endBlock(closer: TokenType, opened: Position): void {
    if (!this.accept(closer)) this.unexpected(`\`${closer}'`, ` (the block starts on line ${opened.line})`);
  }

  protected statement(at: Position): Statement {
    const { type } = this.lexer;
    switch (type) {
      case 'if':
        return this.ifStatement(at);
      case 'for':
        return this.forLoop(at);
      case 'while':
        return this.whileLoop('endwhile', at);
      case 'fork':
        return this.fork(at);
      case 'try':
        return this.tryStatement(at);
      case 'break':
      case 'continue':
        return this.loopExit(type, at);
      case 'return': {
        this.lexer.next();
        const value = this.seesStatementEnd() ? null : this.expression();
        if (value === null) this.countPart();
        this.endStatement();
        return { kind: 'return', at, value };
      }
      default: {
        const expression = this.expression();
        this.endStatement();
        return { kind: 'expression', at, expression };
      }
    }
  }

  private optionalSlot(name: string | null): Slot | null {
    return name === null ? null : this.variables.slot(name);
  }

  private ifStatement(at: Position): Statement {
    const arms: IfArm[] = [];
    do {
      const armAt = this.lexer.position;
      this.lexer.next();
      arms.push({ at: armAt, test: this.parenthesised(), body: this.block() });
    } while (this.sees('elseif'));
    const otherwise = this.accept('else') ? this.block() : [];
    this.endBlock('endif', at);
    return { kind: 'if', at, arms, otherwise };
  }

  private loopBody(names: (string | null)[], closer: TokenType, at: Position): Statement[] {
    for (const name of names) this.loops.push(name?.toLowerCase() ?? null);
    const body = this.block();
    this.loops.length -= names.length;
    this.endBlock(closer, at);
    return body;
  }

  protected loopVariables(): [value: string, key: string | null] {
    return [this.name("a variable's name"), this.accept(',') ? this.name("a variable's name") : null];
  }

  private forLoop(at: Position): Statement {
    this.lexer.next();
    const [name, key] = this.loopVariables();
    this.expect('in');
    if (key === null && this.accept('[')) {
      const from = this.expression();
      this.expect('..');
      const to = this.expression();
      this.expect(']');
      const body = this.loopBody([name], 'endfor', at);
      return { kind: 'forRange', at, slot: this.variables.slot(name), from, to, body };
    }
    if (key === null) this.require('(', "`(' or `['");
    const collection = this.parenthesised();
    const body = this.loopBody([name, key], 'endfor', at);
    return { kind: 'forEach', at, slot: this.variables.slot(name), keySlot: this.optionalSlot(key), collection, body };
  }

  protected whileLoop(closer: 'endwhile' | 'enduntil', at: Position): Statement {
    this.lexer.next();
    const name = this.optionalName();
    const operand = this.parenthesised();
    const test: Expression = closer === 'endwhile' ? operand : { kind: 'unary', at, operator: '!', operand };
    const body = this.loopBody([name], closer, at);
    return { kind: 'while', at, slot: this.optionalSlot(name), test, body };
  }

  private fork(at: Position): Statement {
    this.forks++;
    this.lexer.next();
    const name = this.optionalName();
    const delay = this.parenthesised();
    const { loops } = this;
    this.loops = [];
    const body = this.block();
    this.loops = loops;
    this.endBlock('endfork', at);
    return { kind: 'fork', at, slot: this.optionalSlot(name), delay, body };
  }

  private loopExit(kind: 'break' | 'continue', at: Position): Statement {
    this.countPart();
    this.lexer.next();
    const name = this.seesStatementEnd() ? null : this.optionalName();
    this.endStatement();
    if (name === null && this.loops.length === 0) {
      this.fault('no-loop', `\`${kind}' is outside any loop`, `No enclosing loop for \`${kind}' statement`, at);
    } else if (name !== null && !this.loops.includes(name.toLowerCase())) {
      const serverText = `Invalid loop name in \`${kind}' statement: ${name}`;
      this.fault('no-loop', `no loop around this \`${kind}' is named \`${name}'`, serverText, at);
    }
    return { kind, at, slot: this.optionalSlot(name) };
  }

  private tryStatement(at: Position): Statement {
    this.lexer.next();
    const body = this.block();
    if (this.accept('finally')) {
      const cleanup = this.block();
      this.endBlock('endtry', at);
      return { kind: 'tryFinally', at, body, cleanup };
    }
    this.require('except', "`except' or `finally'");
    const arms: ExceptArm[] = [];
    while (this.sees('except')) arms.push(this.exceptArm(arms));
    this.endBlock('endtry', at);
    return { kind: 'tryExcept', at, body, arms };
  }

  private exceptArm(earlier: ExceptArm[]): ExceptArm {
    const at = this.lexer.position;
    if (earlier.at(-1)?.codes === null) {
      this.fault('bad-except', "the `except (ANY)' before this one takes every error", 'Unreachable EXCEPT clause', at);
    } else if (earlier.length >= MAX_EXCEPT_ARMS) {
      this.fault('bad-except', "this `try' has too many `except' clauses", 'Too many EXCEPT clauses (max. 255)', at);
    }
    this.lexer.next();
    const name = this.optionalName();
    this.expect('(');
    const codes = this.codes();
    this.expect(')');
    const body = this.block();
    return { at, slot: this.optionalSlot(name), codes, body };
  }
}
