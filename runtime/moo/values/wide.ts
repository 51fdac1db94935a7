/**
 * Arithmetic on whole 64-bit integers. `BigInt()` and `Number()` are slow calls into V8, while optimised code
 * keeps an element of a `BigInt64Array` in a register: so operands go through these two, by their halves.
 */
import { endianness } from 'node:os';
import type { Int } from './types.ts';

export const WORD = 2 ** 32;

/** `loadWide` fills both; an operation leaves its result, which wraps, in the first. */
export const wide = new BigInt64Array(2);
const words = new Int32Array(wide.buffer);
const LOW = endianness() === 'LE' ? 0 : 1;
const HIGH = 1 - LOW;

function load(slot: number, value: Int): void {
  if (typeof value === 'bigint') {
    wide[slot] = value;
  } else {
    words[2 * slot + LOW] = value;
    words[2 * slot + HIGH] = Math.floor(value / WORD);
  }
}

export function loadWide(a: Int, b: Int): void {
  load(0, a);
  load(1, b);
}

export function wideResult(): Int {
  const value = words[HIGH] * WORD + (words[LOW] >>> 0);
  return value <= 9007199254740991 && value >= -9007199254740991 ? value : wide[0];
}

/** Shifts in zeros: to the left by a positive count, to the right by a negative one, of at most 64. */
export function shiftWide(value: Int, count: number): Int {
  load(0, value);
  let low = words[LOW];
  let high = words[HIGH];
  for (let rest = Math.abs(count); rest > 0; rest -= 31) {
    const step = Math.min(rest, 31);
    if (count > 0) {
      high = (high << step) | (low >>> (32 - step));
      low <<= step;
    } else {
      low = (low >>> step) | (high << (32 - step));
      high >>>= step;
    }
  }
  words[LOW] = low;
  words[HIGH] = high;
  return wideResult();
}

/** With the divisor's sign, for integers below 2^52. JavaScript's `%` is a slow library call beyond 32 bits. */
export function remainder(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** The remainder by a divisor from 1 to 2^32, by long division, in steps that doubles hold exactly. */
export function remainderOfWide(value: Int, divisor: number): number {
  load(0, value);
  const upper = words[HIGH] * 65536 + (words[LOW] >>> 16);
  return remainder(remainder(upper, divisor) * 65536 + (words[LOW] & 65535), divisor);
}
