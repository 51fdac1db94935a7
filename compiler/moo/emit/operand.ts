import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { FLOAT, is, Kind, type Type, ZERO_OR_ONE } from '../analyse/types.ts';
import type { Held } from '../resume-layout.ts';
import type { Unit } from './unit.ts';

/** A lowered expression: what is left to evaluate once its statements have run. */
export interface Operand {
  readonly code: js.Expression;
  readonly type: Type;
  /** `float` is an unboxed number, and `test` a JavaScript boolean that stands for 1 or 0. */
  readonly form: 'value' | 'float' | 'test';
  /** Set when evaluating `code` later, or twice, makes no difference. */
  readonly held?: Held;
}

export const valueOperand = (code: js.Expression, type: Type): Operand => ({ code, type, form: 'value' });
export const floatOperand = (code: js.Expression): Operand => ({ code, type: FLOAT, form: 'float' });
export const testOperand = (code: js.Expression): Operand => ({ code, type: ZERO_OR_ONE, form: 'test' });

export function constantOperand(value: number | boolean, type: Type): Operand {
  return { code: b.literal(value), type, form: 'value', held: { kind: 'constant', value } };
}

export function asValue(unit: Unit, { code, form, held }: Operand): js.Expression {
  if (form === 'test') return b.conditional(code, b.literal(1), b.literal(0));
  if (form === 'value') return code;
  const boxed = b.construct(unit.helper('$Float'), code);
  return held?.kind === 'literal' ? unit.hoist('float', boxed) : boxed;
}

/** For an operand that is known to be a float. */
export function asFloat({ code, form }: Operand): js.Expression {
  return form === 'float' ? code : b.member(code, 'value');
}

export function asTest(unit: Unit, { code, form, type }: Operand): js.Expression {
  if (form === 'test') return code;
  if (form === 'float' || is(type, Kind.INT)) return b.binary('!==', code, b.literal(0));
  if (is(type, Kind.STR | Kind.LIST)) return b.binary('!==', b.member(code, 'length'), b.literal(0));
  return b.call(unit.helper('$isTrue'), code);
}
