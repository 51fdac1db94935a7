import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Position } from '../../emit/diagnostics.ts';
import type { Facts } from '../analyse/flow.ts';
import { ANY, Kind, mayBe, type Type, whenSet } from '../analyse/types.ts';
import { slotsAssignedBy } from '../analyse/usage.ts';
import type { Expression, Index, Loop, LoopExit, Slot } from '../ast.ts';
import { MOST_OWED_TICKS, PLACES_PER_LINE } from '../place.ts';
import type { Held, ResumePoint, StackEntry, WaitingNode } from '../resume-layout.ts';
import { forEachExpression } from '../walk.ts';
import { asValue, type Operand } from './operand.ts';
import type { Unit } from './unit.ts';

export const FRAME = b.id('$f');
export const POINT = b.id('$point');

const UNPACED_OPERATIONS = 200;
const PACE = 4;

/** These take the frame and the place, then their operands. Any other helper that can raise goes through `$attempt`. */
const PLACED_HELPERS = new Set(
  [
    'add addText subtract multiply divide modulo finite floatOperand less atMost greater atLeast positionIn',
    'index indexSoftly characterAt range lastKey length list asList append splice scatter checkCollection',
    'setIndex setOwned descend get getNamed getNamedSoftly put putNamed unset raise wrongArguments missingArgument',
    'nameOf ownerOf locationOf contentsOf wizardFlagOf programmerFlagOf call callWith callNamed callNamedSoftly pass',
  ].flatMap((line) => line.split(' ').map((name) => `$${name}`)),
);

/** Statements that were collected aside, with the ticks owed at their end: null if control never gets there. */
export interface Branch {
  readonly statements: js.Statement[];
  readonly owed: number | null;
}

export interface Label {
  readonly name: string;
  /** The ticks that are owed where a jump to it arrives. */
  owed: number;
  used: boolean;
}

/** A construct that `break`, `continue` and `return` have to reckon with. */
export type Scope =
  | { readonly kind: 'loop'; readonly node: Loop; readonly label: Label; readonly line: number }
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
  readonly exit: Label = { name: '$body', owed: 0, used: false };
  /** The block to leave when the task parks or an error is under way. */
  unwindTo: Label = this.exit;
  /** The variables that change while the current statement's operands are still being evaluated. */
  changing = new Set<Slot>();
  temporaries = 0;
  savedTemporaries = 0;
  line = 1;
  private position: Position = { line: 1, column: 1 };
  private statements: js.Statement[] = [];
  private nextTemporary = 0;
  private labels = 0;
  /** The ticks that have been used here, and not yet taken from the task's. */
  owed = 0;
  /** Whether the code needs `args` as a list. */
  readsArgumentList = false;
  /** How many of the arguments it reads one by one; null if it does not even read their count. */
  argumentsRead: number | null = null;
  /** How many operations have been given a place. */
  private places = 0;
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

  get isReachable(): boolean {
    return !jumps(this.statements.at(-1));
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

  /** Adds statements that have their own places in the source. */
  adopt(statements: readonly js.Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  /** Collects what `build` emits, instead of adding it to the current block. */
  aside(build: () => void): js.Statement[] {
    const { statements: outer, position } = this;
    const statements: js.Statement[] = [];
    this.statements = statements;
    build();
    this.statements = outer;
    this.position = position;
    return statements;
  }

  /** As `aside`, for statements that may not run. */
  branch(build: () => void): Branch {
    const { owed } = this;
    const statements = this.aside(build);
    const branch = { statements, owed: jumps(statements.at(-1)) ? null : this.owed };
    this.owed = owed;
    return branch;
  }

  /** The branch's statements, ending with as many ticks owed as are owed here. */
  rejoin({ statements, owed }: Branch): js.Statement[] {
    if (owed === null || owed === this.owed) return statements;
    return [...statements, b.statement(this.takeTicks(owed - this.owed))];
  }

  /** The two arms of an `if`. What the second leaves owed is owed afterwards. */
  either(first: () => void, second: () => void): [js.Statement[], js.Statement[]] {
    const branch = this.branch(first);
    const otherwise = this.aside(second);
    return [this.rejoin(branch), otherwise];
  }

  block(build: () => void): js.Statement[] {
    return this.rejoin(this.branch(build));
  }

  /** Where a position in the verb's text is in the mapped source. */
  mapped({ line, column }: Position): Position {
    return { line: line + this.unit.lineOffset, column: column + this.unit.columnOffset };
  }

  /** Emits the evaluation of the expressions that stand on one line. */
  onLine<Result>(line: number, at: Position, expressions: Expression[], build: () => Result): Result {
    this.line = line;
    this.position = this.mapped(at);
    this.changing = changedWithin(expressions);
    if (this.owed > MOST_OWED_TICKS / 2) this.settle();
    return build();
  }

  /** Counts ToastStunt's ticks. They are taken later: by a call or an error, or where control flow needs it. */
  charge(ticks: number): void {
    this.owed += ticks;
  }

  /** Takes ticks, or gives some back, so that just `left` are owed. */
  settle(left = 0): void {
    if (this.owed !== left) this.emit(b.statement(this.takeTicks(this.owed - left)));
    this.owed = left;
  }

  /** Ends a loop's iteration, the one place besides calls where a task is stopped for its ticks or seconds. */
  settleAndCheck(line: number): void {
    const refuel = b.statement(this.call('$refuel', FRAME, b.literal(line)));
    this.emit(b.guard(b.binary('<=', this.takeTicks(this.owed), b.literal(0)), refuel));
    this.owed = 0;
  }

  private takeTicks(amount: number): js.Expression {
    const ticks = b.member(this.unit.helper('$limits'), 'ticks');
    if (amount === 0) return ticks;
    return b.assign(ticks, b.literal(Math.abs(amount)), amount > 0 ? '-=' : '+=');
  }

  /** Lowers an expression, and takes ticks along with it so that `left` are owed afterwards. */
  settling(left: number, build: () => js.Expression): js.Expression {
    const { places } = this;
    const code = build();
    const amount = this.owed - left;
    this.owed = left;
    if (amount === 0) return code;
    // If the expression fails, its place says what was owed, so nothing may have been taken by then.
    if (this.places > places) return this.call('$spend', b.literal(amount), code);
    return b.sequence(this.takeTicks(amount), code);
  }

  /** Lowers an expression that needs no statements and is not always evaluated, with its ticks inside it. */
  inline(build: () => js.Expression): js.Expression {
    return this.settling(this.owed, build);
  }

  /** See `place.ts`. */
  place(): js.Expression {
    this.places++;
    return b.literal(this.line * PLACES_PER_LINE + Math.min(this.owed, MOST_OWED_TICKS));
  }

  /** Calls a helper that cannot raise. */
  call(helper: string, ...args: js.Expression[]): js.Expression {
    return b.call(this.unit.helper(helper), ...args);
  }

  /** Calls a helper or a builtin's entry that may raise. Without the `d` flag, the error becomes the value. */
  attempt(callee: string | js.Identifier, ...args: js.Expression[]): js.Expression {
    return this.paced(this.placed('$attempt', callee, args));
  }

  private placed(general: string, callee: string | js.Identifier, args: js.Expression[]): js.Expression {
    const target = typeof callee === 'string' ? this.unit.helper(callee) : callee;
    if (typeof callee === 'string' && !PLACED_HELPERS.has(callee))
      return this.call(general, FRAME, this.place(), target, ...args);
    return b.call(target, FRAME, this.place(), ...(args[0] === FRAME ? args.slice(1) : args));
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
    return { name: `$${hint}${++this.labels}`, owed: this.owed, used: false };
  }

  leave(label: Label): js.Statement {
    label.used = true;
    return b.breakTo(label.name);
  }

  /** Leaves a block in the ordinary way, and not because the task parks or an error is under way. */
  emitExit(label: Label): void {
    this.settle(label.owed);
    this.emit(this.leave(label));
  }

  /** Emits a call that takes the ticks owed and may come back `undefined`, and the way out for when it does. */
  wait(node: WaitingNode, callee: string | js.Identifier, ...args: js.Expression[]): Operand {
    if (this.owed > MOST_OWED_TICKS) this.settle(MOST_OWED_TICKS);
    const call = this.placed('$attemptCall', callee, args);
    this.owed = 0;
    const point = this.points.push({ node, line: this.line, stack: this.stack.slice() });
    this.savedTemporaries = Math.max(this.savedTemporaries, this.nextTemporary);
    const result = this.temporary();
    this.waits.set(this.assign(result, call), point);
    const unwinds = b.binary('===', result, b.undefinedValue());
    this.emit(b.guard(b.logical('&&', unwinds, b.assign(POINT, b.literal(point))), this.leave(this.unwindTo)));
    return this.inTemporary(result, ANY);
  }

  /** As `wait`, for the store into an index. `assigned` is the value of the whole assignment. */
  waitInStore(node: Index, assigned: Held, callee: string, ...args: js.Expression[]): Operand {
    const result = this.wait(node, callee, ...args);
    this.points.push({ ...(this.points.pop() as ResumePoint), assigned });
    return result;
  }
}

const JUMPS = new Set(['ReturnStatement', 'BreakStatement', 'ContinueStatement']);

export const jumps = (statement: js.Statement | undefined): boolean =>
  statement !== undefined && JUMPS.has(statement.type);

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
