/** The type of an operator's result, given that it did not raise. */
import type { ArithmeticOperator, BinaryOperator, Unary } from '../ast.ts';
import {
  ANY,
  COUNT,
  INT,
  includes,
  intBetween,
  is,
  isIntWithin,
  isSafeInt,
  join,
  Kind,
  LARGEST_WORD,
  mayBe,
  ofKinds,
  STR,
  type Type,
  ZERO_OR_ONE,
} from './types.ts';

const NUMBERS = Kind.INT | Kind.FLOAT;

/** Ranges that no combination of bits leaves. */
const BIT_FIELDS = [COUNT, intBetween(0, LARGEST_WORD), intBetween(0, Number.MAX_SAFE_INTEGER)];

export function binaryType(operator: BinaryOperator, left: Type, right: Type): Type {
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
      return arithmeticType(operator, left, right);
    case '^':
      return ofKinds(left.kinds & NUMBERS);
    case 'in':
      return COUNT;
    case '&.': {
      const bounds = [left, right].filter((side) => isSafeInt(side) && side.low >= 0).map((side) => side.high);
      return bounds.length > 0 ? intBetween(0, Math.min(...bounds)) : INT;
    }
    case '|.':
    case '^.':
      return BIT_FIELDS.find((field) => includes(field, left) && includes(field, right)) ?? INT;
    case '<<':
      return isSafeInt(left) && isIntWithin(right, 0, 52) && right.low === right.high
        ? intBetween(left.low * 2 ** right.low, left.high * 2 ** right.low)
        : INT;
    case '>>':
      return isSafeInt(left) && left.low >= 0 ? intBetween(0, left.high) : INT;
    default:
      return ZERO_OR_ONE;
  }
}

function arithmeticType(operator: ArithmeticOperator, left: Type, right: Type): Type {
  const shared = left.kinds & right.kinds;
  const kinds = operator === '+' ? (shared & (NUMBERS | Kind.STR)) | (left.kinds & Kind.LIST) : shared & NUMBERS;
  if (!(kinds & Kind.INT)) return ofKinds(kinds);
  return { ...integerBounds(operator, left, right), kinds };
}

function integerBounds(operator: ArithmeticOperator, a: Type, b: Type): Type {
  switch (operator) {
    case '+':
      return intBetween(a.low + b.low, a.high + b.high);
    case '-':
      return intBetween(a.low - b.high, a.high - b.low);
    case '*': {
      const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
      return intBetween(Math.min(...corners), Math.max(...corners));
    }
    case '/': {
      const size = Math.max(Math.abs(a.low), Math.abs(a.high));
      return intBetween(a.low >= 0 && b.low >= 0 ? 0 : -size, size);
    }
    default:
      // The remainder takes the divisor's sign.
      return intBetween(Math.min(b.low + 1, 0), Math.max(b.high - 1, 0));
  }
}

export function unaryType(operator: Unary['operator'], operand: Type): Type {
  if (operator === '!') return ZERO_OR_ONE;
  if (operator === '~') return INT;
  return arithmeticType('-', join(intBetween(0, 0), ofKinds(Kind.FLOAT)), operand);
}

export function elementType(collection: Type): Type {
  return is(collection, Kind.STR) ? STR : ANY;
}

const COLLECTIONS = Kind.STR | Kind.LIST | Kind.MAP;

export function rangeType(base: Type): Type {
  return ofKinds(base.kinds & COLLECTIONS);
}

/** Of a collection after an indexed assignment. A waif's handler can return anything. */
export function updatedType(base: Type): Type {
  return mayBe(base, Kind.OTHER) ? ANY : rangeType(base);
}

/** Of `^`, `$` and the second variable of a loop. */
export function keyType(collection: Type): Type {
  return is(collection, Kind.STR | Kind.LIST) ? COUNT : ANY;
}

/** A count that starts below this cannot leave the safe integers in any lifetime. */
export const MODEST_START = 2 ** 48;

export function counterType(from: Type, to: Type): Type {
  const kinds = from.kinds & to.kinds & (Kind.INT | Kind.OBJ);
  if (kinds !== Kind.INT) return ofKinds(kinds);
  const high = from.high <= MODEST_START ? Math.min(to.high, 2 ** 52) : to.high;
  return intBetween(Math.min(from.low, high), high);
}
