import { type EagerFunction, group, type Result } from '../eval/declare.ts';
import { Errors, fail } from '../values/errors.ts';
import { delimiterArgument, joinList, splitPlain } from '../values/lists.ts';
import { integerArgument, leadingNumber, numberArgument, numberValue, smallInteger } from '../values/numbers.ts';
import { isZero } from './arithmetic/operations.ts';
import { definePlain } from './define.ts';
import { countItems } from './lists.ts';

const IMAGINARY = '#-1 IMAGINARY NUMBER';
const UNEQUAL_DIMENSIONS = '#-1 VECTORS MUST BE SAME DIMENSIONS';

/** Half a turn in degrees (`d`), gradians (`g`) or else radians. */
function halfTurn(unit = ''): number {
  const letter = unit.charAt(0).toLowerCase();
  return letter === 'd' ? 180 : letter === 'g' ? 200 : Math.PI;
}

const toRadians = (angle: string, unit?: string): number => numberArgument(angle) * (Math.PI / halfTurn(unit));
const fromRadians = (angle: number, unit?: string): number => angle * (halfTurn(unit) / Math.PI);

const ofAngle = (summary: string, ratio: (radians: number) => Result): EagerFunction =>
  definePlain('angle[, unit]', summary, (_, angle, unit) => {
    const radians = toRadians(angle, unit);
    return Math.abs(radians) === Number.POSITIVE_INFINITY ? Errors.range : ratio(radians);
  });

const toAngle = (summary: string, inverse: (ratio: number) => number, limit: number): EagerFunction =>
  definePlain('number[, unit]', summary, (_, text, unit) => {
    const ratio = numberArgument(text);
    return Math.abs(ratio) > limit ? Errors.range : fromRadians(inverse(ratio), unit);
  });

function logarithm(value: number, baseText: string): Result {
  if (value < 0) return Errors.range;
  if (baseText === 'e') return Math.log(value);
  const base = numberArgument(baseText, Errors.numbers);
  if (base <= 1) return '#-1 BASE OUT OF RANGE';
  return base === 10 ? Math.log10(value) : base === 2 ? Math.log2(value) : Math.log(value) / Math.log(base);
}

function power(base: number, exponent: number): number {
  const rough = base === 1 ? 1 : base ** exponent;
  // JavaScript's powers of integers can be off in the last digits, where C's are not.
  const isLarge = Math.abs(rough) > 2 ** 31 && Number.isFinite(rough);
  return isLarge && Number.isInteger(base) && Number.isInteger(exponent)
    ? Number(BigInt(base) ** BigInt(exponent))
    : rough;
}

function root(value: number, degree: number): number {
  if (degree < 0) fail('#-1 ROOT OUT OF RANGE');
  if (value < 0) return degree % 2 === 1 ? -root(-value, degree) : fail(IMAGINARY);
  return degree === 0 ? 0 : degree === 3 ? Math.cbrt(value) : value ** (1 / degree);
}

export const curves = group('Powers and angles', {
  pi: definePlain('', 'The ratio of a circle to its diameter.', () => Math.PI),
  e: definePlain(
    '[power]',
    "Euler's number, or a power of it.",
    (_, power) => (power === undefined ? Math.E : Math.exp(numberArgument(power))),
    { aliases: ['exp'] },
  ),
  power: definePlain('number, exponent', 'Raises a number to a power.', (_, first, second) => {
    const base = numberArgument(first, Errors.numbers);
    const exponent = numberArgument(second, Errors.numbers);
    const result = power(base, exponent);
    const isOutOfRange = !Number.isFinite(result) || (base !== 0 && Math.abs(result) < 2 ** -1022);
    return isOutOfRange && Number.isFinite(base + exponent) ? Errors.range : result;
  }),
  sqrt: definePlain('number', 'The square root.', (_, text) => {
    const number = numberArgument(text);
    return number < 0 ? IMAGINARY : Math.sqrt(number);
  }),
  root: definePlain('number, degree', 'The root of any degree.', (_, number, degree) =>
    root(numberArgument(number), integerArgument(degree)),
  ),
  ln: definePlain('number', 'The natural logarithm.', (_, number) => logarithm(numberArgument(number), 'e')),
  log: definePlain('number[, base]', 'The logarithm, by default to base 10.', (_, number, base = '10') =>
    logarithm(numberArgument(number, Errors.numbers), base),
  ),
  sin: ofAngle('The sine. The unit is `r` for radians, `d` for degrees or `g` for gradians.', Math.sin),
  cos: ofAngle('The cosine.', Math.cos),
  tan: ofAngle('The tangent.', (angle) =>
    angle % (Math.PI / 2) === 0 && angle % Math.PI !== 0 ? Errors.range : Math.tan(angle),
  ),
  asin: toAngle('The angle with a sine.', Math.asin, 1),
  acos: toAngle('The angle with a cosine.', Math.acos, 1),
  atan: toAngle('The angle with a tangent.', Math.atan, Number.POSITIVE_INFINITY),
  atan2: definePlain('y, x[, unit]', 'The angle of a point.', (_, y, x, unit) =>
    fromRadians(Math.atan2(numberArgument(y), numberArgument(x)), unit),
  ),
  ctu: definePlain('angle, from, to', 'Converts an angle between units.', (_, angle, from, to) =>
    fromRadians(toRadians(angle, from), to),
  ),
});

function parseVector(text: string, delimiter: string): number[] {
  const items = splitPlain(text, delimiter);
  if (items.length === 1 && items[0] === '') return [];
  return items.map((item) => smallInteger(item) || leadingNumber(item));
}

const printed = (result: number[] | Result, delimiter: string): Result =>
  Array.isArray(result) ? joinList(result.map(numberValue), delimiter) : result;

const ofVector = (summary: string, compute: (vector: number[]) => number[] | number): EagerFunction =>
  definePlain('vector[, delimiter]', summary, (_, text, delimiterText) => {
    const delimiter = delimiterArgument(delimiterText);
    const vector = parseVector(text, delimiter);
    return vector.length === 0 ? '#-1 VECTOR MUST NOT BE EMPTY' : printed(compute(vector), delimiter);
  });

const ofVectors = (summary: string, compute: (a: number[], b: number[]) => number[] | Result): EagerFunction =>
  definePlain('vector, vector[, delimiter]', summary, (_, first, second, delimiterText) => {
    const delimiter = delimiterArgument(delimiterText);
    return printed(compute(parseVector(first, delimiter), parseVector(second, delimiter)), delimiter);
  });

const pairwise =
  (combine: (x: number, y: number) => number) =>
  (a: number[], b: number[]): number[] =>
    a.length === b.length && a.length > 0 ? a.map((x, axis) => combine(x, b[axis])) : fail(UNEQUAL_DIMENSIONS);

const products = pairwise((x, y) => x * y);
const minima = pairwise(Math.min);
const dot = (a: number[], b: number[]): number => products(a, b).reduce((sum, product) => sum + product, 0);
const magnitude = (vector: number[]): number => Math.sqrt(dot(vector, vector));
const stretched = (vector: number[], like: number[]): number[] =>
  vector.length === 1 && like.length > 1 ? like.map(() => vector[0]) : vector;

export const vectors = group('Vectors', {
  vadd: ofVectors(
    'The sum of two vectors.',
    pairwise((x, y) => x + y),
  ),
  vsub: ofVectors(
    'The difference of two vectors.',
    pairwise((x, y) => x - y),
  ),
  vmax: ofVectors('The larger of each pair of components.', pairwise(Math.max)),
  vmin: ofVectors('The smaller of each pair of components.', (a, b) =>
    a.length > 0 && b.length > 0 ? minima(a, b) : [],
  ),
  vmul: ofVectors('The product of each pair of components, or of a vector and a number.', (a, b) =>
    products(stretched(a, b), stretched(b, a)),
  ),
  vdot: ofVectors('The dot product.', dot),
  vcross: ofVectors('The cross product.', (a, b) => {
    if (a.length !== 3 || b.length !== 3) return '#-1 VECTORS MUST BE THREE-DIMENSIONAL';
    return [a[1] * b[2] - b[1] * a[2], a[2] * b[0] - b[2] * a[0], a[0] * b[1] - b[0] * a[1]];
  }),
  vmag: ofVector('The length of a vector.', magnitude),
  vunit: ofVector('The vector of length 1 in the same direction.', (vector) => {
    const length = magnitude(vector);
    return vector.map((component) => (isZero(length) ? 0 : component / length));
  }),
  vdim: definePlain('vector[, delimiter]', 'The number of components.', (_, vector, delimiter) =>
    countItems(vector, delimiterArgument(delimiter)),
  ),
});
