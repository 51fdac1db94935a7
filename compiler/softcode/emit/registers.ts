/** Registers whose names are written out, which need no checking or looking up at run time. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { type Call, constantText, type Expression } from '../ast.ts';
import { plainKeyOf, type RegisterKey } from '../register-names.ts';
import type { Emitter } from './expression.ts';
import { EVALUATION, FRAME } from './unit.ts';

const REGISTERS = b.member(EVALUATION, 'registers');

const keyOf = (name: Expression | undefined): RegisterKey | undefined => plainKeyOf(constantText(name) ?? '');

const slot = (index: number): js.MemberExpression => b.index(b.member(REGISTERS, 'slots'), b.literal(index));

const read = (key: RegisterKey): js.Expression =>
  typeof key === 'number' ? slot(key) : b.call(b.member(REGISTERS, 'read'), b.literal(key));

/** `%q`. */
export function emitRegister(emitter: Emitter, name: Expression): js.Expression {
  const key = keyOf(name);
  return key === undefined ? emitter.unit.runtime('register', FRAME, emitter.text(name)) : read(key);
}

function emitSet(emitter: Emitter, key: RegisterKey, written: Expression, givesValue: boolean): js.Expression {
  const args = [emitter.value(written)];
  emitter.meter.count(args);
  if (typeof key === 'string')
    return emitter.unit.runtime('setNamed', FRAME, b.literal(key), args[0], b.literal(givesValue));
  const assignment = b.assign(slot(key), args[0]);
  return givesValue ? assignment : b.sequence(assignment, b.literal(''));
}

function emitLetq(emitter: Emitter, { deferred }: Call): js.Expression | undefined {
  const { unit, meter } = emitter;
  const bodies = deferred.map(({ body }) => body as Expression);
  const keys = bodies.filter((_, at) => at % 2 === 0 && at + 1 < bodies.length).map(keyOf);
  if (bodies.length % 2 === 0 || keys.includes(undefined)) return undefined;
  meter.count([]);
  const values = keys.map((_, at) => emitter.value(bodies[2 * at + 1]));
  const names = unit.hoist('names', b.array((keys as RegisterKey[]).map(b.literal)));
  const binding = unit.runtime('bind', FRAME, names, b.array(values));
  return unit.runtime('unbind', FRAME, binding, emitter.value(bodies[bodies.length - 1]));
}

/** Undefined for any other function, and for a call that must be left to the function itself. */
export function emitRegisterCall(emitter: Emitter, call: Call): js.Expression | undefined {
  const { signature, args } = call;
  const { builtin } = signature;
  if (signature.localizes) return undefined;
  if (builtin === 'letq') return emitLetq(emitter, call);
  const sets = (builtin === 'setq' || builtin === 'setr') && args.length === 2;
  const key = sets || (builtin === 'r' && args.length === 1) ? keyOf(args[0]) : undefined;
  if (key === undefined) return undefined;
  if (sets) return emitSet(emitter, key, args[1], builtin === 'setr');
  emitter.meter.count([]);
  return read(key);
}
