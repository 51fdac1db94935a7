import type { Position } from '../../emit/diagnostics.ts';
import type { Argument, Assignment, Codes, Expression, MapExpression, ScatterTarget } from '../ast.ts';
import { INFIX_PRECEDENCE, type InfixOperator, Precedence } from '../precedence.ts';
import { isLink } from '../walk.ts';
import { type Lexer, toInteger } from './lexer.ts';
import { TokenReader } from './reader.ts';
import { Variables } from './variables.ts';

const BINDING = new Map<string, number>([
  ...Object.entries(INFIX_PRECEDENCE),
  ['=', Precedence.assignment],
  ['?', Precedence.conditional],
  ['.', Precedence.postfix],
  [':', Precedence.postfix],
  ['[', Precedence.postfix],
]);

const MAX_SCATTER_TARGETS = 255;

export function stringLiteral(value: string, at: Position): Expression {
  return { kind: 'string', at, value };
}

export function infixNode(operator: InfixOperator, left: Expression, right: Expression, at: Position): Expression {
  if (operator === '&&' || operator === '||') return { kind: 'logical', at, operator, left, right };
  return { kind: 'binary', at, operator, left, right };
}

function negate(operand: Expression, at: Position, lexer: Lexer): Expression {
  if (operand.kind === 'float') return { kind: 'float', at, value: -operand.value };
  if (operand.kind !== 'int') return { kind: 'unary', at, operator: '-', operand };
  const { value } = operand;
  return { kind: 'int', at, value: lexer.wrap(typeof value === 'number' ? 0 - value : toInteger(-value)) };
}

function isAssignable(node: Expression): node is Assignment['target'] {
  let root = node.kind === 'range' ? node.base : node;
  while (root.kind === 'index') root = root.base;
  return root.kind === 'variable' || root.kind === 'property';
}

/**
 * Classic expressions, by precedence climbing. A node's position is where its text starts. Slots are given out, and
 * faults reported, in the order in which ToastStunt does so: the first shapes its bytecode, the second its messages.
 */
export class ExpressionParser extends TokenReader {
  readonly variables = new Variables(this.lexer.as);
  isPlugin: (name: string) => boolean = () => false;
  private readonly isBuiltin: (name: string) => boolean;
  private openIndexes = 0;

  constructor(lexer: Lexer, isBuiltin: (name: string) => boolean) {
    super(lexer);
    this.isBuiltin = isBuiltin;
  }

  /** Reads an expression whose operators bind at least as tightly as `loosest`. */
  expression(loosest: number = Precedence.assignment): Expression {
    const outer = this.descend();
    const node = this.operatorsAfter(this.operand(), loosest);
    this.ascend(outer);
    return node;
  }

  /** Reads the operators that follow an operand. */
  private operatorsAfter(operand: Expression, loosest: number): Expression {
    let left = operand;
    for (let binding = this.binding(); binding >= loosest; binding = this.binding()) {
      // A chain of operators is one level however long it is, since no phase recurses along it.
      if (isLink(left) && Object.hasOwn(INFIX_PRECEDENCE, this.lexer.type)) this.countPart();
      else this.grow();
      left = this.extend(left, binding);
    }
    return left;
  }

  /** A textdump puts each step of a chain in parentheses, so a run of them is read without recursion. */
  private group(): Expression {
    let open = 0;
    while (this.accept('(')) open++;
    this.openParenthesis();
    const outer = this.descend();
    let inner = this.operand();
    for (; open > 0; open--) {
      inner = this.operatorsAfter(inner, Precedence.assignment);
      this.expect(')');
    }
    this.ascend(outer);
    this.closeParenthesis();
    return inner;
  }

  /** How tightly the current token binds to an expression before it; 0 if it does not. */
  protected binding(): number {
    return BINDING.get(this.lexer.type) ?? 0;
  }

  /** Whether the current token opens the arguments of a call. */
  protected seesArguments(): boolean {
    return this.sees('(');
  }

  protected extend(left: Expression, binding: number): Expression {
    const { type } = this.lexer;
    const { at } = left;
    this.lexer.next();
    switch (type) {
      case '.':
        return { kind: 'property', at, object: left, name: this.propertyName() };
      case ':':
        return { kind: 'verbCall', at, object: left, name: this.memberName("a verb's name"), args: this.arguments() };
      case '[':
        return this.subscript(left);
      case '=':
        return this.assign(left, this.expression());
      case '?': {
        const consequent = this.expression();
        this.expect('|');
        return { kind: 'conditional', at, test: left, consequent, alternate: this.alternate() };
      }
      default: {
        const right = this.expression(binding === Precedence.power ? binding : binding + 1);
        return infixNode(type as InfixOperator, left, right, at);
      }
    }
  }

  protected alternate(): Expression {
    const alternate = this.expression(Precedence.conditional + 1);
    if (this.sees('?')) this.unexpected('the end of the expression', "; put a second `? |' in parentheses");
    return alternate;
  }

  private propertyName(): Expression {
    if (!this.sees(':')) return this.memberName("a property's name");
    const at = this.lexer.position;
    this.lexer.next();
    return stringLiteral(`:${this.name("a property's name")}`, at);
  }

  private memberName(wanted: string): Expression {
    if (this.sees('(')) return this.parenthesised();
    const at = this.lexer.position;
    return stringLiteral(this.name(wanted), at);
  }

  protected parenthesised(): Expression {
    this.expect('(');
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private subscript(base: Expression): Expression {
    const { at } = base;
    this.openIndexes++;
    const from = this.expression();
    const to = this.accept('..') ? this.expression() : null;
    this.openIndexes--;
    this.expect(']');
    return to ? { kind: 'range', at, base, from, to } : { kind: 'index', at, base, index: from };
  }

  protected operand(): Expression {
    const { lexer } = this;
    const { type, text, folded, value, position: at } = lexer;
    switch (type) {
      case 'name':
        lexer.next();
        return this.named(text, folded, at);
      case 'string':
        lexer.next();
        return stringLiteral(text, at);
      case 'int':
      case 'object':
        lexer.next();
        return { kind: type, at, value };
      case 'float':
      case 'error':
        lexer.next();
        return { kind: type, at, value: Number(value) };
      case '$':
        lexer.next();
        return this.sees('name') ? this.systemMember(at) : this.bound('last', at);
      case '^': {
        const node = this.bound('first', at);
        lexer.next();
        return node;
      }
      case '-':
        lexer.next();
        return negate(this.expression(Precedence.prefix), at, lexer);
      case '!':
      case '~':
        lexer.next();
        return { kind: 'unary', at, operator: type, operand: this.expression(Precedence.prefix) };
      case '(':
        return this.group();
      case '{':
        lexer.next();
        return this.braces(at);
      case '[':
        lexer.next();
        return this.map(at);
      case '`':
        lexer.next();
        return this.catchExpression(at);
      default:
        return this.unexpected('an expression');
    }
  }

  protected named(name: string, folded: string, at: Position): Expression {
    if (!this.seesArguments()) return { kind: 'variable', at, slot: this.variables.slot(name, folded) };
    const args = this.openArguments();
    const known = this.isBuiltin(folded);
    if (!known && this.isPlugin(folded)) {
      this.lexer.next();
      args.unshift({ value: stringLiteral(name, at), splice: false });
      return { kind: 'builtinCall', at, name: 'call_function', args, plugin: folded };
    }
    if (!known) {
      const message = `there is no built-in function \`${name}'`;
      this.lexer.report('warning', 'unknown-builtin', message, `Unknown built-in function: ${name}`, at);
      args.unshift({ value: stringLiteral(name, at), splice: false });
    }
    this.lexer.next();
    return { kind: 'builtinCall', at, name: known ? folded : 'call_function', args };
  }

  private systemMember(at: Position): Expression {
    const object: Expression = { kind: 'object', at, value: 0 };
    const name = this.memberName('a name');
    if (this.seesArguments()) return { kind: 'verbCall', at, object, name, args: this.arguments() };
    return { kind: 'property', at, object, name };
  }

  private bound(kind: 'first' | 'last', at: Position): Expression {
    if (this.openIndexes === 0) {
      const symbol = kind === 'first' ? "`^'" : "`$'";
      const message = `${symbol} is the ${kind} index, and has a meaning only inside an index or a range`;
      this.fault('bound-outside-index', message, `Illegal context for ${symbol} expression.`, at);
    }
    return { kind, at };
  }

  private map(at: Position): Expression {
    const entries: MapExpression['entries'] = [];
    if (!this.sees(']')) {
      do {
        const key = this.expression();
        this.expect('->');
        entries.push({ key, value: this.expression() });
      } while (this.accept(','));
    }
    this.expect(']', "`,' or `]'");
    return { kind: 'map', at, entries };
  }

  private catchExpression(at: Position): Expression {
    const body = this.expression();
    this.expect('!');
    const node = this.handler(body, at);
    this.expect("'", "the catch expression's closing quote");
    return node;
  }

  protected handler(body: Expression, at: Position): Expression {
    return { kind: 'catch', at, body, codes: this.codes(), fallback: this.accept('=>') ? this.expression() : null };
  }

  protected codes(): Codes {
    return this.accept('any') ? null : this.argumentList();
  }

  private argument(): Argument {
    const splice = this.accept('@');
    return { value: this.expression(), splice };
  }

  protected argumentList(): Argument[] {
    const args = [this.argument()];
    while (this.accept(',')) args.push(this.argument());
    return args;
  }

  /** Stops on the closing parenthesis. */
  private openArguments(): Argument[] {
    this.expect('(');
    const args = this.sees(')') ? [] : this.argumentList();
    this.require(')', "`,' or `)'");
    return args;
  }

  protected arguments(): Argument[] {
    const args = this.openArguments();
    this.lexer.next();
    return args;
  }

  /** A list, unless a `?` shows it to be the targets of a scatter. */
  protected braces(at: Position): Expression {
    const items: Argument[] = [];
    if (!this.sees('}')) {
      do {
        if (this.sees('?')) return this.scatterWithOptions(items, at);
        items.push(this.argument());
      } while (this.accept(','));
    }
    this.expect('}', "`,' or `}'");
    return { kind: 'list', at, items };
  }

  private scatterWithOptions(leading: Argument[], at: Position): Expression {
    const firstOptional = this.scatterTarget();
    const targets = [...this.scatterTargets(leading), firstOptional];
    while (this.accept(',')) targets.push(this.scatterTarget());
    this.expect('}', "`,' or `}'");
    this.expect('=');
    return this.scatter(targets, this.expression(), at);
  }

  private scatterTarget(): ScatterTarget {
    this.countPart();
    const mode = this.accept('?') ? 'optional' : this.accept('@') ? 'rest' : 'required';
    const name = this.name("a variable's name");
    const fallback = mode === 'optional' && this.accept('=') ? this.expression() : null;
    return { mode, slot: this.variables.slot(name), fallback };
  }

  protected scatterTargets(items: Argument[]): ScatterTarget[] {
    const targets: ScatterTarget[] = [];
    for (const { value, splice } of items) {
      if (value.kind !== 'variable') {
        const serverText = 'Scattering assignment targets must be simple variables.';
        this.fault('bad-scatter', 'a scattering assignment can set only variables', serverText, value.at);
        return [];
      }
      targets.push({ mode: splice ? 'rest' : 'required', slot: value.slot, fallback: null });
    }
    return targets;
  }

  private scatter(targets: ScatterTarget[], value: Expression, at: Position): Expression {
    for (let extra = targets.filter(({ mode }) => mode === 'rest').length; extra > 1; extra--) {
      const serverText = "More than one `@' target in scattering assignment.";
      this.fault('bad-scatter', "only one target can take the rest with `@'", serverText, at);
    }
    if (targets.length > MAX_SCATTER_TARGETS) {
      const message = `a scattering assignment can have at most ${MAX_SCATTER_TARGETS} targets`;
      this.fault('bad-scatter', message, 'Too many targets in scattering assignment.', at);
    }
    return { kind: 'scatter', at, targets, value };
  }

  protected assign(target: Expression, value: Expression): Expression {
    const { at } = target;
    if (isAssignable(target)) return { kind: 'assignment', at, target, value };
    if (target.kind !== 'list') {
      const message = 'only a variable, a property or a part of one can be assigned to';
      this.fault('bad-assignment', message, 'Illegal expression on left side of assignment.', at);
      return { kind: 'scatter', at, targets: [], value };
    }
    if (target.items.length === 0) {
      this.fault('bad-scatter', 'a scattering assignment needs a target', 'Empty list in scattering assignment.', at);
    }
    return this.scatter(this.scatterTargets(target.items), value, at);
  }
}
