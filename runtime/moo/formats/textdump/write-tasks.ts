import { MAIN_VECTOR } from '../../../../compiler/moo/bytecode/layout.ts';
import { finishSteps, type Steps } from '../../../host/write-in-slices.ts';
import type {
  BuiltinRecord,
  CallRecord,
  ForkedRecord,
  FrameRecord,
  InterruptedRecord,
  StackRecord,
  SuspendedRecord,
  TaskRecords,
  Variables,
} from '../../tasks/task-records.ts';
import { type Int, Obj, toStr, type Value } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import { HiddenType } from './format.ts';
import type { LineWriter } from './line-writer.ts';
import { portableSource } from './portable-source.ts';
import type { Output, ValueWriter } from './write-values.ts';

/** The parts of a frame that depend on a server's bytecode. */
export type Positions = Pick<FrameRecord, 'pc' | 'errorPc' | 'stack'>;

export const numberOf = (value: Value): Int => (value instanceof Obj ? value.id : -1);

/** Writes tasks as ToastStunt does. The protected methods are the places where older servers differ. */
export class TaskWriter {
  protected readonly lines: LineWriter;
  private readonly values: ValueWriter;

  constructor({ lines, values }: Output) {
    this.lines = lines;
    this.values = values;
  }

  forked({ id, start, firstLine, call, variables, source, version }: ForkedRecord): void {
    this.lines.line(`0 ${firstLine} ${this.timeOf(start)} ${id}`);
    this.call(call);
    this.variables(variables);
    this.forkBody(new Program(source, { version }));
  }

  suspended({ id, start, value, stack }: SuspendedRecord): void {
    this.lines.words(`${this.timeOf(start)} ${id} `);
    this.values.value(value);
    this.stack(stack);
  }

  interrupted({ id, status, stack }: InterruptedRecord): void {
    // A reader skips blanks after the id, line feeds among them.
    this.lines.line(`${id} ${status.replace(/[\0\n]/g, ' ').trim() || 'interrupted task'}`);
    this.stack(stack);
  }

  protected timeOf(start: Int): Int {
    return start;
  }

  protected forkBody(program: Program): void {
    this.lines.program(portableSource(program));
  }

  protected stack({ local, rootVector, builtinNumber, maxDepth, frames }: StackRecord): void {
    this.taskLocal(local);
    this.lines.line(`${frames.length - 1} ${rootVector} ${builtinNumber} ${maxDepth}`);
    for (const [depth, frame] of frames.entries()) this.frame(frame, depth === 0 ? rootVector : MAIN_VECTOR);
  }

  protected taskLocal(local: Value): void {
    this.values.value(local);
  }

  /** Writes a frame's code, and gives the frame's positions in it. Null if it has none there. */
  protected code(frame: FrameRecord, _vector: number): Positions | null {
    this.lines.line(`language version ${frame.version}`);
    this.lines.program(frame.source);
    return frame;
  }

  protected variables(variables: Variables): void {
    this.lines.line(`${variables.length} variables`);
    for (const [name, value] of variables) {
      this.lines.text(name);
      this.values.slot(value);
    }
  }

  /** What newer servers have added to the record of a call. */
  protected callAdditions({ self, definer, threaded }: CallRecord): void {
    for (const value of [self, definer]) this.values.value(value);
    this.lines.integer(Number(threaded));
  }

  protected builtinData({ builtin, data }: BuiltinRecord): void {
    const { lines } = this;
    if (builtin === 'move') lines.line(`bf_move data: ${this.moveFields(data)}`);
    if (builtin === 'create' || builtin === 'recreate') lines.line(`bf_create data: oid = ${numberOf(data[0])}`);
    if (builtin === 'recycle') lines.line(`bf_recycle data: oid = ${numberOf(data[0])}, cont = 0`);
  }

  protected moveFields([what, where, position]: Value[]): string {
    return `what = ${numberOf(what)}, where = ${numberOf(where)}, position = ${toStr(position)}`;
  }

  private frame(frame: FrameRecord, vector: number): void {
    const { lines, values } = this;
    const positions = this.code(frame, vector);
    if (positions === null) return;
    this.variables(frame.variables);
    lines.line(`${positions.stack.length} rt_stack slots in use`);
    for (const slot of positions.stack) {
      // The only empty slot is a finished iterator. Given NONE, ToastStunt would start its loop again.
      if (slot === undefined) lines.integer(HiddenType.CLEAR);
      else values.slot(slot);
    }
    this.call(frame.call);
    values.slot(frame.temporary);
    lines.line(`${positions.pc} ${frame.via?.step ?? 0} ${positions.errorPc}`);
    if (frame.via !== null) this.builtin(frame.via);
  }

  /** The format keeps places for things that it no longer holds; these are what other servers fill them with. */
  private call(call: CallRecord): void {
    const { lines } = this;
    const { receiver, player, programmer, definer, debug } = call;
    this.values.value(-111);
    this.callAdditions(call);
    lines.line(`${receiver.id} -7 -8 ${player.id} -9 ${programmer.id} ${numberOf(definer)} -10 ${Number(debug)}`);
    for (const text of ['No', 'More', 'Parse', 'Infos', call.name, call.names]) lines.text(text);
  }

  private builtin(record: BuiltinRecord): void {
    const { builtin, indirections = 0 } = record;
    for (let i = 0; i <= indirections; i++) {
      const name = i < indirections ? 'call_function' : builtin;
      this.lines.line(i === 0 ? name : `bf_call_function data: fname = ${name}`);
    }
    this.builtinData(record);
  }
}

export function writeTasks(output: Output, tasks: TaskRecords): void {
  finishSteps(taskSteps(output, tasks));
}

export function* taskSteps(output: Output, { forked, suspended, interrupted }: TaskRecords): Steps {
  const { lines } = output;
  const writer = new TaskWriter(output);
  function* section<Task>(label: string, tasks: readonly Task[], write: (task: Task) => void): Steps {
    lines.line(`${tasks.length} ${label} tasks`);
    for (const task of tasks) {
      write(task);
      yield;
    }
  }
  lines.line('0 clocks');
  yield* section('queued', forked, (task) => writer.forked(task));
  yield* section('suspended', suspended, (task) => writer.suspended(task));
  yield* section('interrupted', interrupted, (task) => writer.interrupted(task));
}
