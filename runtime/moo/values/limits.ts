import { Abort, E_QUOTA, raise } from './errors.ts';

export const DEFAULT_VALUE_BYTES = 64537861;

/** No list is this long. */
export const ANY_LENGTH = 2 ** 30 - 1;

/** Joining strings costs nothing until the result is read, so work is noted for one of this length. */
export const LARGE_STRING = 4 * 2 ** 20;

/** What the running task may still spend, and how large its values may grow. One task runs at a time. */
class Limits {
  /** Left in the current slice. Compiled code counts it down and calls `refuel` at zero. */
  ticks = 0;
  /** Ticks beyond the current slice. */
  reserve = 0;
  /** The elements compared in the current slice. */
  compared = 0;
  stringBytes = DEFAULT_VALUE_BYTES;
  /** The lesser of that and `LARGE_STRING`. */
  quietStringBytes = LARGE_STRING;
  listBytes = DEFAULT_VALUE_BYTES;
  /** Only LambdaMOO limits this. */
  listLength = ANY_LENGTH;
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

/** Call before making a list longer. */
export function checkListLength(length: number): void {
  if (length > limits.listLength) tooLarge();
}

/** Call before building a string of this length. */
export function checkStringLength(length: number): void {
  if (length > limits.quietStringBytes) noteLargeString(length);
}

function noteLargeString(length: number): void {
  if (length > limits.stringBytes) tooLarge();
  endSlice();
}

export const HEAVY_WORK = 4096;

/**
 * Reports work that one tick does not pay for, in elements or bytes handled. Much of it ends the
 * slice, so that the clock is read soon; the task loses no ticks.
 */
export function noteWork(amount: number): void {
  if (amount > HEAVY_WORK) endSlice();
}

/** More than any two values within the limits on size have. */
const MOST_COMPARED = 2 ** 27;

/** As `noteWork`, but small amounts add up: values that share their parts can have any number of short lists. */
export function noteComparing(count: number): void {
  limits.compared += count;
  if (limits.compared <= HEAVY_WORK) return;
  endSlice();
  if (limits.compared < MOST_COMPARED) return;
  limits.compared = 0;
  throw new Abort('seconds');
}

function endSlice(): void {
  limits.reserve += limits.ticks;
  limits.ticks = 0;
}
