/** Operators whose result goes straight into `%` or a mask, so that it need not become a `bigint` on the way. */

import { MOST_OWED_TICKS, PLACES_PER_LINE } from '../../../../compiler/moo/place.ts';
import type { Frame } from '../../tasks/frame.ts';
import { attempt } from '../../tasks/places.ts';
import { type Int, remainder, type Value, WORD } from '../../values/index.ts';
import { multiply } from './arithmetic.ts';
import { bitOr, bitXor, shiftLeft } from './bitwise.ts';
import { add, modulo } from './fast-paths.ts';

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

const later = (place: number, ticks: number): number =>
  place + Math.min(ticks, MOST_OWED_TICKS - (place % PLACES_PER_LINE));

/** `(a * b + addend) % divisor`. The addend is `undefined` where there is none. */
export function productModulo(
  frame: Frame,
  place: number,
  a: Value,
  b: Value,
  addend: Value | undefined,
  divisor: Value,
): Value {
  const c = addend ?? 0;
  const last = later(place, addend === undefined ? 1 : 2);
  if (typeof a === 'number' && typeof b === 'number' && typeof c === 'number' && typeof divisor === 'number') {
    const sum = a * b + c;
    if (a >= 0 && b >= 0 && c >= 0 && sum <= 2147483647) return modulo(frame, last, sum, divisor);
    const areWords = a >>> 0 === a && b >>> 0 === b && c >>> 0 === c && divisor > 0 && divisor <= WORD;
    if (areWords && a * b < NEVER_WRAPS) {
      const upper = remainder(a * (b >>> 16), divisor);
      return remainder(upper * 65536 + a * (b & 65535) + c, divisor);
    }
  }
  const product = attempt(frame, place, multiply, a, b);
  return modulo(frame, last, addend === undefined ? product : add(frame, later(place, 1), product, addend), divisor);
}
