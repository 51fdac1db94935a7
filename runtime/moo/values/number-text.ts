/** Numbers to and from text, with the results of C's library. */
import { type Int, intFromBig, noteWork, paceReading } from './index.ts';

export const MOST_INT = 2n ** 63n - 1n;
export const LEAST_INT = -(2n ** 63n);

const INTEGER = /^[ \t-\r]*([+-]?)(\d+) *$/;
const DECIMAL = /^[ \t-\r]*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) *$/i;
const HEXADECIMAL = /^[ \t-\r]*([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))? *$/i;
const NOT_FINITE = /^[ \t-\r]*[+-]?(?:inf|infinity|nan) *$/i;

/** What is out of range gives the least integer, as it does on x86. */
export function truncate(value: number): Int {
  const whole = Math.trunc(value) + 0;
  if (Math.abs(whole) <= Number.MAX_SAFE_INTEGER) return whole;
  return Math.abs(whole) < 2 ** 63 ? BigInt(whole) : LEAST_INT;
}

/** A decimal integer from `start` to the end, give or take blanks. What is out of range is clamped. */
export function parseInteger(text: string, start: number): Int | undefined {
  if (text.length - start > 15 || text.length === start) return parseLongInteger(text.slice(start));
  let value = 0;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return parseLongInteger(text.slice(start));
    value = value * 10 + digit;
  }
  return value;
}

function parseLongInteger(text: string): Int | undefined {
  noteWork(text.length);
  paceReading(text.length);
  const found = INTEGER.exec(text);
  if (found === null) return undefined;
  const rough = Number(found[1] + found[2]);
  if (Number.isSafeInteger(rough)) return rough + 0;
  const exact = Math.abs(rough) < 1e19 ? BigInt(found[1] + found[2].slice(-20)) : rough;
  return exact > MOST_INT ? MOST_INT : exact < LEAST_INT ? LEAST_INT : intFromBig(BigInt(exact));
}

/** `toint()` of a string: 0 unless all of it is a number. */
export function parseWholePart(text: string): Int {
  const integer = parseInteger(text, 0);
  if (integer !== undefined) return integer;
  if (DECIMAL.test(text)) return truncate(Number.parseFloat(text));
  return NOT_FINITE.test(text) ? LEAST_INT : 0;
}

/** NaN unless all of the text is a number, give or take blanks. */
export function parseReal(text: string): number {
  noteWork(text.length);
  paceReading(text.length);
  if (DECIMAL.test(text)) return Number.parseFloat(text);
  const found = HEXADECIMAL.exec(text);
  if (found === null) return Number.NaN;
  const [, sign, whole, fraction = '', power = '0'] = found;
  const magnitude = Number.parseInt(whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length);
  return sign === '-' ? -magnitude : magnitude;
}

/** C's `%.*f` or `%.*e`. */
export function formatDigits(value: number, places: number, scientific: boolean): string {
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const magnitude = Math.abs(value);
  if (scientific) {
    const exact = magnitude.toExponential(100);
    const text = evenTie(exact.slice(0, 102), places)?.concat(exact.slice(102)) ?? magnitude.toExponential(places);
    return sign + text.replace(/(?<=e.)\d$/, '0$&');
  }
  if (magnitude >= 1e21) return `${sign}${BigInt(magnitude)}${places > 0 ? '.' : ''}${'0'.repeat(places)}`;
  const canTie = !Number.isInteger(magnitude * 2 ** places) && Number.isInteger(magnitude * 2 ** (places + 1));
  return sign + ((canTie ? evenTie(magnitude.toFixed(places + 1), places) : undefined) ?? magnitude.toFixed(places));
}

/** JavaScript rounds every exact tie up. This gives C's result where that differs: down, to an even digit. */
function evenTie(exact: string, places: number): string | undefined {
  const point = exact.indexOf('.');
  const kept = exact.slice(0, places > 0 ? point + 1 + places : point);
  return /^50*$/.test(exact.slice(point + 1 + places)) && Number(kept.at(-1)) % 2 === 0 ? kept : undefined;
}
