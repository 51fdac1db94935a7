import { abandonArguments } from '../../eval/evaluate.ts';
import type { Evaluation } from '../../eval/evaluation.ts';
import { Frame } from '../../eval/frame.ts';
import { Registers } from '../../eval/registers.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import type { Session } from '../../world/session.ts';
import { interpret } from '../dispatch.ts';
import type { Game } from '../game.ts';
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

const DEEPEST = 50;
const NO_ARGUMENTS: readonly string[] = [];

/** In place, sharing everything with the list around it. */
export const INLINE: Nesting = { localize: false, clear: false, noBreak: false };

/** Whether the action list has used up its processor time. The first time, its enactor is told. */
export function outOfTime({ evaluation, enactor }: Frame): boolean {
  if (!evaluation.timedOut && evaluation.clock.isUp) {
    evaluation.timedOut = true;
    if (!enactor.is('QUIET')) notify(enactor, evaluation.clock.complaint);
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
  private pending: { entries: Iterable<Entry>; nesting: Nesting }[] | undefined = undefined;

  /** `session` is where the command was typed, if it was. */
  constructor(
    readonly game: Game,
    readonly entry: Entry,
    evaluation: Evaluation,
    readonly session?: Session,
    private readonly depth = 0,
  ) {
    const { executor, enactor, caller = enactor, scope } = entry;
    this.frame = new Frame(evaluation, executor, caller, enactor, scope.args ?? NO_ARGUMENTS, scope.origin);
    this.frame.namedArgs = scope.namedArgs;
    this.frame.loop = scope.loop;
    this.frame.switched = scope.switched;
    this.frame.captures = scope.captures;
    this.frame.debug = scope.debug;
  }

  get enactor(): MushObject {
    return this.entry.enactor;
  }

  /** Whether the rest of the list is to be skipped. */
  get isOver(): boolean {
    return this.broken || this.restarting || this.frame.evaluation.timedOut;
  }

  /** Has `entries` run as soon as the current command ends, before the next. */
  inline(entries: Iterable<Entry>, nesting = INLINE): void {
    this.pending ??= [];
    this.pending.push({ entries, nesting });
  }

  run(): void {
    const { entry, frame } = this;
    const { executor } = entry;
    if (executor.type === 'garbage' || (executor.halted && executor.type !== 'player') || entry.actions === '') return;
    const code = this.game.lists.codeFor(entry);
    const { registers } = frame.evaluation;
    try {
      do {
        this.restarting = false;
        code(this);
      } while (this.restarting && !this.broken && !outOfTime(frame));
    } catch (thrown) {
      const error = abandonArguments(frame, thrown);
      frame.evaluation.registers = registers;
      this.broken = true;
      if (error !== '') notify(this.enactor, error);
    }
  }

  /** False if there is no time left for the command. */
  beginCommand(text: string): boolean {
    if (outOfTime(this.frame)) return false;
    this.frame.evaluation.rawCommand = text;
    this.game.running = this.frame;
    return true;
  }

  /** Runs the lists that the command has left to run in place. */
  endCommand(): void {
    const { pending } = this;
    if (pending === undefined) return;
    this.pending = undefined;
    for (const { entries, nesting } of pending)
      for (const entry of entries) if (!this.runNested(entry, nesting)) return;
  }

  /** Runs one command from its text. */
  interpret(text: string): void {
    if (!this.beginCommand(text)) return;
    interpret(this, text);
    this.endCommand();
  }

  /** Runs a list in place. False if no more are to follow, because it has stopped this one too. */
  runNested(entry: Entry, { localize, clear, noBreak }: Nesting): boolean {
    if (this.depth >= DEEPEST) return false;
    const { evaluation } = this.frame;
    const outer = evaluation.registers;
    evaluation.registers = entry.scope.registers ?? (clear ? new Registers() : localize ? outer.copy() : outer);
    const task = new Task(this.game, entry, evaluation, undefined, this.depth + 1);
    task.run();
    if (localize) evaluation.registers = outer;
    if (!task.broken || noBreak) return true;
    this.broken = true;
    return false;
  }
}
