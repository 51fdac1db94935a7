import type * as ast from '../ast.ts';
import { chainOf } from '../walk.ts';
import { Assembler, type Instruction, label, type Operand } from './assembler.ts';
import { builtinNumber } from './builtin-numbers.ts';
import type { Mnemonic } from './opcodes.ts';

const BINARY: Record<ast.BinaryOperator, Mnemonic> = {
  '+': 'ADD',
  '-': 'SUBTRACT',
  '*': 'MULTIPLY',
  '/': 'DIVIDE',
  '%': 'MOD',
  '^': 'EXPONENT',
  '==': 'EQ',
  '!=': 'NE',
  '<': 'LT',
  '<=': 'LE',
  '>': 'GT',
  '>=': 'GE',
  in: 'IN',
  '|.': 'BITOR',
  '&.': 'BITAND',
  '^.': 'BITXOR',
  '<<': 'BITSHL',
  '>>': 'BITSHR',
};

const UNARY: Record<ast.Unary['operator'], Mnemonic> = { '-': 'NEGATE', '!': 'NOT', '~': 'COMPLEMENT' };

export type WaitingNode = ast.VerbCall | ast.BuiltinCall | ast.Index | ast.Assignment;
export type HandlerNode = ast.ExceptArm | ast.Catch | ast.TryFinally;

/** An instruction that can call out, and the height of the stack that waits beneath the call. */
export interface Site {
  readonly instruction: Instruction;
  readonly depth: number;
}

export function byte(value: number, text?: string): Operand {
  return { kind: 'byte', value, text };
}

/** Lays out expressions, noting the instructions and labels that a parked task can refer to. */
export class ExpressionLayout extends Assembler {
  readonly sites = new Map<WaitingNode, Site>();
  readonly stores = new Map<ast.Index, Site>();
  readonly handlers = new Map<HandlerNode, Operand>();
  /** Where on the stack the value lies that `^` and `$` measure. */
  private subject = 0;

  /** Call it just after emitting the instruction, whose result is then on top of the stack. */
  private site(instruction: Instruction): Site {
    return { instruction, depth: this.depth - 1 };
  }

  protected expression(node: ast.Expression): void {
    switch (node.kind) {
      case 'variable':
        this.access('PUSH', node.slot);
        break;
      case 'first':
      case 'last':
        this.emit(node.kind === 'first' ? 'FIRST' : 'LAST', 1, [{ kind: 'stack', value: this.subject }]);
        break;
      case 'property':
        this.expressions(node.object, node.name);
        this.emit('GET_PROP', -1);
        break;
      case 'index':
        this.expression(node.base);
        this.subscripts(node);
        this.sites.set(node, this.site(this.emit('INDEX', -1)));
        break;
      case 'range':
        this.expression(node.base);
        this.subscripts(node);
        this.emit('RANGE', -2);
        break;
      case 'list':
        this.list(node.items);
        break;
      case 'map':
        this.emit('MAP_CREATE', 1);
        for (const { key, value } of node.entries) {
          this.expressions(value, key);
          this.emit('MAP_INSERT', -2);
        }
        break;
      case 'verbCall':
        this.expressions(node.object, node.name);
        this.list(node.args);
        this.sites.set(node, this.site(this.emit('CALL_VERB', -2)));
        break;
      case 'builtinCall':
        this.list(node.args);
        this.sites.set(node, this.site(this.emit('CALL_FUNC', 0, [byte(builtinNumber(node.name), node.name)])));
        break;
      case 'binary':
      case 'logical':
        this.chain(node);
        break;
      case 'unary':
        this.expression(node.operand);
        this.emit(UNARY[node.operator], 0);
        break;
      case 'conditional': {
        const end = label();
        const otherwise = this.branch(node.test, 'IF_EXPR');
        this.expression(node.consequent);
        this.emit('JUMP', -1, [end]);
        this.place(otherwise);
        this.expression(node.alternate);
        this.place(end);
        break;
      }
      case 'catch':
        this.catchExpression(node);
        break;
      case 'assignment':
        this.assignment(node);
        break;
      case 'scatter':
        this.scatter(node);
        break;
      default:
        this.literal(node);
    }
  }

  private chain(node: ast.Expression): void {
    const [first, links] = chainOf(node);
    this.expression(first);
    for (const link of links) {
      const end = label();
      if (link.kind === 'logical') this.emit(link.operator === '&&' ? 'AND' : 'OR', -1, [end]);
      this.expression(link.right);
      if (link.kind === 'logical') this.place(end);
      else this.emit(BINARY[link.operator], -1);
    }
  }

  protected expressions(first: ast.Expression, second: ast.Expression): void {
    this.expression(first);
    this.expression(second);
  }

  /** Returns the label that the test jumps to, for the caller to place. */
  protected branch(test: ast.Expression, mnemonic: Mnemonic): Operand {
    const target = label();
    this.expression(test);
    this.emit(mnemonic, -1, [target]);
    return target;
  }

  private subscripts(node: ast.Index | ast.Range): void {
    const outer = this.subject;
    this.subject = this.depth - 1;
    if (node.kind === 'index') this.expression(node.index);
    else this.expressions(node.from, node.to);
    this.subject = outer;
  }

  private list(items: ast.Argument[]): void {
    if (items.length === 0) this.emit('MAKE_EMPTY_LIST', 1);
    for (const item of items) {
      this.expression(item.value);
      if (item === items[0]) this.emit(item.splice ? 'CHECK_LIST_FOR_SPLICE' : 'MAKE_SINGLETON_LIST', 0);
      else this.emit(item.splice ? 'LIST_APPEND' : 'LIST_ADD_TAIL', -1);
    }
  }

  /** Pushes a handler's codes and address. Returns the label, for the caller to place. */
  protected handler(node: ast.Catch | ast.ExceptArm): Operand {
    const start = label();
    if (node.codes) this.list(node.codes);
    else this.smallInteger(0);
    this.emit('PUSH_LABEL', 1, [start]);
    this.handlers.set(node, start);
    return start;
  }

  private catchExpression(node: ast.Catch): void {
    const start = this.handler(node);
    const end = label();
    this.emit('CATCH', 1);
    this.openHandlers++;
    this.expression(node.body);
    this.openHandlers--;
    this.emit('END_CATCH', -3, [end]);
    this.place(start);
    if (node.fallback) {
      this.emit('POP', -1);
      this.expression(node.fallback);
    } else {
      // ToastStunt leaves this push out of its count of the stack.
      this.smallInteger(1, 0);
      this.emit('INDEX', 0);
    }
    this.place(end);
  }

  private assignment(node: ast.Assignment): void {
    // From the target inward to its variable or property.
    const path: (ast.Index | ast.Range)[] = [];
    let root: ast.Expression = node.target;
    for (; root.kind === 'index' || root.kind === 'range'; root = root.base) path.push(root);
    const isPartial = path.length > 0;

    if (root.kind === 'property') {
      this.expressions(root.object, root.name);
      if (isPartial) this.emit('PUSH_GET_PROP', 1);
    } else if (isPartial) this.expression(root);
    for (const step of path.toReversed()) {
      this.subscripts(step);
      if (step.kind === 'index' && step !== node.target) this.sites.set(step, this.site(this.emit('PUSH_INDEX', 1)));
    }
    this.expression(node.value);

    if (isPartial) this.emit('PUT_TEMP', 0);
    for (const step of path) {
      if (step.kind === 'range') {
        this.emit('RANGESET', -3);
        continue;
      }
      const site = this.site(this.emit('INDEXSET', -2));
      this.stores.set(step, site);
      if (!this.sites.has(node)) this.sites.set(node, site);
    }
    if (root.kind === 'variable') this.access('PUT', root.slot);
    else this.emit('PUT_PROP', -2);
    if (isPartial) {
      this.emit('POP', -1);
      this.emit('PUSH_TEMP', 1);
    }
  }

  private scatter({ targets, value }: ast.Scatter): void {
    this.expression(value);
    const required = targets.filter(({ mode }) => mode === 'required').length;
    const rest = targets.findIndex(({ mode }) => mode === 'rest');
    // A target without a default has 0 or 1 in place of an address.
    const defaults = targets.map(({ mode }) => label(mode === 'optional' ? 1 : 0));
    const end = label();
    this.emit('SCATTER', 0, [
      ...[targets.length, required, ((rest < 0 ? targets.length : rest) + 1) & 0xff].map((count) => byte(count)),
      ...targets.flatMap(({ slot }, index) => [this.variable(slot), defaults[index]]),
      end,
    ]);
    for (const [index, { slot, fallback }] of targets.entries()) {
      if (!fallback) continue;
      this.place(defaults[index]);
      this.expression(fallback);
      this.access('PUT', slot);
      this.emit('POP', -1);
    }
    this.place(end);
  }
}
