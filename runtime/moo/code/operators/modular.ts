/** Operators whose result goes straight into `%` or a mask, so that it need not become a `bigint` on the way. */
import { type Int, remainder, type Value, WORD } from '../../values/index.ts';
import { add, modulo, multiply } from './arithmetic.ts';
import { bitOr, bitXor, shiftLeft } from './bitwise.ts';

/** Right only in its low 32 bits, as are the next three. */
export function multiplyLow(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? Math.imul(a, b) : multiply(a, b);
}

export function shiftLeftLow(a: Value, count: Value): Int {
  return typeof a === 'number' && typeof count === 'number' && count >= 0 && count < 32
    ? a << count
    : shiftLeft(a, count);
}

export function xorLow(a: Value, b: Value): Int {
  return typeof a === 'number' && typeof b === 'number' ? a ^ b : bitXor(a, b);
}

export function orLow(a: Value, b: Value): Int {
  return typeof a === 'number' && typeof b === 'number' ? a | b : bitOr(a, b);
}

/** Below 2^63 by more than a double's rounding. */
const NEVER_WRAPS = 9.2e18;

/** `(a * b + addend) % divisor`. The addend is `undefined` where there is none. */
export function productModulo(a: Value, b: Value, addend: Value | undefined, divisor: Value): Value {
  const c = addend ?? 0;
  if (typeof a === 'number' && typeof b === 'number' && typeof c === 'number' && typeof divisor === 'number') {
    const sum = a * b + c;
    if (a >= 0 && b >= 0 && c >= 0 && sum <= 2147483647) return modulo(sum, divisor);
    const areWords = a >>> 0 === a && b >>> 0 === b && c >>> 0 === c && divisor > 0 && divisor <= WORD;
    if (areWords && a * b < NEVER_WRAPS) {
      const upper = remainder(a * (b >>> 16), divisor);
      return remainder(upper * 65536 + a * (b & 65535) + c, divisor);
    }
  }
  return modulo(addend === undefined ? multiply(a, b) : add(multiply(a, b), addend), divisor);
}
