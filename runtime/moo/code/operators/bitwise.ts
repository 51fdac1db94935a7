import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import {
  E_INVARG,
  type Int,
  isInt,
  loadWide,
  raise,
  shiftWide,
  typeMismatch,
  type Value,
  WORD,
  wide,
  wideResult,
} from '../../values/index.ts';

function checked(operand: Value): Int {
  return isInt(operand) ? operand : typeMismatch(operand, TypeCode.INT);
}

function combineWide(operator: '&' | '|' | '^', a: Value, b: Value): Int {
  loadWide(checked(a), checked(b));
  if (operator === '&') wide[0] &= wide[1];
  else if (operator === '|') wide[0] |= wide[1];
  else wide[0] ^= wide[1];
  return wideResult();
}

/** JavaScript's operators see the low word of a safe integer; this is the other. */
const highWord = (value: number): number => Math.floor(value / WORD);

/** -2^53 is the one result of two safe integers that is not safe. */
function fromWords(high: number, low: number): Int {
  const result = high * WORD + (low >>> 0);
  return result >= -9007199254740991 ? result : BigInt(result);
}

export function bitAnd(a: Value, b: Value): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return combineWide('&', a, b);
  return b >>> 0 === b ? (a & b) >>> 0 : fromWords(highWord(a) & highWord(b), a & b);
}

export function bitOr(a: Value, b: Value): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return combineWide('|', a, b);
  return (a | 0) === a && (b | 0) === b ? a | b : fromWords(highWord(a) | highWord(b), a | b);
}

export function bitXor(a: Value, b: Value): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return combineWide('^', a, b);
  return (a | 0) === a && (b | 0) === b ? a ^ b : fromWords(highWord(a) ^ highWord(b), a ^ b);
}

export function complement(a: Value): Int {
  return typeof a === 'number' && a < 9007199254740991 ? -1 - a : combineWide('^', a, -1);
}

const POWERS_OF_TWO = Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);

function shiftCount(a: Value, count: Value): number {
  checked(a);
  return checked(count) < 0 || (count as Int) > 64 ? raise(E_INVARG) : (count as number);
}

export function shiftLeft(a: Value, count: Value): Int {
  const bits = shiftCount(a, count);
  const product = typeof a === 'number' ? a * POWERS_OF_TWO[bits] : Number.NaN;
  return Number.isSafeInteger(product) ? product : shiftWide(a as Int, bits);
}

/** Shifts in zeros. */
export function shiftRight(a: Value, count: Value): Int {
  const bits = shiftCount(a, count);
  if (typeof a === 'number' && a >= 0) return Math.floor(a / POWERS_OF_TWO[bits]);
  return shiftWide(a as Int, 0 - bits);
}
