/** Integer operators that need less than their general helpers. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import {
  intBetween,
  is,
  isIntWithin,
  isSafeInt,
  Kind,
  LARGEST_COUNT,
  LARGEST_WORD,
  type Type,
} from '../analyse/types.ts';
import type { BinaryOperator } from '../ast.ts';
import { lowerInteger32 } from '../older/emit.ts';
import type { Body } from './body.ts';
import { fusedModulo, lowWordOf } from './modular.ts';
import { asValue, type Operand, valueOperand } from './operand.ts';

const isWord = (type: Type): boolean => isIntWithin(type, 0, LARGEST_WORD);

/** Null where the general helper is needed. */
export function lowerInteger(
  body: Body,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  result: Type,
): js.Expression | null {
  if (!body.debug || left.form === 'float' || right.form === 'float') return null;
  if (body.unit.program.as) return lowerInteger32(body, operator, left, right);
  const [x, y] = [asValue(body.unit, left), asValue(body.unit, right)];
  const isMasked = operator === '&.' && isWord(right.type);
  const first = isMasked ? lowWordOf(body, x) : x;
  const areSafe = [left.type, right.type, result].every(isSafeInt);
  const native = areSafe ? nativeInteger(operator, first, y, left.type, right.type) : null;
  if (native) return native;
  if (isMasked) return body.attempt('$bitAnd', first, y);
  if (operator !== '%') return null;
  const mask = right.type.high - 1;
  const isPowerOfTwo = y.type === 'Literal' && mask >>> 0 === mask && (mask & (mask + 1)) === 0;
  if (!isPowerOfTwo || !is(left.type, Kind.INT)) return fusedModulo(body, x, y);
  return lowerInteger(body, '&.', left, valueOperand(b.literal(mask), intBetween(mask, mask)), result);
}

/** JavaScript's own operator, where the bounds show that it gives MOO's result. */
function nativeInteger(
  operator: BinaryOperator,
  x: js.Expression,
  y: js.Expression,
  left: Type,
  right: Type,
): js.Expression | null {
  const bothSmall = isIntWithin(left, 0, LARGEST_COUNT) && isIntWithin(right, 0, LARGEST_COUNT);
  switch (operator) {
    case '+':
    case '-':
      return b.binary(operator, x, y);
    case '*':
      // Adding 0 turns -0 into 0.
      return left.low >= 0 && right.low >= 0 ? b.binary('*', x, y) : b.binary('+', b.binary('*', x, y), b.literal(0));
    case '/':
      return bothSmall && right.low > 0 ? b.binary('|', b.binary('/', x, y), b.literal(0)) : null;
    case '%':
      // Beyond 32 bits, `%` is a slow library call that the helper avoids.
      return bothSmall && right.low > 0 ? b.binary('%', x, y) : null;
    case '&.':
    case '|.':
    case '^.': {
      const bits = b.binary(operator[0] as js.BinaryOperator, x, y);
      const isWordSized = operator === '&.' ? isWord(left) || isWord(right) : isWord(left) && isWord(right);
      return bothSmall ? bits : isWordSized ? b.binary('>>>', bits, b.literal(0)) : null;
    }
    case '<<':
      return y.type === 'Literal' ? b.binary('*', x, b.literal(2 ** right.low)) : null;
    case '>>':
      return isWord(left) && isIntWithin(right, 0, 31) ? b.binary('>>>', x, y) : null;
    default:
      return null;
  }
}
