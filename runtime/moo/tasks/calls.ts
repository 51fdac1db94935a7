import { TypeCode } from '../../../compiler/moo/vocabulary.ts';
import {
  Anon,
  E_INVIND,
  E_MAXREC,
  E_TYPE,
  E_VERBNF,
  type List,
  limits,
  listOf,
  NOTHING,
  Obj,
  raise,
  raiseInDetail,
  toLiteral,
  typeOf,
  type Value,
  Waif,
} from '../values/index.ts';
import { type ObjectRecord, peekProperty } from '../world/record.ts';
import { findCallableVerb, type Verb, verbTableOf } from '../world/verb.ts';
import { refuel } from './budget.ts';
import { type BuiltinStep, Frame } from './frame.ts';
import { asCalled } from './indirect-calls.ts';
import { type Method, type Outcome, runFrame } from './method.ts';
import { unwinding } from './unwinding.ts';

export function methodOf(frame: Frame, verb: Verb): Method {
  return verb.method ?? frame.world.compiler.bind(verb);
}

function push(frame: Frame, method: Method, self: Value, name: string): Frame {
  if (limits.ticks <= 0) refuel();
  if (frame.headroom === 0) raise(E_MAXREC);
  const callee = new Frame(frame, method, self, name, frame.context, frame.headroom - 1);
  frame.callee = callee;
  return callee;
}

/** `adjust` may change the new frame before it runs. */
export function callMethod(
  frame: Frame,
  method: Method,
  self: Value,
  name: string,
  args: List,
  adjust: (callee: Frame) => void,
): Outcome {
  const callee = push(frame, method, self, name);
  adjust(callee);
  const result = runFrame(callee, args);
  if (result !== undefined) frame.callee = null;
  return result;
}

export function enter(frame: Frame, verb: Verb, self: Value, name: string, args: List): Outcome {
  const result = runFrame(push(frame, methodOf(frame, verb), self, name), args);
  if (result !== undefined) frame.callee = null;
  return result;
}

const PROTOTYPES = new Map<number, string>([
  [TypeCode.INT, 'int_proto'],
  [TypeCode.OBJ, 'obj_proto'],
  [TypeCode.FLOAT, 'float_proto'],
  [TypeCode.STR, 'str_proto'],
  [TypeCode.ERR, 'err_proto'],
  [TypeCode.LIST, 'list_proto'],
  [TypeCode.MAP, 'map_proto'],
]);

/** The object whose verbs a value answers to: itself, a waif's class, or the prototype of its type. */
export function receiverOf(frame: Frame, target: Value): ObjectRecord | null {
  if (target instanceof Waif) return target.classObject.record;
  if (target instanceof Anon || (target instanceof Obj && target.record !== null)) return target.record;
  // LambdaMOO has no prototypes, and Stunt has none for invalid objects.
  const { older } = frame.world;
  if (older === 'lambdamoo' || (older === 'stunt' && target instanceof Obj)) return null;
  const prototype = peekProperty(frame.world.system.record, PROTOTYPES.get(typeOf(target)) ?? '');
  return prototype instanceof Obj ? prototype.record : null;
}

export function callVerbNamed(frame: Frame, target: Value, name: Value, args: Value): Outcome {
  if (typeof name !== 'string' || typeOf(args) !== TypeCode.LIST) raise(E_TYPE);
  const record = receiverOf(frame, target);
  if (record === null)
    raise(target instanceof Obj || target instanceof Anon || target instanceof Waif ? E_INVIND : E_TYPE);
  const fullName = target instanceof Waif ? `:${name}` : name;
  const verb = verbTableOf(record).find(fullName) ?? verbNotFound(target, fullName);
  return enter(frame, verb, target, fullName, args as List);
}

function verbNotFound(target: Value, name: string): never {
  return raiseInDetail(E_VERBNF, `${E_VERBNF.message}: ${toLiteral(target)}:${name}()`, listOf([target, name]));
}

/** `pass()`: the first parent of the definer that has the verb takes the call. */
export function pass(frame: Frame, args: List): Outcome {
  const parents = frame.method.definer.record?.parents;
  if (parents === undefined || parents.length === 0) raise(E_INVIND);
  for (let i = 0; i < parents.length; i++) {
    const verb = findCallableVerb(parents[i], frame.name);
    if (verb !== null) return enter(frame, verb, frame.self, frame.name, args);
  }
  const receiver = receiverOf(frame, frame.self)?.self;
  return verbNotFound(receiver instanceof Obj ? receiver : NOTHING, frame.name);
}

/**
 * Calls a verb on behalf of a builtin that `waits`. On `undefined`, return `undefined` at once: when the
 * verb ends, the builtin's `resume` gets its result and `step`, which must therefore hold all its state.
 */
export function callFromBuiltin(
  frame: Frame,
  step: BuiltinStep,
  verb: Verb,
  self: Value,
  name: string,
  args: List,
): Outcome {
  if (unwinding.abandoning) return 0;
  return callMethod(frame, methodOf(frame, verb), self, name, args, (callee) => {
    callee.via = asCalled(frame, step);
  });
}
