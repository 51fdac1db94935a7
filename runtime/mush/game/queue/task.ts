import { splitAt } from '../../../../compiler/softcode/parse/scan.ts';
import type { Evaluation } from '../../eval/evaluation.ts';
import { Frame } from '../../eval/frame.ts';
import { Registers } from '../../eval/registers.ts';
import { TextCache } from '../../eval/text-cache.ts';
import { stripMarkup } from '../../values/markup.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import type { Session } from '../../world/session.ts';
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

const actionLists = new TextCache<readonly string[]>();

function commandsOf({ actions, typed }: Entry): readonly string[] {
  if (typed || !actions.includes(';')) return actions === '' ? [] : [actions];
  const known = actionLists.get(actions, 0);
  if (known) return known;
  const commands = splitAt(actions, ';');
  if (commands.at(-1) === '') commands.pop();
  return actionLists.set(actions, 0, commands);
}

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
  private pending: { entries: Iterable<Entry>; nesting: Nesting }[] = [];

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
    if (this.depth < DEEPEST) this.pending.push({ entries, nesting });
  }

  run(interpret: Interpreter): void {
    const { executor } = this.entry;
    const { evaluation } = this.frame;
    if (executor.type === 'garbage' || (executor.halted && executor.type !== 'player')) return;
    const commands = commandsOf(this.entry);
    for (let at = 0; at < commands.length && !this.broken && !outOfTime(this.frame); ) {
      evaluation.rawCommand = commands[at];
      interpret(this, stripMarkup(evaluation.rawCommand));
      if (this.pending.length > 0) this.runPending(interpret);
      at = this.restarting ? 0 : at + 1;
      this.restarting = false;
    }
  }

  private runPending(interpret: Interpreter): void {
    const { evaluation } = this.frame;
    const { pending } = this;
    this.pending = [];
    for (let at = 0; at < pending.length; at++) {
      const { entries, nesting } = pending[at];
      const { localize, clear, noBreak } = nesting;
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
