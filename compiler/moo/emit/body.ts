import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Position } from '../../emit/diagnostics.ts';
import type { Facts } from '../analyse/flow.ts';
import { ANY, Kind, mayBe, type Type, whenSet } from '../analyse/types.ts';
import { slotsAssignedBy } from '../analyse/usage.ts';
import type { BuiltinCall, Codes, Expression, Loop, LoopExit, Slot, VerbCall } from '../ast.ts';
import type { ResumePoint, StackEntry } from '../resume-layout.ts';
import { forEachExpression } from '../walk.ts';
import { asValue, type Operand } from './operand.ts';
import type { Unit } from './unit.ts';

export const FRAME = b.id('$f');
export const POINT = b.id('$point');

const UNPACED_OPERATIONS = 200;
const PACE = 4;

export interface Label {
  readonly name: string;
  used: boolean;
}

/** A construct that `break`, `continue` and `return` have to reckon with. */
export type Scope =
  | { readonly kind: 'loop'; readonly node: Loop; readonly label: Label }
  | {
      readonly kind: 'finally';
      readonly label: Label;
      readonly reason: js.Identifier;
      readonly value: js.Identifier;
      readonly exits: LoopExit[];
      returns: boolean;
    };

export interface TemporaryVariable extends js.Identifier {
  readonly index: number;
}

/** Collects the statements of one body: a verb's, or a fork's. */
export class Body {
  readonly points: ResumePoint[] = [];
  /** The statement that makes the call of each resume point, with the point's number. */
  readonly waits = new Map<js.Statement, number>();
  /** What ToastStunt would have on its operand stack here. */
  readonly stack: StackEntry[] = [];
  readonly scopes: Scope[] = [];
  /** The values that `$` could refer to, innermost last. */
  readonly indexed: Operand[] = [];
  readonly exit: Label = { name: '$body', used: false };
  /** The block to leave when the task parks or an error is under way. */
  unwindTo: Label = this.exit;
  /** The errors that the nearest `try` takes without looking at them. */
  unreadErrors: readonly Codes[] = [];
  /** The variables that change while the current statement's operands are still being evaluated. */
  changing = new Set<Slot>();
  temporaries = 0;
  savedTemporaries = 0;
  line = 1;
  private position: Position = { line: 1, column: 1 };
  private statements: js.Statement[] = [];
  private nextTemporary = 0;
  private labels = 0;
  /** The amount in the open block's `ticks -= n`, which grows as operations are emitted. */
  private charged: js.SimpleLiteral | null = null;
  private canRaise = false;
  private operations = 0;

  constructor(
    readonly unit: Unit,
    readonly facts: Facts,
    /** Variables that only ever hold floats, and hold them as numbers. */
    readonly unboxed: ReadonlySet<Slot>,
  ) {}

  get debug(): boolean {
    return this.unit.options.debug;
  }

  typeOf(node: Expression): Type {
    const type = this.facts.types.get(node) ?? ANY;
    return mayBe(type, Kind.UNSET) && !this.debug ? ANY : whenSet(type);
  }

  emit<S extends js.Statement>(statement: S): S {
    this.statements.push(b.at(this.position, statement));
    return statement;
  }

  assign(target: js.Identifier, value: js.Expression): js.Statement {
    return this.emit(b.statement(b.assign(target, value)));
  }

  /** Collects what `build` emits, instead of adding it to the current block. */
  block(build: () => void): js.Statement[] {
    const { statements: outer, position } = this;
    const inner: js.Statement[] = [];
    this.statements = inner;
    this.endTicks();
    build();
    this.endTicks();
    this.statements = outer;
    this.position = position;
    return inner;
  }

  /** Emits the evaluation of the expressions that stand on one line, and records the line if they can raise. */
  onLine<Result>(line: number, at: Position, expressions: Expression[], build: () => Result): Result {
    this.line = line;
    this.position = { line: at.line + this.unit.lineOffset, column: at.column + this.unit.columnOffset };
    this.changing = changedWithin(expressions);
    this.canRaise = false;
    const { statements } = this;
    const start = statements.length;
    const result = build();
    const record = b.statement(b.assign(b.member(FRAME, 'line'), b.literal(line)));
    if (this.canRaise) statements.splice(start, 0, b.at(this.position, record));
    return result;
  }

  /** Counts ToastStunt's ticks. Those of a basic block are taken together, at its start. */
  charge(ticks: number): void {
    if (this.charged === null) this.emit(b.statement(this.openTicks()));
    (this.charged as { value: number }).value += ticks;
  }

  /** Starts a loop's iteration, the one place besides calls where a task is stopped for its ticks or seconds. */
  chargeAndCheck(ticks: number, line: number): void {
    const refuel = b.statement(this.call('$refuel', FRAME, b.literal(line)));
    this.emit(b.guard(b.binary('<=', this.openTicks(), b.literal(0)), refuel));
    this.charge(ticks);
  }

  private openTicks(): js.Expression {
    this.charged = { type: 'Literal', value: 0 };
    return b.assign(b.member(this.unit.helper('$limits'), 'ticks'), this.charged, '-=');
  }

  endTicks(): void {
    this.charged = null;
  }

  /** Lowers an expression that needs no statements and is not always evaluated, with its ticks inside it. */
  inline(build: () => js.Expression): js.Expression {
    const outer = this.charged;
    const take = this.openTicks();
    const amount = this.charged as js.SimpleLiteral;
    const code = build();
    this.charged = outer;
    return amount.value === 0 ? code : b.sequence(take, code);
  }

  /** Calls a helper that cannot raise. */
  call(helper: string, ...args: js.Expression[]): js.Expression {
    return b.call(this.unit.helper(helper), ...args);
  }

  /** Calls a helper or a builtin that may raise. Without the `d` flag, the error becomes the value. */
  attempt(callee: string | js.Identifier, ...args: js.Expression[]): js.Expression {
    this.canRaise = true;
    const target = typeof callee === 'string' ? this.unit.helper(callee) : callee;
    return this.paced(this.debug ? b.call(target, ...args) : this.call('$quietly', FRAME, target, ...args));
  }

  /** An operation whose cost may be great. In a very long verb, some of these also look at the clock. */
  paced(operation: js.Expression): js.Expression {
    const isDue = ++this.operations > UNPACED_OPERATIONS && this.operations % PACE === 0;
    return isDue ? b.sequence(this.call('$checkPace'), operation) : operation;
  }

  /** A fresh temporary, free again when the enclosing `withTemporaries` ends. */
  temporary(): TemporaryVariable {
    const index = this.nextTemporary++;
    this.temporaries = Math.max(this.temporaries, this.nextTemporary);
    return { type: 'Identifier', name: `$${index + 1}`, index };
  }

  withTemporaries<Result>(build: () => Result): Result {
    const mark = this.nextTemporary;
    const result = build();
    this.nextTemporary = mark;
    return result;
  }

  inTemporary(temporary: TemporaryVariable, type: Type, form: 'value' | 'float' = 'value'): Operand {
    return {
      code: temporary,
      type,
      form,
      held: { kind: 'temporary', index: temporary.index, unboxed: form === 'float' },
    };
  }

  /** Evaluates the operand now, unless that makes no difference. */
  hold(operand: Operand): Operand {
    if (operand.held) return operand;
    const temporary = this.temporary();
    const unboxed = operand.form === 'float';
    this.assign(temporary, unboxed ? operand.code : asValue(this.unit, operand));
    return this.inTemporary(temporary, operand.type, unboxed ? 'float' : 'value');
  }

  /** Runs `build` with these entries on ToastStunt's stack. */
  withStack<Result>(entries: readonly (StackEntry | undefined)[], build: () => Result): Result {
    const depth = this.stack.length;
    for (const entry of entries) if (entry) this.stack.push(entry);
    const result = build();
    this.stack.length = depth;
    return result;
  }

  label(hint: string): Label {
    return { name: `$${hint}${++this.labels}`, used: false };
  }

  leave(label: Label): js.Statement {
    label.used = true;
    return b.breakTo(label.name);
  }

  /** Emits a call that may come back `undefined`, and the way out for when it does. */
  wait(node: VerbCall | BuiltinCall, call: js.Expression): Operand {
    const point = this.points.push({ node, line: this.line, stack: this.stack.slice() });
    this.savedTemporaries = Math.max(this.savedTemporaries, this.nextTemporary);
    const result = this.temporary();
    this.waits.set(this.assign(result, call), point);
    const unwinds = b.binary('===', result, b.undefinedValue());
    this.emit(b.guard(b.logical('&&', unwinds, b.assign(POINT, b.literal(point))), this.leave(this.unwindTo)));
    this.endTicks();
    return this.inTemporary(result, ANY);
  }
}

/** The outermost assignments happen last, when no operand is pending, so they do not count. */
function changedWithin(expressions: Expression[]): Set<Slot> {
  const slots = new Set<Slot>();
  for (const root of expressions) {
    forEachExpression(root, (node) => {
      if (node === root && node.kind === 'assignment' && expressions.length === 1) return;
      for (const slot of slotsAssignedBy(node)) slots.add(slot);
    });
  }
  return slots;
}
