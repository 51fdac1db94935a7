/** What operations do with the place that compiled code passes them: see `compiler/moo/place.ts`. */
import { PLACES_PER_LINE } from '../../../compiler/moo/place.ts';
import { limits, Raised, type Value } from '../values/index.ts';
import { deepest, type Frame } from './frame.ts';

/** Notes the line, and takes the ticks that the verb owes. */
export function settle(frame: Frame, place: number): void {
  const owed = place % PLACES_PER_LINE;
  limits.ticks -= owed;
  frame.place = place - owed;
}

/** Takes the ticks that were owed where the error now under way was raised. */
export function settleError(handler: Frame): void {
  const raiser = deepest(handler);
  settle(raiser, raiser.place);
}

/** Takes ticks once `value` has been worked out, and gives it back. */
export function spend<Result>(ticks: number, value: Result): Result {
  limits.ticks -= ticks;
  return value;
}

/** In a verb without the `d` flag, an error is a value. One from a verb that it called is still raised. */
export function codeOf(frame: Frame, thrown: unknown): Value {
  if (thrown instanceof Raised && frame.callee === null) return thrown.code;
  throw thrown;
}

type Operation<A, B, C, D, E, Result> = (a: A, b: B, c: C, d: D, e: E) => Result;

/** Runs an operation that may throw. The operands are spelt out because V8 is slow at spreading them. */
export function attempt<A, B, C, D, E, Result>(
  frame: Frame,
  place: number,
  operation: Operation<A, B, C, D, E, Result>,
  a?: A,
  b?: B,
  c?: C,
  d?: D,
  e?: E,
): Result | Value {
  frame.place = place;
  if (frame.method.debug) return operation(a as A, b as B, c as C, d as D, e as E);
  try {
    return operation(a as A, b as B, c as C, d as D, e as E);
  } catch (thrown) {
    return codeOf(frame, thrown);
  }
}

/** As `attempt`, for an operation that may call a verb or wait, before which the ticks owed are taken. */
export const attemptCall: typeof attempt = (frame, place, operation, a, b, c, d, e) => {
  settle(frame, place);
  return attempt(frame, frame.place, operation, a, b, c, d, e);
};
