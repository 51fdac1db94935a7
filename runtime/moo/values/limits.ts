import { Abort, E_QUOTA, raise } from './errors.ts';

/** What the running task may still spend, and how large its values may grow. One task runs at a time. */
class Limits {
  /** Left in the current slice. Compiled code counts it down and calls `refuel` at zero. */
  ticks = 0;
  /** Ticks beyond the current slice. */
  reserve = 0;
  stringBytes = 64537861;
  listBytes = 64537861;
  mapBytes = 64537861;
  /** Whether too large a value raises `E_QUOTA` or ends the task. */
  catchable = false;
}

export const limits = new Limits();

export function tooLarge(): never {
  if (limits.catchable) raise(E_QUOTA);
  throw new Abort('seconds');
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
