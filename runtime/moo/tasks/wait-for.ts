import { perWorld } from '../../host/per-world.ts';
import { Abort, E_QUOTA, Raised, raise, type Value } from '../values/index.ts';
import type { World } from '../world/world.ts';
import { endBudget, startBudget } from './budget.ts';
import type { Frame } from './frame.ts';
import { park, unwinding } from './unwinding.ts';

export interface WaitOptions {
  /** For `queued_tasks()`. Without one the work is a "thread": `threads()` lists it and `set_thread_mode()` applies. */
  readonly description?: string;
  /** Called when the task is killed or the server stops. */
  readonly cancel?: () => void;
  /** Nothing else runs meanwhile, so that to MOOcode the builtin does not suspend. */
  readonly exclusive?: boolean;
}

class Threads {
  /** The numbers of those at work. */
  readonly running = new Set<number>();
  last = 0;
}

export const threadsOf = perWorld(() => new Threads());

/**
 * `return waitFor(frame, async () => …)` from a builtin that `waits`. The builtin returns the promise's value, or
 * raises the `Raised` that it rejects with. `start` is called at once, and may raise.
 * If it has the value already it may give that, and the task then only lets the others have a turn.
 */
export function waitFor(frame: Frame, start: () => Value | Promise<Value>, options: WaitOptions = {}): undefined {
  const { tasks } = frame.world;
  const isThread = options.description === undefined;
  const holds = (options.exclusive ?? (isThread && !frame.threaded)) && tasks.turns.mayHold;
  const threads = threadsOf(frame.world);
  const failed = (thrown: unknown): Raised => {
    if (thrown instanceof Abort) return new Raised(E_QUOTA, E_QUOTA.message, 0);
    return thrown instanceof Raised ? thrown : tasks.turns.logFault(thrown);
  };
  return park(frame, (task) => {
    if (isThread && !holds && threads.running.size > frame.world.options.int('max_background_threads', 20)) {
      raise(E_QUOTA);
    }
    const started = start();
    if (!holds && !(started instanceof Promise)) return tasks.requeue(task, started);
    const outcome = Promise.resolve(started).catch(failed);
    if (holds) return tasks.turns.holdFor(outcome);
    const thread = isThread ? ++threads.last : 0;
    if (isThread) threads.running.add(thread);
    const description = options.description ?? `waiting on thread ${thread}`;
    const waiting = tasks.block(task, 'external', frame.programmer, description, () => options.cancel?.());
    outcome.then((input) => {
      threads.running.delete(thread);
      if (!waiting.killed) tasks.releaseLast(waiting, input);
    });
  });
}

/**
 * For turning a late answer into a value. No task is running by then, so the work gets a background task's seconds
 * and memory. Beyond those, the builtin that waits for it raises `E_QUOTA`.
 */
export function withinBudget(world: World, work: () => Value): Value {
  world.enter();
  startBudget(world.options, false);
  try {
    return work();
  } finally {
    endBudget();
  }
}

/**
 * For a builtin that ToastStunt runs on a thread, so that the task resumes in the background with fresh ticks and
 * seconds. Parking costs more than the work, so the task parks only if anything else could have run meanwhile.
 */
export function asIfOnThread(frame: Frame, work: () => Value): Value | undefined {
  if (!frame.threaded || unwinding.pinned) return work();
  const { tasks, options } = frame.world;
  const outcome = outcomeOf(work);
  if (tasks.hasOtherWork) return park(frame, (task) => tasks.requeue(task, outcome));
  startBudget(options, false);
  if (outcome instanceof Raised) throw outcome;
  return outcome;
}

function outcomeOf(work: () => Value): Value | Raised {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Raised) return thrown;
    throw thrown;
  }
}
