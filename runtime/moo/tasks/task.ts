import { Abort, EMPTY_LIST, EMPTY_MAP, type List, NOTHING, type Obj, Raised, type Value } from '../values/index.ts';
import type { World } from '../world/world.ts';
import { endBudget, startBudget } from './budget.ts';
import {
  type BuiltinStep,
  builtinResumptions,
  type CommandWords,
  Context,
  deepest,
  Frame,
  type Saved,
} from './frame.ts';
import { indirectly } from './indirect-calls.ts';
import { type Method, type Outcome, runFrame } from './method.ts';
import { type TraceEntry, wholeTrace } from './traceback.ts';
import { asRaised, discardCallees, takeError, unwinding } from './unwinding.ts';

/** How a task's first verb is called. */
export interface Invocation {
  readonly method: Method;
  readonly self: Value;
  readonly name: string;
  readonly args: List;
  readonly player: Obj;
  readonly caller: Value;
  readonly words: CommandWords;
}

/** How a turn of a task ended. */
export type TaskResult =
  | { readonly kind: 'returned'; readonly value: Value }
  | { readonly kind: 'parked' }
  | { readonly kind: 'raised'; readonly error: Raised; readonly trace: TraceEntry[] }
  | { readonly kind: 'aborted'; readonly reason: Abort['reason']; readonly trace: TraceEntry[] }
  /** A defect of ours, which ends this task and no other. */
  | { readonly kind: 'faulted'; readonly fault: unknown; readonly trace: TraceEntry[] };

const PARKED: TaskResult = { kind: 'parked' };
const LEAST_STACK_DEPTH = 50;

/** A stack of frames, and the generator that runs them. A parked task is only its frames. */
export class Task {
  readonly root: Frame;
  /** The variable `caller` of the first frame. */
  readonly caller: Value = NOTHING;
  /** `task_local()`. */
  local: Value = EMPTY_MAP;
  private args: List;
  private life: Generator<undefined, Value, Value | Raised> | null = null;

  /** A task whose frames are then given `saved` state resumes there instead of starting. */
  constructor(
    readonly world: World,
    readonly id: number,
    { method, self, name, args, player, caller, words }: Invocation,
    readonly maxDepth: number = Math.max(world.options.int('max_stack_depth', 0), LEAST_STACK_DEPTH),
  ) {
    this.caller = caller;
    this.args = args;
    this.root = new Frame(null, method, self, name, new Context(this, player, words), Math.min(maxDepth, 2 ** 30) - 1);
  }

  /** The frame that is running, or that waits. */
  get top(): Frame {
    return deepest(this.root);
  }

  /**
   * Runs until the task ends or parks. `input` is what the builtin that it waits in returns or raises.
   * It gets fresh ticks, unless it is given those that it had. Never call it while another task runs.
   */
  run(foreground: boolean, input: Value | Raised = 0, ticksKept?: number): TaskResult {
    startBudget(this.world.options, foreground, ticksKept);
    unwinding.error = null;
    try {
      this.life ??= this.live(input);
      const step = this.life.next(input);
      endBudget();
      return step.done ? { kind: 'returned', value: step.value } : PARKED;
    } catch (thrown) {
      endBudget();
      return this.end(thrown);
    }
  }

  private *live(firstInput: Value | Raised): Generator<undefined, Value, Value | Raised> {
    const { root, args } = this;
    this.args = EMPTY_LIST;
    let result = root.saved?.point ? resumeStack(root, firstInput) : runFrame(root, args);
    while (result === undefined) {
      if (unwinding.error !== null) throw takeError();
      result = resumeStack(root, yield);
    }
    return result;
  }

  private end(thrown: unknown): TaskResult {
    const trace = wholeTrace(this.root, this.world.options.includesVariables);
    try {
      discardCallees(this.root);
      if (thrown instanceof Abort) return { kind: 'aborted', reason: thrown.reason, trace };
      const error = asRaised(thrown);
      return { kind: 'raised', error, trace: error.trace ?? trace };
    } catch (fault) {
      return { kind: 'faulted', fault, trace };
    }
  }
}

/** Resumes the deepest frame, then each one above it as its callee ends, until one parks. */
function resumeStack(root: Frame, input: Value | Raised): Outcome {
  let frame = deepest(root);
  let result = input instanceof Raised ? failInBuiltin(frame, input) : input;
  for (;;) {
    result = resumeFrame(frame, result);
    const { parent, via } = frame;
    if (parent === null || (result === undefined && unwinding.error === null)) return result;
    if (result !== undefined) {
      parent.callee = null;
      try {
        if (via !== null) result = resumeBuiltin(parent, result, via);
      } catch (thrown) {
        result = failInBuiltin(parent, asRaised(thrown));
      }
      if (result === undefined && unwinding.error === null) return undefined;
    }
    frame = parent;
  }
}

function resumeBuiltin(frame: Frame, result: Value, step: BuiltinStep): Outcome {
  const resume = (): Outcome => builtinResumptions.get(step.builtin)?.(frame, result, step);
  return step.indirections ? indirectly(frame, step.indirections, resume) : resume();
}

/** A verb without the `d` flag gets its own builtin's error as a value. */
function failInBuiltin(frame: Frame, error: Raised): Outcome {
  if (!frame.method.debug && frame.callee === null) return error.code;
  unwinding.error = error;
  return undefined;
}

function resumeFrame(frame: Frame, result: Outcome): Outcome {
  const saved = frame.saved as Saved;
  unwinding.resumed = result;
  try {
    saved.generator ??= frame.world.compiler.resumableOf(frame.method)(frame);
    return saved.generator.next().value;
  } catch (thrown) {
    unwinding.error = asRaised(thrown);
    return undefined;
  }
}
