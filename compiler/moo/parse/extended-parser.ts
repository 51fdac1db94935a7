import type { Position } from '../../emit/diagnostics.ts';
import type { Argument, ArithmeticOperator, Expression, ScatterTarget, Slot, Statement } from '../ast.ts';
import { Precedence } from '../precedence.ts';
import { forEachExpression } from '../walk.ts';
import { infixNode, stringLiteral } from './expressions.ts';
import { MixedLexer } from './mixed-lexer.ts';
import { GAVE_UP } from './reader.ts';
import { StatementParser } from './statements.ts';
import type { TokenType } from './tokens.ts';

const BINDING = new Map<TokenType, number>([
  ['^', 0],
  ['**', Precedence.power],
  ['!!', Precedence.guard],
  ...(['+=', '-=', '*=', '/=', '%='] as const).map((type): [TokenType, number] => [type, Precedence.assignment]),
]);

const SCATTER_ORDER: readonly ScatterTarget['mode'][] = ['required', 'optional', 'rest'];

/** `import` and `from` are keywords only before a target, so both remain usable as variables. */
const IMPORT_TARGET = /[ \t]*(?:[$"']|this\b)/iy;

/** `x += y` holds `x` twice, so nesting such assignments doubles the tree each time. */
const MAX_COPIED_NODES = 100_000;

/** The extended dialect (docs/dialect.md), translated to classic nodes as it is read. */
export class ExtendedParser extends StatementParser {
  /** By name in lower case: the hidden variable that holds the import's target. */
  private readonly imports = new Map<string, { readonly slot: Slot; readonly at: Position }>();
  private readonly compoundAssignments = new Set<Expression>();
  private copiedNodes = 0;
  private hiddenPrefix = '';

  override program(): Statement[] {
    const body = super.program();
    for (const [name, { at }] of this.imports) {
      if (this.variables.has(name)) this.refuse('bad-import', `\`${name}' is both imported and a variable`, at);
    }
    return body;
  }

  private refuse(code: string, message: string, at: Position): void {
    this.fault(code, message, message[0].toUpperCase() + message.slice(1), at);
  }

  protected override serverSyntaxError(wanted: string): string {
    return `Expected ${wanted.endsWith('name') ? 'an identifier' : wanted.replace("`,' or ", '')}`;
  }

  private startsLine(): boolean {
    return this.lexer.line > this.lexer.previousLine;
  }

  protected override seesStatementEnd(): boolean {
    return this.sees(';') || this.seesBlockEnd() || this.startsLine();
  }

  protected override endStatement(): void {
    if (this.sees('^')) this.unexpected("`**'", "; `^' is not an operator in the extended dialect");
  }

  protected override endBlock(closer: TokenType, opened: Position): void {
    if (!this.accept('end')) super.endBlock(closer, opened);
  }

  protected override statement(at: Position): Statement {
    const { lexer } = this;
    if (this.sees('until')) return this.whileLoop('enduntil', at);
    const isImport = this.sees('name') && (lexer.folded === 'import' || lexer.folded === 'from');
    return isImport && lexer.isFollowedBy(IMPORT_TARGET) ? this.importStatement(at) : super.statement(at);
  }

  protected override loopVariables(): [value: string, key: string | null] {
    if (this.sees('[') || this.sees('(')) this.unexpected("`in'", "; write `for NAME in'");
    const [first, second] = super.loopVariables();
    return second === null && this.accept('->') ? [this.name("a variable's name"), first] : [first, second];
  }

  private importStatement(at: Position): Statement {
    this.lexer.next();
    const value = this.importTarget();
    if (!this.sees('name') || this.lexer.folded !== 'use') this.unexpected("`use'");
    const slot = this.hiddenVariable();
    do {
      this.lexer.next();
      const nameAt = this.lexer.position;
      this.imports.set(this.name('a name').toLowerCase(), { slot, at: nameAt });
    } while (this.sees(','));
    const expression: Expression = { kind: 'assignment', at, target: { kind: 'variable', at, slot }, value };
    return { kind: 'expression', at, expression };
  }

  private importTarget(): Expression {
    const target = this.expression(Precedence.postfix);
    const { at } = target;
    if (target.kind !== 'string') return target;
    const object: Expression = { kind: 'object', at, value: 0 };
    return {
      kind: 'verbCall',
      at,
      object,
      name: stringLiteral('lookup', at),
      args: [{ value: target, splice: false }],
    };
  }

  /** A variable whose name is nowhere in the source. */
  private hiddenVariable(): Slot {
    if (this.hiddenPrefix === '') {
      const taken = new Set(this.lexer.source.toLowerCase().match(/_import\d*_/g));
      this.hiddenPrefix = '_import_';
      for (let attempt = 2; taken.has(this.hiddenPrefix); attempt++) this.hiddenPrefix = `_import${attempt}_`;
    }
    return this.variables.slot(`${this.hiddenPrefix}${this.variables.names.length}`);
  }

  protected override named(name: string, folded: string, at: Position): Expression {
    const imported = this.imports.get(folded);
    if (!imported) return super.named(name, folded, at);
    const object: Expression = { kind: 'variable', at, slot: imported.slot };
    const member = { at, object, name: stringLiteral(name, at) };
    return this.seesArguments()
      ? { kind: 'verbCall', ...member, args: this.arguments() }
      : { kind: 'property', ...member };
  }

  protected override seesArguments(): boolean {
    return this.sees('(') && !this.startsLine();
  }

  protected override binding(): number {
    return BINDING.get(this.lexer.type) ?? super.binding();
  }

  protected override alternate(): Expression {
    return this.expression();
  }

  protected override extend(left: Expression, binding: number): Expression {
    const { type } = this.lexer;
    if (!BINDING.has(type)) return super.extend(left, binding);
    this.lexer.next();
    if (type === '!!') return this.handler(left, left.at);
    if (type === '**') return infixNode('^', left, this.expression(binding), left.at);
    const value = infixNode(type[0] as ArithmeticOperator, this.copy(left), this.expression(), left.at);
    this.grow();
    const assignment = this.assign(left.kind === 'list' ? value : left, value);
    this.compoundAssignments.add(assignment);
    return assignment;
  }

  private copy(node: Expression): Expression {
    forEachExpression(node, () => this.copiedNodes++);
    if (this.copiedNodes <= MAX_COPIED_NODES) return structuredClone(node);
    this.refuse('too-large', 'compound assignments expand to too much code', node.at);
    throw GAVE_UP;
  }

  protected override operand(): Expression {
    const at = this.lexer.position;
    if (this.accept('+')) return this.expression(Precedence.prefix);
    if (!this.accept('!!')) return super.operand();
    const operand: Expression = { kind: 'unary', at, operator: '!', operand: this.expression(Precedence.prefix) };
    this.grow();
    return { kind: 'unary', at, operator: '!', operand };
  }

  protected override braces(at: Position): Expression {
    if (this.lexer instanceof MixedLexer) return super.braces(at);
    const items = this.sees('}') ? [] : this.argumentList();
    this.expect('}', "`,' or `}'");
    return { kind: 'list', at, items };
  }

  protected override scatterTargets(items: Argument[]): ScatterTarget[] {
    const targets: ScatterTarget[] = [];
    for (const item of items) {
      const { value, splice } = item;
      const hasDefault = value.kind === 'assignment' && !splice && !this.compoundAssignments.has(value);
      const target: ScatterTarget | undefined =
        hasDefault && value.target.kind === 'variable'
          ? { mode: 'optional', slot: value.target.slot, fallback: value.value }
          : super.scatterTargets([item])[0];
      if (!target) return [];
      if (SCATTER_ORDER.indexOf(target.mode) < SCATTER_ORDER.indexOf(targets.at(-1)?.mode ?? 'required')) {
        this.refuse('bad-scatter', 'scattering targets must be in the order required, optional, rest', value.at);
      }
      targets.push(target);
    }
    return targets;
  }
}
