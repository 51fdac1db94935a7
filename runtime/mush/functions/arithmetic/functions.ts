import { type EagerFunction, group } from '../../eval/declare.ts';
import { Errors, fail } from '../../values/errors.ts';
import { delimiterArgument, splitPlain } from '../../values/lists.ts';
import {
  formatFixed,
  integerArgument,
  leadingInteger,
  numberArgument,
  strictInteger,
  strictNumber,
  unsignedArgument,
} from '../../values/numbers.ts';
import { settings } from '../../values/settings.ts';
import { isTrue } from '../../values/value.ts';
import { define, definePlain } from '../define.ts';
import { isZero, OPERATIONS, type Operation, operations } from './operations.ts';
import { showWide, unsigned64 } from './wide-integers.ts';

const over = (usage: string, summary: string, operation: Operation, aliases?: string[]): EagerFunction =>
  definePlain(usage, summary, (_, ...operands) => operation(operands), { aliases });

const ONE_OR_MORE = 'number[, ...]';
const NUMBERS = 'number, number[, ...]';
const INTEGERS = 'integer, integer[, ...]';
const BOOLEANS = 'condition, condition[, ...]';

/** Adds to the integer that the text ends with. */
function step(text: string, change: number): string | number {
  const whole = strictInteger(text);
  if (whole !== undefined) return (whole + change) | 0;
  let start = text.length;
  while (start > 0 && text[start - 1] >= '0' && text[start - 1] <= '9') start--;
  if (start === text.length) return settings.null_eq_zero ? text + change : '#-1 ARGUMENT MUST END IN AN INTEGER';
  if (text[start - 1] === '-') start--;
  if (start <= 1 && /^[\d-]/.test(text)) return Errors.range;
  return text.slice(0, start) + ((leadingInteger(text.slice(start)) + change) | 0);
}

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

function round(value: number, places: number, keepsZeros: boolean): string | number {
  const scaled = value * POWERS_OF_TEN[places];
  const whole = Math.round(scaled);
  // Away from ties and from zero, which may need a sign, no digits have to be printed.
  if (!keepsZeros && whole !== 0 && Math.abs(scaled) < 1e12 && Math.abs(scaled - whole) < 0.499) {
    const rounded = whole / POWERS_OF_TEN[places];
    return places > 0 && Number.isInteger(rounded) ? `${rounded}.0` : rounded;
  }
  if (places === 0) return Math.abs(value) < 2 ** 63 ? formatFixed(value, 0).replace(/^-0$/, '0') : `${-(2n ** 63n)}`;
  const fixed = formatFixed(value, places);
  let end = fixed.length;
  if (!keepsZeros) while (fixed[end - 1] === '0' && fixed[end - 2] !== '.') end--;
  return fixed.slice(0, end);
}

/** The first convergent of the nearest-integer continued fraction that is right to about ten digits. */
function simplestRatio(value: number): [number, number] {
  let [numerator, denominator, lastNumerator, lastDenominator] = [Math.round(value), 1, 1, 0];
  const error = () => value * denominator - numerator;
  while (!isZero(error()) && Math.abs(error() / (value * denominator)) >= 1.5e-10) {
    const term = Math.round((lastNumerator - value * lastDenominator) / error());
    [numerator, lastNumerator] = [term * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [term * denominator + lastDenominator, denominator];
  }
  return [Math.abs(numerator), Math.abs(denominator)];
}

function fraction(value: number, mixed: boolean): string {
  if (value < 0) return `-${fraction(-value, mixed)}`;
  if (isZero(value) || !Number.isFinite(value)) return formatFixed(Math.trunc(value) + 0, 0);
  const whole = mixed ? Math.floor(value) : 0;
  const [numerator, denominator] = simplestRatio(value - whole).map((part) => formatFixed(part, 0));
  if (denominator === '1') return whole ? formatFixed(whole, 0) : numerator;
  return `${whole ? `${whole} ` : ''}${numerator}/${denominator}`;
}

const DIGITS_TO_36 = '0123456789abcdefghijklmnopqrstuvwxyz';
const DIGITS_TO_64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

function convertBase(text: string, from: number, to: number): string {
  if (from < 2 || from > 64) return '#-1 FROM BASE OUT OF RANGE';
  if (to < 2 || to > 64) return '#-1 TO BASE OUT OF RANGE';
  // From base 63 on, the minus is a digit.
  const sign = from < 63 && to < 63 && text[0] === '-' ? '-' : '';
  const digits = from > 36 ? text.replaceAll('+', '-').replaceAll('/', '_') : text.toLowerCase();
  let value = 0n;
  for (const character of digits.slice(sign.length)) {
    const digit = (from > 36 ? DIGITS_TO_64 : DIGITS_TO_36).indexOf(character);
    if (digit < 0 || digit >= from) return '#-1 MALFORMED NUMBER';
    value = BigInt.asUintN(64, value * BigInt(from) + BigInt(digit));
  }
  if (to <= 36) return sign + value.toString(to);
  let result = '';
  for (; value > 0n || result === ''; value /= BigInt(to)) result = DIGITS_TO_64[Number(value % BigInt(to))] + result;
  return sign + result;
}

const bits = (text: string, error?: string): bigint => BigInt(unsigned64(text, error));

export const arithmetic = group('Arithmetic', {
  add: over(NUMBERS, 'The sum.', operations.add),
  sub: over(NUMBERS, 'The first number less the others.', operations.sub),
  mul: over(NUMBERS, 'The product.', operations.mul),
  fdiv: over(NUMBERS, 'The quotient.', operations.fdiv),
  div: over(INTEGERS, 'The quotient, rounded towards zero.', operations.div),
  floordiv: define(INTEGERS, 'The quotient, rounded down.', (_, ...operands) => operations.floordiv(operands)),
  modulo: over(INTEGERS, 'The remainder, with the sign of the divisor.', operations.modulo, ['mod', 'modulus']),
  remainder: define(INTEGERS, 'The remainder, with the sign of the dividend.', (_, ...operands) =>
    operations.remainder(operands),
  ),
  max: over(ONE_OR_MORE, 'The largest number.', operations.max),
  min: over(ONE_OR_MORE, 'The smallest number.', operations.min),
  mean: over(ONE_OR_MORE, 'The average.', operations.mean, ['avg']),
  median: over(ONE_OR_MORE, 'The middle number.', operations.median),
  stddev: over(ONE_OR_MORE, 'The sample standard deviation.', operations.stddev),
  dist2d: over('x1, y1, x2, y2', 'The distance between two points in a plane.', operations.dist2d),
  dist3d: over('x1, y1, z1, x2, y2, z2', 'The distance between two points in space.', operations.dist3d),
  lmath: definePlain(
    'operation, list[, delimiter]',
    'Applies `add`, `max`, `and` or the like to the items of a list.',
    (_, name, list, delimiter) => {
      const operands = splitPlain(list, delimiterArgument(delimiter));
      return OPERATIONS.get(name.toLowerCase())?.(operands) ?? '#-1 UNKNOWN OPERATION';
    },
  ),
  fmod: definePlain('number, divisor', 'The remainder of dividing fractions.', (_, first, second) => {
    const [dividend, divisor] = [first, second].map((text) => strictNumber(text) ?? fail(Errors.numbers));
    if (isZero(divisor)) return Errors.divisionByZero;
    return Math.abs(dividend) === Number.POSITIVE_INFINITY ? Errors.range : dividend % divisor;
  }),
  inc: definePlain('text', 'Adds one to the integer that the text ends with.', (_, text) => step(text, 1)),
  dec: definePlain('text', 'Takes one from the integer that the text ends with.', (_, text) => step(text, -1)),
  abs: definePlain('number', 'The number without its sign.', (_, number) => Math.abs(numberArgument(number))),
  sign: definePlain('number', '1, 0 or -1.', (_, text) => {
    const number = numberArgument(text);
    return isZero(number) ? 0 : number > 0 ? 1 : -1;
  }),
  floor: definePlain('number', 'Rounds down.', (_, number) => Math.floor(numberArgument(number))),
  ceil: definePlain('number', 'Rounds up.', (_, number) => Math.ceil(numberArgument(number))),
  trunc: definePlain('text', 'The integer that the text starts with, or 0.', (_, text) => leadingInteger(text), {
    aliases: ['val'],
  }),
  round: definePlain(
    'number, places[, pad]',
    'Rounds to some decimal places; `pad` keeps trailing zeros.',
    (_, number, places, pad = '') =>
      round(
        numberArgument(number),
        Math.min(unsignedArgument(places, Errors.integer), settings.float_precision),
        isTrue(pad),
      ),
  ),
  bound: definePlain(
    'number, lowest[, highest]',
    'Holds a number between limits.',
    (_, text, lowest, highest = text) => {
      const [number, low, high] = [text, lowest, highest].map((each) => numberArgument(each, Errors.numbers));
      return number < low ? lowest : number > high ? highest : text;
    },
  ),
  fraction: definePlain('number[, mixed]', 'The number as a ratio, such as `3/4`.', (_, number, mixed = '') =>
    fraction(numberArgument(number), isTrue(mixed)),
  ),
  isnum: definePlain('text', 'Whether the text is a number.', (_, text) => strictNumber(text) !== undefined),
  isint: definePlain(
    'text',
    'Whether the text is a 64-bit integer.',
    (_, text) =>
      /^[\t-\r ]*[+-]?\d+$/.test(text) && (text.length < 19 || BigInt.asIntN(64, BigInt(text)) === BigInt(text)),
  ),
});

export const logic = group('Comparison and logic', {
  eq: over(NUMBERS, 'Whether the numbers are all equal.', operations.eq),
  neq: over(NUMBERS, 'Whether the numbers are not all equal.', operations.neq),
  gt: over(NUMBERS, 'Whether each number is greater than the next.', operations.gt),
  gte: over(NUMBERS, 'Whether each number is at least the next.', operations.gte),
  lt: over(NUMBERS, 'Whether each number is less than the next.', operations.lt),
  lte: over(NUMBERS, 'Whether each number is at most the next.', operations.lte),
  and: over(BOOLEANS, 'Whether all are true.', operations.and),
  or: over(BOOLEANS, 'Whether any is true.', operations.or),
  xor: over(BOOLEANS, 'Whether exactly one is true.', operations.xor),
  nand: over('condition[, ...]', 'Whether any is false.', operations.nand),
  nor: over('condition[, ...]', 'Whether all are false.', operations.nor),
  not: definePlain('condition', 'Whether the condition is false.', (_, condition) => !isTrue(condition)),
  t: definePlain('condition', 'Whether the condition is true.', (_, condition) => isTrue(condition)),
});

export const bitwise = group('Bits', {
  band: over('integer[, ...]', 'The bits that are set in all.', operations.band),
  bor: over('integer[, ...]', 'The bits that are set in any.', operations.bor),
  bxor: over('integer[, ...]', 'The bits that are set in an odd number of them.', operations.bxor),
  bnand: definePlain('integer, mask', 'Clears the bits of a mask.', (_, value, mask) =>
    showWide(bits(value) & ~bits(mask)),
  ),
  bnot: definePlain('integer', 'Flips all 64 bits.', (_, value) => showWide(~bits(value, Errors.positiveInteger))),
  shl: definePlain('integer, count', 'Shifts left.', (_, value, count) => showWide(bits(value) << (bits(count) % 64n))),
  shr: definePlain('integer, count', 'Shifts right.', (_, value, count) =>
    showWide(bits(value) >> (bits(count) % 64n)),
  ),
  baseconv: definePlain('number, from, to', 'Converts between bases from 2 to 64.', (_, number, from, to) =>
    convertBase(
      number.replace(/^ +| +$/g, ''),
      integerArgument(from, Errors.integers),
      integerArgument(to, Errors.integers),
    ),
  ),
});
