import type * as ast from '../ast.ts';
import { exitsLoop } from '../walk.ts';
import { label, type Operand, type Pools } from './assembler.ts';
import { byte, ExpressionLayout } from './expressions.ts';

/** Where a `break` or `continue` lands, and the height of the stack there. */
interface Landing {
  readonly target: Operand;
  readonly depth: number;
}

interface OpenLoop extends Record<ast.LoopExit['kind'], Landing> {
  readonly node: ast.Loop;
}

export class StatementLayout extends ExpressionLayout {
  readonly exits = new Map<ast.LoopExit, Landing>();
  private readonly loops: OpenLoop[] = [];

  /** `layOutFork` gives a fork's body a vector of its own, and returns its number. */
  constructor(
    pools: Pools,
    private readonly layOutFork: (node: ast.Fork) => number,
  ) {
    super(pools);
  }

  block(body: readonly ast.Statement[]): void {
    for (const node of body) this.statement(node);
  }

  private statement(node: ast.Statement): void {
    switch (node.kind) {
      case 'expression':
        this.expression(node.expression);
        this.emit('POP', -1);
        break;
      case 'return':
        if (node.value) this.expression(node.value);
        this.emit(node.value ? 'RETURN' : 'RETURN 0', node.value ? -1 : 0);
        break;
      case 'if':
        this.ifStatement(node);
        break;
      case 'fork': {
        this.expression(node.delay);
        const vector: Operand = { kind: 'fork', value: this.layOutFork(node) };
        this.emit(node.slot === null ? 'FORK' : 'FORK_NAMED', -1, [vector, ...this.variables(node.slot)]);
        break;
      }
      case 'break':
      case 'continue':
        this.loopExit(node);
        break;
      case 'tryExcept':
        this.tryExcept(node);
        break;
      case 'tryFinally':
        this.tryFinally(node);
        break;
      default:
        this.loop(node);
    }
  }

  private variables(...slots: (ast.Slot | null)[]): Operand[] {
    return slots.flatMap((slot) => (slot === null ? [] : this.variable(slot)));
  }

  private ifStatement({ arms, otherwise }: ast.If): void {
    const end = label();
    for (const arm of arms) {
      const next = this.branch(arm.test, arm === arms[0] ? 'IF' : 'ELSEIF');
      this.block(arm.body);
      this.emit('JUMP', 0, [end]);
      this.place(next);
    }
    this.block(otherwise);
    this.place(end);
  }

  private loop(node: ast.Loop): void {
    const outside = this.depth;
    const top = label();
    const end = label();
    if (node.kind === 'while') {
      this.place(top);
      this.expression(node.test);
      this.emit(node.slot === null ? 'WHILE' : 'WHILE_ID', -1, [...this.variables(node.slot), end]);
    } else if (node.kind === 'forRange') {
      this.expressions(node.from, node.to);
      this.place(top);
      this.emit('FOR_RANGE', 0, [this.variable(node.slot), end]);
    } else {
      this.expression(node.collection);
      const { hasShortLoops } = this.pools.instructionSet;
      if (hasShortLoops) this.smallInteger(1);
      else this.literal(null);
      this.place(top);
      const mnemonic = hasShortLoops ? 'FOR_LIST' : node.keySlot === null ? 'FOR_LIST_1' : 'FOR_LIST_2';
      this.emit(mnemonic, 0, [...this.variables(node.slot, node.keySlot), end]);
    }
    this.loops.push({ node, continue: { target: top, depth: this.depth }, break: { target: end, depth: outside } });
    this.block(node.body);
    this.loops.pop();
    this.emit('JUMP', outside - this.depth, [top]);
    this.place(end);
  }

  private loopExit(exit: ast.LoopExit): void {
    const { slot, kind } = exit;
    const index = this.loops.findLastIndex(({ node }) => exitsLoop(exit, node));
    const landing = this.loops[index][kind];
    const height: Operand = { kind: 'stack', value: landing.depth };
    this.emit(slot === null ? 'EXIT' : 'EXIT_ID', 0, [...this.variables(slot), height, landing.target]);
    this.exits.set(exit, landing);
  }

  private guardedBlock(body: ast.Statement[]): void {
    this.openHandlers++;
    this.block(body);
    this.openHandlers--;
  }

  private tryExcept({ body, arms }: ast.TryExcept): void {
    const starts = arms.map((arm) => this.handler(arm));
    const end = label();
    this.emit('TRY_EXCEPT', 1, [byte(arms.length & 0xff)]);
    this.guardedBlock(body);
    this.emit('END_EXCEPT', -2 * arms.length - 1, [end]);
    for (const [index, arm] of arms.entries()) {
      if (index > 0) this.emit('JUMP', 0, [end]);
      this.place(starts[index]);
      this.adjustStack(1);
      if (arm.slot !== null) this.access('PUT', arm.slot);
      this.emit('POP', -1);
      this.block(arm.body);
    }
    this.place(end);
  }

  private tryFinally(node: ast.TryFinally): void {
    const start = label();
    this.handlers.set(node, start);
    this.emit('TRY_FINALLY', 1, [start]);
    this.guardedBlock(node.body);
    // The marker gives way to two values: why the body ended, and with what.
    this.emit('END_FINALLY', 1);
    this.place(start);
    this.block(node.cleanup);
    this.emit('CONTINUE', -2);
  }
}
