/** What `try`, catch expressions and `raise()` compile to. See `unwinding.ts` for how an error travels. */

import type { Builtin } from '../../builtins/declare.ts';
import { checkArguments } from '../../builtins/invoke.ts';
import { findBuiltin } from '../../builtins/registry.ts';
import { deepest, type Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { attempt, settleError } from '../../tasks/places.ts';
import { captureTrace, stackList, wholeTrace } from '../../tasks/traceback.ts';
import { asRaised, discardCallees, takeError, unwinding } from '../../tasks/unwinding.ts';
import {
  E_ARGS,
  E_RANGE,
  E_VARNF,
  type Err,
  List,
  listOf,
  NOTHING,
  positionOf,
  Raised,
  raise,
  raiseInDetail,
  toStr,
  type Value,
} from '../../values/index.ts';

export function caught(thrown: unknown): void {
  unwinding.error = asRaised(thrown);
}

export function isRaising(): boolean {
  return unwinding.error !== null;
}

/** Codes that are not a list, which can happen without the `d` flag, take every error. */
export function handles(codes: Value): boolean {
  const { error } = unwinding;
  return error !== null && (!(codes instanceof List) || positionOf(error.code, codes.items, codes.length) > 0);
}

export function takeCode(frame: Frame): Value {
  const { code } = takeError();
  settleError(frame);
  if (frame.callee !== null) discardCallees(frame);
  return code;
}

/** The `{code, message, value, traceback}` of an `except` arm. */
export function takeErrorList(frame: Frame): List {
  const { code, message, value, trace } = takeError();
  settleError(frame);
  const above =
    trace?.filter(({ headroom }) => headroom <= frame.headroom) ??
    captureTrace(deepest(frame), frame, frame.world.options.includesVariables);
  discardCallees(frame);
  return listOf([code, message, value, stackList(above, NOTHING, true)]);
}

/** Sets an error aside while a cleanup runs. */
export function holdError(frame: Frame): Raised {
  const error = takeError();
  settleError(frame);
  error.trace ??= wholeTrace(frame, frame.world.options.includesVariables);
  discardCallees(frame);
  return error;
}

export function raiseAgain(frame: Frame, place: number, error: Raised): void {
  frame.place = place;
  unwinding.error = error;
}

/** `raise()`, without a throw. */
export function startRaising(frame: Frame, place: number, code: Value, message?: Value, value: Value = 0): void {
  frame.place = place;
  if (message !== undefined && typeof message !== 'string')
    checkArguments(findBuiltin('raise') as Builtin, [code, message]);
  unwinding.error = new Raised(code, (message as string | undefined) ?? toStr(code), value);
}

export function unset(frame: Frame, place: number, name: string): Value {
  if (!frame.method.debug) return E_VARNF;
  frame.place = place;
  return raiseInDetail(E_VARNF, `${E_VARNF.message}: ${name}`, listOf([NOTHING, name]));
}

/** An error whose message nobody sees: the very next handler takes it, or the verb lacks the `d` flag. */
export function missing(frame: Frame, place: number, code: Err): Outcome {
  if (!frame.method.debug) return code;
  frame.place = place;
  unwinding.error = new Raised(code, code.message, 0);
  return undefined;
}

export function wrongArguments(frame: Frame, place: number): Value {
  return attempt(frame, place, raise, E_ARGS);
}

export function missingArgument(frame: Frame, place: number): Value {
  return frame.method.debug ? attempt(frame, place, raise, E_RANGE) : E_RANGE;
}
