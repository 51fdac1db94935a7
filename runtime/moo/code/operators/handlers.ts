/** What `try`, catch expressions and `raise()` compile to. See `unwinding.ts` for how an error travels. */

import type { Builtin } from '../../builtins/declare.ts';
import { checkArguments } from '../../builtins/invoke.ts';
import { findBuiltin } from '../../builtins/registry.ts';
import { callVerb, callVerbNamed, receiverOf, type VerbSite, verbAt } from '../../tasks/calls.ts';
import { deepest, type Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { captureTrace, stackList, wholeTrace } from '../../tasks/traceback.ts';
import { asRaised, discardCallees, takeError, unwinding } from '../../tasks/unwinding.ts';
import {
  E_PROPNF,
  E_RANGE,
  E_VARNF,
  E_VERBNF,
  type Err,
  List,
  listOf,
  NOTHING,
  Obj,
  positionOf,
  Raised,
  raiseInDetail,
  toStr,
  type Value,
  Waif,
} from '../../values/index.ts';
import { findCallableVerb } from '../../world/verb.ts';
import { lookUp } from './indexing.ts';
import { findAt, findNamed, type PropertySite } from './properties.ts';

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
  if (frame.callee !== null) discardCallees(frame);
  return code;
}

/** The `{code, message, value, traceback}` of an `except` arm. */
export function takeErrorList(frame: Frame): List {
  const { code, message, value, trace } = takeError();
  const above =
    trace?.filter(({ headroom }) => headroom <= frame.headroom) ??
    captureTrace(deepest(frame), frame, frame.world.options.includesVariables);
  discardCallees(frame);
  return listOf([code, message, value, stackList(above, NOTHING, true)]);
}

/** Sets an error aside while a cleanup runs. */
export function holdError(frame: Frame): Raised {
  const error = takeError();
  error.trace ??= wholeTrace(frame, frame.world.options.includesVariables);
  discardCallees(frame);
  return error;
}

export function raiseAgain(error: Raised): void {
  unwinding.error = error;
}

/** `raise()`, without a throw. */
export function startRaising(code: Value, message?: Value, value: Value = 0): void {
  if (message !== undefined && typeof message !== 'string')
    checkArguments(findBuiltin('raise') as Builtin, [code, message]);
  unwinding.error = new Raised(code, (message as string | undefined) ?? toStr(code), value);
}

export function unset(name: string): never {
  return raiseInDetail(E_VARNF, `${E_VARNF.message}: ${name}`, listOf([NOTHING, name]));
}

/** An operation in a verb without the `d` flag. An error from a verb that it called is still raised. */
export function quietly(frame: Frame, operation: (...operands: unknown[]) => unknown, ...operands: unknown[]): unknown {
  try {
    return operation(...operands);
  } catch (thrown) {
    if (thrown instanceof Raised && frame.callee === null) return thrown.code;
    throw thrown;
  }
}

/** For an error that the very next handler takes, and whose message therefore nobody sees. */
function missing(code: Err): undefined {
  unwinding.error = new Raised(code, code.message, 0);
  return undefined;
}

export function getSoftly(frame: Frame, target: Value, site: PropertySite): Outcome {
  return findAt(frame, target, site) ?? missing(E_PROPNF);
}

export function getNamedSoftly(frame: Frame, target: Value, name: Value): Outcome {
  return findNamed(frame, target, name) ?? missing(E_PROPNF);
}

export function indexSoftly(frame: Frame, base: Value, key: Value): Outcome {
  return lookUp(frame, base, key) ?? missing(E_RANGE);
}

function lacksVerb(target: Value, site: VerbSite): boolean {
  return target instanceof Obj && target.record !== null && verbAt(site, target.record) === null;
}

export function callSoftly(frame: Frame, target: Value, site: VerbSite, args: List): Outcome {
  return lacksVerb(target, site) ? missing(E_VERBNF) : callVerb(frame, target, site, args);
}

export function callNamedSoftly(frame: Frame, target: Value, name: Value, args: Value): Outcome {
  const record = typeof name === 'string' && !(target instanceof Waif) ? receiverOf(frame, target) : null;
  if (record !== null && findCallableVerb(record, name as string) === null) return missing(E_VERBNF);
  return callVerbNamed(frame, target, name, args);
}

/** Verbs without the `d` flag probe by reading, and that must not cost a throw either. */
export function getOrError(frame: Frame, target: Value, site: PropertySite): Value {
  return findAt(frame, target, site) ?? E_PROPNF;
}

export function getNamedOrError(frame: Frame, target: Value, name: Value): Value {
  return findNamed(frame, target, name) ?? E_PROPNF;
}

export function indexOrError(frame: Frame, base: Value, key: Value): Value {
  return lookUp(frame, base, key) ?? E_RANGE;
}

export function callOrError(frame: Frame, target: Value, site: VerbSite, args: List): Outcome {
  return lacksVerb(target, site) ? E_VERBNF : callVerb(frame, target, site, args);
}
