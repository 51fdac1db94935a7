import { Abort, E_QUOTA, raise } from './errors.ts';

export const DEFAULT_VALUE_BYTES = 64537861;

/** What the running task may still spend, and how large its values may grow. One task runs at a time. */
class Limits {
  /** Left in the current slice. Compiled code counts it down and calls `refuel` at zero. */
  ticks = 0;
  /** Ticks beyond the current slice. */
  reserve = 0;
  stringBytes = DEFAULT_VALUE_BYTES;
  listBytes = DEFAULT_VALUE_BYTES;
  mapBytes = DEFAULT_VALUE_BYTES;
  /** Whether too large a value raises `E_QUOTA` or ends the task. */
  catchable = false;
}

export const limits = new Limits();

export function tooLarge(): never {
  if (limits.catchable) raise(E_QUOTA);
  throw new Abort('seconds');
}

/** ToastStunt holds a builtin's arguments to the limit on lists. That matters only where the limit has been lowered. */
export function measuresArguments(): boolean {
  return limits.listBytes < DEFAULT_VALUE_BYTES;
}

/** Call before building a string of this length. */
export function checkStringLength(length: number): void {
  if (length > limits.stringBytes) tooLarge();
}

const HEAVY_WORK = 4096;

/**
 * Reports work that one tick does not pay for, in elements or bytes handled. Much of it ends the
 * slice, so that the clock is read soon; the task loses no ticks.
 */
export function noteWork(amount: number): void {
  if (amount > HEAVY_WORK) endSlice();
}

function endSlice(): void {
  limits.reserve += limits.ticks;
  limits.ticks = 0;
}
