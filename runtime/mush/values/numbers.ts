/** Reading and printing numbers as PennMUSH does, which is as the C library does. */
import { Errors, fail } from './errors.ts';
import { settings } from './settings.ts';
import type { Value } from './value.ts';

const DECIMAL = /^[\t-\r ]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/i;
const HEXADECIMAL = /^[\t-\r ]*([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?/i;
const NOT_FINITE = /^[\t-\r ]*([+-]?)(?:(inf(?:inity)?)|nan(?:\(\w*\))?)/i;
const INTEGER = /^[\t-\r ]*[+-]?\d+$/;
const BLANK = /^[\t-\r ]*$/;
const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** The value of up to nine digits with an optional minus, or NaN. Most numbers in softcode are these. */
export function smallInteger(text: string): number {
  if (text === '') return Number.NaN;
  const negative = text.charCodeAt(0) === 0x2d;
  const start = negative ? 1 : 0;
  if (text.length === start || text.length - start > 9) return Number.NaN;
  let value = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return negative ? -value : value;
}

/** Like `smallInteger`, for up to fifteen digits with a point among them. Their quotient is then correctly rounded. */
function smallDecimal(text: string): number {
  const negative = text.charCodeAt(0) === 0x2d;
  const start = negative ? 1 : 0;
  if (text.length - start < 2 || text.length - start > 15) return Number.NaN;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (text[at] === '.' && scale === 0) scale = 1;
    else return Number.NaN;
  }
  return (negative ? -digits : digits) / (scale || 1);
}

function readNumber(text: string): { value: number; length: number; inRange: boolean } | undefined {
  const hex = HEXADECIMAL.exec(text);
  if (hex) {
    const [whole, sign, integer, fraction = '', exponent = '0'] = hex;
    const size = Number.parseInt(integer + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
    return { value: sign === '-' ? -size : size, length: whole.length, inRange: Number.isFinite(size) };
  }
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const value = Number(decimal[1]);
    const tooSmall = Math.abs(value) < SMALLEST_NORMAL && /^[^e]*[1-9]/i.test(decimal[1]);
    return { value, length: decimal[0].length, inRange: Number.isFinite(value) && !tooSmall };
  }
  const word = NOT_FINITE.exec(text);
  if (!word) return undefined;
  return { value: word[2] ? Number(`${word[1]}Infinity`) : Number.NaN, length: word[0].length, inRange: true };
}

/** Of the letters, only those of `inf` and `nan` can. */
function mayStartNumber(text: string): boolean {
  const code = text.charCodeAt(0);
  return code <= 0x39 || (code | 0x20) === 0x69 || (code | 0x20) === 0x6e;
}

/** The number that the text starts with, or 0. */
export const leadingNumber = (text: string): number => smallDecimal(text) || (readNumber(text)?.value ?? 0);

/** The integer that the text starts with, or 0, held to 32 bits. */
export function leadingInteger(text: string): number {
  const small = smallInteger(text);
  if (!Number.isNaN(small)) return small | 0;
  const digits = /^[\t-\r ]*[+-]?\d+/.exec(text);
  return digits ? Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, Number(digits[0]))) | 0 : 0;
}

/** The number that the whole text spells, whatever the game's settings. */
export function strictNumber(text: string): number | undefined {
  const small = smallInteger(text);
  if (!Number.isNaN(small)) return small;
  if (text === '' || !mayStartNumber(text)) return undefined;
  const decimal = smallDecimal(text);
  if (!Number.isNaN(decimal)) return decimal;
  const read = readNumber(text);
  return read?.inRange && read.length === text.length ? read.value : undefined;
}

/** The 32-bit integer that the whole text spells, whatever the game's settings. */
export function strictInteger(text: string): number | undefined {
  const small = smallInteger(text);
  if (!Number.isNaN(small)) return small | 0;
  const value = text.charCodeAt(0) <= 0x39 && INTEGER.test(text) ? Number(text) : Number.NaN;
  return (value | 0) === value ? value | 0 : undefined;
}

const zeroIfAllowed = (text: string): 0 | undefined => (settings.null_eq_zero && BLANK.test(text) ? 0 : undefined);

/** Like `strictNumber`, and heeds `tiny_math` and `null_eq_zero`. */
export function parseNumber(text: string): number | undefined {
  return strictNumber(text) ?? (settings.tiny_math ? leadingNumber(text) : zeroIfAllowed(text));
}

/** Like `strictInteger`, and heeds `tiny_math` and `null_eq_zero`. */
export function parseInteger(text: string): number | undefined {
  return strictInteger(text) ?? (settings.tiny_math ? leadingInteger(text) : zeroIfAllowed(text));
}

/** An integer from 0 to 2^32 - 1. */
export function parseUnsigned(text: string): number | undefined {
  const small = smallInteger(text);
  if (small > 0) return small;
  if (settings.tiny_math) return leadingInteger(text) >>> 0;
  if (!INTEGER.test(text) || text.includes('-')) return zeroIfAllowed(text);
  return Number(text) < 2 ** 32 ? Number(text) : undefined;
}

/** These three read a function's argument, or end the function with `error`. */
export const numberArgument = (text: string, error: string = Errors.number): number => parseNumber(text) ?? fail(error);

export function integerArgument(text: string, error: string = Errors.integer): number {
  const small = smallInteger(text);
  return small >= 0 ? small | 0 : (parseInteger(text) ?? fail(error));
}

export const unsignedArgument = (text: string, error: string = Errors.positiveInteger): number =>
  parseUnsigned(text) ?? fail(error);

/** C's `%.*f`: exact, with ties to even, and without exponents. */
export function formatFixed(value: number, places: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (value < 0 || Object.is(value, -0)) return `-${formatFixed(-value, places)}`;
  if (value >= 1e21) return places > 0 ? `${BigInt(value)}.${'0'.repeat(places)}` : `${BigInt(value)}`;
  // Only an odd multiple of 2^-(places + 1) lies exactly between two results; toFixed would round it up.
  if ((value * 2 ** (places + 1)) % 2 === 1) {
    const down = value.toFixed(places + 1).slice(0, places > 0 ? -1 : -2);
    if (Number(down.at(-1)) % 2 === 0) return down;
  }
  return value.toFixed(places);
}

/** Prints with the game's precision and no trailing zeros. */
export function formatNumber(value: number): string {
  const fixed = formatFixed(value, settings.float_precision);
  return fixed.includes('.') ? fixed.replace(/\.?0*$/, '') : fixed;
}

/** Rounds the result of a calculation as printing it would, and prints it only if JavaScript would not print it alike. */
export function numberValue(value: number): Value {
  return (value | 0) === value && (value !== 0 || 1 / value > 0) ? value | 0 : roundedValue(value);
}

function roundedValue(value: number): Value {
  if (value !== 0 && Number.isSafeInteger(value)) return value;
  if (settings.float_precision === 6 && Math.abs(value) < 1e6) {
    const scaled = value * 1e6;
    const whole = Math.round(scaled);
    // Close to a tie, the error of the multiplication could decide it.
    if (whole !== 0 && Math.abs(scaled - whole) < 0.499) return whole / 1e6;
  }
  return formatNumber(value);
}
