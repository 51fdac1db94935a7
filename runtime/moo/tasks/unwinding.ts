import { E_INVARG, E_MAXREC, E_QUOTA, Raised, raise, type Value } from '../values/index.ts';
import { builtinResumptions, deepest, type Frame } from './frame.ts';
import type { Outcome } from './method.ts';
import type { Task } from './task.ts';

class Unwinding {
  /** The error on its way to a handler; null when the task is parking, or not unwinding at all. */
  error: Raised | null = null;
  /** What the resumable form finds at its resume point. */
  resumed: Outcome = undefined;
  /** Whether JavaScript that cannot be parked is on the stack. */
  pinned = false;
  /** Whether a builtin is being finished after its verb failed. */
  abandoning = false;
}

export const unwinding = new Unwinding();

/** What a `catch` caught, as a MOO error. Aborts and our own faults are thrown on. */
export function asRaised(thrown: unknown): Raised {
  if (thrown instanceof Raised) return thrown;
  if (!(thrown instanceof RangeError)) throw thrown;
  const code = thrown.message.includes('call stack') ? E_MAXREC : E_QUOTA;
  return new Raised(code, code.message, 0);
}

/**
 * Parks the running task: `return park(frame, (task) => …)` from a builtin that `waits`. `register`
 * arranges for a later `task.run`, never a direct one; it may raise, and then the task goes on.
 */
export function park(frame: Frame, register: (task: Task) => void): undefined {
  if (unwinding.pinned) raise(E_INVARG, 'A task cannot wait here');
  register(frame.task);
  return undefined;
}

/** Runs a call at a place that has no resume point, where waiting is refused. */
export function withoutWaiting(call: () => Outcome): Value {
  const wasPinned = unwinding.pinned;
  unwinding.pinned = true;
  try {
    const result = call();
    if (result !== undefined) return result;
  } finally {
    unwinding.pinned = wasPinned;
  }
  throw takeError();
}

export function takeError(): Raised {
  const error = unwinding.error as Raised;
  unwinding.error = null;
  return error;
}

/**
 * Forgets the calls that `frame` had in progress. As on ToastStunt, a builtin among them still
 * finishes, with 0 for the result of its verb and of any further verb, and its errors are dropped.
 */
export function discardCallees(frame: Frame): void {
  for (let callee = deepest(frame); callee !== frame; callee = callee.parent as Frame) {
    const parent = callee.parent as Frame;
    parent.callee = null;
    if (callee.via === null) continue;
    unwinding.abandoning = true;
    try {
      builtinResumptions.get(callee.via.builtin)?.(parent, 0, callee.via);
    } catch (thrown) {
      asRaised(thrown);
    } finally {
      unwinding.abandoning = false;
    }
  }
}
