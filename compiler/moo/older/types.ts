/** The types of operators whose integers wrap at 32 bits, and whose remainder takes the dividend's sign. */
import { binaryType, unaryType } from '../analyse/operator-types.ts';
import { Kind, mayBe, type Type } from '../analyse/types.ts';
import type { BinaryOperator, Unary } from '../ast.ts';
import { LEAST_INT32, MOST_INT32 } from './language.ts';

export const fitsInt32 = ({ low, high }: Type): boolean => low >= LEAST_INT32 && high <= MOST_INT32;

/** `exact` is what the result would be if nothing wrapped. */
function wrapped(exact: Type, operands: Type[]): Type {
  if (!mayBe(exact, Kind.INT) || [exact, ...operands].every(fitsInt32)) return exact;
  return { kinds: exact.kinds, low: LEAST_INT32, high: MOST_INT32 };
}

export function olderBinaryType(operator: BinaryOperator, left: Type, right: Type): Type {
  const exact = binaryType(operator, left, right);
  if (['==', '!=', '<', '<=', '>', '>=', 'in'].includes(operator)) return exact;
  if (operator !== '%' || !mayBe(exact, Kind.INT)) return wrapped(exact, [left, right]);
  const most = Math.max(Math.abs(right.low), Math.abs(right.high), 1) - 1;
  return wrapped({ kinds: exact.kinds, low: left.low >= 0 ? 0 : 0 - most, high: most }, []);
}

export function olderUnaryType(operator: Unary['operator'], operand: Type): Type {
  return wrapped(unaryType(operator, operand), operator === '!' ? [] : [operand]);
}
