import { scanTo } from '../../../compiler/softcode/scan.ts';
import type { Evaluation } from '../eval/evaluation.ts';
import { Frame } from '../eval/frame.ts';
import { Registers } from '../eval/registers.ts';
import { stripMarkup } from '../values/markup.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import type { Session } from '../world/session.ts';
import type { Entry } from './entry.ts';

/** How a list that runs in place treats the one around it. */
export interface Nesting {
  /** Its changes to registers are undone afterwards. */
  readonly localize?: boolean;
  /** It starts without registers. */
  readonly clear?: boolean;
  /** Its @break stops only itself. */
  readonly noBreak?: boolean;
}

/** Runs one command of a task. */
export type Interpreter = (task: Task, command: string) => void;

const DEEPEST = 50;

/** Whether the action list has used up its processor time. The first time, its enactor is told. */
export function outOfTime({ evaluation, enactor }: Frame): boolean {
  if (!evaluation.timedOut && evaluation.clock.isUp) {
    evaluation.timedOut = true;
    if (!enactor.is('QUIET')) notify(enactor, 'CPU usage exceeded.');
  }
  return evaluation.timedOut;
}

/** An action list that is running. */
export class Task {
  readonly frame: Frame;
  /** Set by @break. */
  broken = false;
  /** Set by @retry. */
  restarting = false;
  private pending: [Iterable<Entry>, Nesting][] = [];

  /** `session` is where the command was typed, if it was. */
  constructor(
    readonly entry: Entry,
    evaluation: Evaluation,
    readonly session?: Session,
    private readonly depth = 0,
  ) {
    const { executor, enactor, caller = enactor, scope } = entry;
    this.frame = new Frame(evaluation, executor, caller, enactor, scope.args ?? [], scope.origin);
    this.frame.namedArgs = scope.namedArgs;
    this.frame.loop = scope.loop;
    this.frame.switched = scope.switched;
    this.frame.captures = scope.captures;
    this.frame.debug = scope.debug;
  }

  get enactor(): MushObject {
    return this.entry.enactor;
  }

  /** Has `entries` run as soon as the current command ends, before the next. */
  inline(entries: Iterable<Entry>, nesting: Nesting = {}): void {
    if (this.depth < DEEPEST) this.pending.push([entries, nesting]);
  }

  run(interpret: Interpreter): void {
    const { actions, executor, typed } = this.entry;
    const { evaluation } = this.frame;
    if (executor.type === 'garbage' || (executor.halted && executor.type !== 'player')) return;
    for (let start = 0; start < actions.length && !this.broken && !outOfTime(this.frame); ) {
      const end = typed ? actions.length : scanTo(actions, start, ';');
      evaluation.rawCommand = actions.slice(start, end);
      interpret(this, stripMarkup(evaluation.rawCommand));
      if (this.pending.length > 0) this.runPending(interpret);
      start = this.restarting ? 0 : end + 1;
      this.restarting = false;
    }
  }

  private runPending(interpret: Interpreter): void {
    const { evaluation } = this.frame;
    for (const [entries, { localize, clear, noBreak }] of this.pending.splice(0)) {
      for (const entry of entries) {
        const outer = evaluation.registers;
        evaluation.registers = entry.scope.registers ?? (clear ? new Registers() : localize ? outer.copy() : outer);
        const task = new Task(entry, evaluation, undefined, this.depth + 1);
        task.run(interpret);
        if (localize) evaluation.registers = outer;
        if (task.broken && !noBreak) {
          this.broken = true;
          return;
        }
      }
    }
  }
}
