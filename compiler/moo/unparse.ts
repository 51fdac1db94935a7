/** Lists a program as ToastStunt's `verb_code()` does. */
import type { Argument, Codes, Expression, Literal, Program, ScatterTarget, Slot, Statement } from './ast.ts';
import { formatFloat, quoteString } from './literals.ts';
import { isIdentifier } from './parse/tokens.ts';
import { INFIX_PRECEDENCE, Precedence } from './precedence.ts';
import { ERROR_NAMES } from './vocabulary.ts';
import { chainOf } from './walk.ts';

/** The defaults are those of `verb_code()`. A textdump is parenthesised and not indented. */
export interface UnparseOptions {
  /** Puts every operand that has an operator in parentheses. */
  readonly parenthesise?: boolean;
  readonly indent?: boolean;
}

/** Pass a fork's `body` to list only that. */
export function unparse(program: Program, options: UnparseOptions = {}, body = program.body): string[] {
  const listing = new Listing(program.variables, options);
  listing.block(body, '');
  return listing.lines;
}

export function literalText(node: Literal): string {
  switch (node.kind) {
    case 'int':
      return `${node.value}`;
    case 'float':
      return formatFloat(node.value);
    case 'string':
      return quoteString(node.value);
    case 'object':
      return `#${node.value}`;
    case 'error':
      return ERROR_NAMES[node.value];
  }
}

function precedenceOf(node: Expression): number {
  switch (node.kind) {
    case 'binary':
    case 'logical':
      return INFIX_PRECEDENCE[node.operator];
    case 'assignment':
    case 'scatter':
      return Precedence.assignment;
    case 'map':
      // ToastStunt puts a map in parentheses wherever it is an operand.
      return 0;
    case 'conditional':
      return Precedence.conditional;
    case 'unary':
      return Precedence.prefix;
    default:
      return Precedence.postfix;
  }
}

function plainName(name: Expression): string | null {
  return name.kind === 'string' && isIdentifier(name.value) ? name.value : null;
}

class Listing {
  readonly lines: string[] = [];
  private readonly step: string;
  private readonly loosestBare: number;

  constructor(
    private readonly names: readonly string[],
    { parenthesise = false, indent = true }: UnparseOptions,
  ) {
    this.step = indent ? '  ' : '';
    this.loosestBare = parenthesise ? Precedence.postfix : 0;
  }

  block(body: readonly Statement[], margin: string): void {
    for (const node of body) {
      const lastLine = this.statement(node, margin);
      this.lines.push(margin + lastLine);
    }
  }

  private clause(heading: string, body: Statement[], margin: string): void {
    this.lines.push(margin + heading);
    this.block(body, margin + this.step);
  }

  private named(keyword: string, slot: Slot | null): string {
    return slot === null ? keyword : `${keyword} ${this.names[slot]}`;
  }

  /** Writes all but the statement's last line, and returns that. */
  private statement(node: Statement, margin: string): string {
    switch (node.kind) {
      case 'expression':
        return `${this.expression(node.expression)};`;
      case 'return':
        return node.value ? `return ${this.expression(node.value)};` : 'return;';
      case 'break':
      case 'continue':
        return `${this.named(node.kind, node.slot)};`;
      case 'if':
        for (const arm of node.arms) {
          this.clause(`${arm === node.arms[0] ? 'if' : 'elseif'} (${this.expression(arm.test)})`, arm.body, margin);
        }
        if (node.otherwise.length > 0) this.clause('else', node.otherwise, margin);
        return 'endif';
      case 'forEach': {
        const key = node.keySlot === null ? '' : `, ${this.names[node.keySlot]}`;
        this.clause(`for ${this.names[node.slot]}${key} in (${this.expression(node.collection)})`, node.body, margin);
        return 'endfor';
      }
      case 'forRange':
        this.clause(`for ${this.names[node.slot]} in ${this.span(node)}`, node.body, margin);
        return 'endfor';
      case 'while':
        this.clause(`${this.named('while', node.slot)} (${this.expression(node.test)})`, node.body, margin);
        return 'endwhile';
      case 'fork':
        this.clause(`${this.named('fork', node.slot)} (${this.expression(node.delay)})`, node.body, margin);
        return 'endfork';
      case 'tryExcept':
        this.clause('try', node.body, margin);
        for (const arm of node.arms) {
          this.clause(`${this.named('except', arm.slot)} (${this.codes(arm.codes)})`, arm.body, margin);
        }
        return 'endtry';
      case 'tryFinally':
        this.clause('try', node.body, margin);
        this.clause('finally', node.cleanup, margin);
        return 'endtry';
    }
  }

  private expression(node: Expression): string {
    switch (node.kind) {
      case 'variable':
        return this.names[node.slot];
      case 'first':
        return '^';
      case 'last':
        return '$';
      case 'property':
        // The space keeps the dot from being read as a decimal point.
        return this.member(node.object, node.object.kind === 'int' ? ' .' : '.', node.name);
      case 'verbCall':
        return `${this.member(node.object, ':', node.name)}(${this.arguments(node.args)})`;
      case 'builtinCall':
        return `${node.plugin ?? node.name}(${this.arguments(node.plugin ? node.args.slice(1) : node.args)})`;
      case 'index':
        return `${this.operand(node.base, Precedence.postfix)}[${this.expression(node.index)}]`;
      case 'range':
        return this.operand(node.base, Precedence.postfix) + this.span(node);
      case 'list':
        return `{${this.arguments(node.items)}}`;
      case 'map': {
        const entries = node.entries.map(({ key, value }) => `${this.expression(key)} -> ${this.expression(value)}`);
        return `[${entries.join(', ')}]`;
      }
      case 'binary':
      case 'logical':
        return this.chain(node);
      case 'unary':
        return node.operator + this.operand(node.operand, Precedence.prefix);
      case 'conditional': {
        const test = this.operand(node.test, Precedence.conditional + 1);
        const alternate = this.operand(node.alternate, Precedence.conditional + 1);
        return `${test} ? ${this.expression(node.consequent)} | ${alternate}`;
      }
      case 'catch': {
        const fallback = node.fallback ? ` => ${this.expression(node.fallback)}` : '';
        return `\`${this.expression(node.body)} ! ${this.codes(node.codes)}${fallback}'`;
      }
      case 'assignment':
        return `${this.expression(node.target)} = ${this.expression(node.value)}`;
      case 'scatter':
        return `{${node.targets.map((target) => this.target(target)).join(', ')}} = ${this.expression(node.value)}`;
      default:
        return literalText(node);
    }
  }

  private chain(node: Expression): string {
    const [first, links] = chainOf(node);
    let text = this.expression(first);
    for (const { left, operator, right } of links) {
      const level = INFIX_PRECEDENCE[operator];
      const [leftLevel, rightLevel] = level === Precedence.power ? [level + 1, level] : [level, level + 1];
      text = `${this.operand(left, leftLevel, text)} ${operator} ${this.operand(right, rightLevel)}`;
    }
    return text;
  }

  private operand(node: Expression, loosest: number, text = this.expression(node)): string {
    return precedenceOf(node) < Math.max(loosest, this.loosestBare) ? `(${text})` : text;
  }

  private member(object: Expression, separator: string, name: Expression): string {
    const plain = plainName(name);
    if (plain !== null && object.kind === 'object' && object.value === 0) return `$${plain}`;
    return this.operand(object, Precedence.postfix) + separator + (plain ?? `(${this.expression(name)})`);
  }

  private span({ from, to }: { from: Expression; to: Expression }): string {
    return `[${this.expression(from)}..${this.expression(to)}]`;
  }

  private arguments(args: Argument[]): string {
    return args.map(({ value, splice }) => (splice ? '@' : '') + this.expression(value)).join(', ');
  }

  private codes(codes: Codes): string {
    return codes ? this.arguments(codes) : 'ANY';
  }

  private target({ mode, slot, fallback }: ScatterTarget): string {
    const mark = mode === 'optional' ? '?' : mode === 'rest' ? '@' : '';
    return `${mark}${this.names[slot]}${fallback ? ` = ${this.expression(fallback)}` : ''}`;
  }
}
