/** Arithmetic, trigonometry and geometry. */
import {
  E_FLOAT,
  E_INVARG,
  E_TYPE,
  Float,
  type Int,
  intFromBig,
  isInt,
  type List,
  listOf,
  noteWork,
  raise,
  type Value,
} from '../values/index.ts';
import { type Builtin, builtin } from './declare.ts';

/** NaN means that the argument was outside the function's domain. */
export function realResult(value: number): Float {
  return Number.isFinite(value) ? new Float(value) : raise(Number.isNaN(value) ? E_INVARG : E_FLOAT);
}

type Calculation = (frame: unknown, x: Float) => Float;

/** Each has its own function, which lets V8 inline it at the call. */
const CALCULATIONS: [name: string, summary: string, run: Calculation][] = [
  ['sqrt', 'The square root.', (_, x) => realResult(Math.sqrt(x.value))],
  ['cbrt', 'The cube root.', (_, x) => new Float(Math.cbrt(x.value))],
  ['sin', 'The sine of an angle in radians.', (_, x) => new Float(Math.sin(x.value))],
  ['cos', 'The cosine of an angle in radians.', (_, x) => new Float(Math.cos(x.value))],
  ['tan', 'The tangent of an angle in radians.', (_, x) => realResult(Math.tan(x.value))],
  ['asin', 'The arc sine.', (_, x) => realResult(Math.asin(x.value))],
  ['acos', 'The arc cosine.', (_, x) => realResult(Math.acos(x.value))],
  ['sinh', 'The hyperbolic sine.', (_, x) => realResult(Math.sinh(x.value))],
  ['cosh', 'The hyperbolic cosine.', (_, x) => realResult(Math.cosh(x.value))],
  ['tanh', 'The hyperbolic tangent.', (_, x) => new Float(Math.tanh(x.value))],
  ['asinh', 'The inverse hyperbolic sine.', (_, x) => new Float(Math.asinh(x.value))],
  ['acosh', 'The inverse hyperbolic cosine.', (_, x) => realResult(Math.acosh(x.value))],
  ['atanh', 'The inverse hyperbolic tangent.', (_, x) => realResult(Math.atanh(x.value))],
  ['exp', 'The power of e.', (_, x) => realResult(Math.exp(x.value) || raise(E_FLOAT))],
  ['log', 'The natural logarithm.', (_, x) => realResult(Math.log(x.value))],
  ['log10', 'The logarithm to base 10.', (_, x) => realResult(Math.log10(x.value))],
  ['ceil', 'Rounds up.', (_, x) => new Float(Math.ceil(x.value))],
  ['floor', 'Rounds down.', (_, x) => new Float(Math.floor(x.value))],
  ['trunc', 'Rounds towards zero.', (_, x) => new Float(Math.trunc(x.value))],
  ['round', 'Rounds to the nearest whole number, and halves away from zero.', (_, x) => new Float(round(x.value))],
];

function round(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** The greatest of numbers of one type, or with `direction` -1 the least. */
function extreme(first: Int | Float, others: Value[], direction: 1 | -1): Int | Float {
  let best = first;
  for (let i = 0; i < others.length; i++) {
    const other = others[i];
    if (typeof best === 'object') {
      if (!(other instanceof Float)) raise(E_TYPE);
      if (other.value * direction > best.value * direction) best = other;
    } else {
      if (!isInt(other)) raise(E_TYPE);
      if (direction > 0 ? other > best : other < best) best = other;
    }
  }
  return best;
}

function coordinate(point: List, axis: number, takesIntegers: boolean): number {
  const value = axis < point.length ? point.items[axis] : undefined;
  if (value instanceof Float) return value.value;
  return takesIntegers && isInt(value) ? Number(value) : raise(E_TYPE);
}

/** To ToastStunt's precision, because whole degrees are cut from the product. */
const DEGREES_PER_RADIAN = 57.2957795130823;

export const numberBuiltins: Builtin[] = [
  ...CALCULATIONS.map(([name, summary, run]) => builtin({ name, params: ['float x'], returns: 'float', summary, run })),
  builtin({
    name: 'atan',
    params: ['float y', 'float x?'],
    returns: 'float',
    summary: 'The arc tangent of `y`, or as `atan2`.',
    run: (_frame, y, x) => new Float(x === undefined ? Math.atan(y.value) : Math.atan2(y.value, x.value)),
  }),
  builtin({
    name: 'atan2',
    params: ['float y', 'float x'],
    returns: 'float',
    summary: 'The angle of the point, from -π to π.',
    run: (_frame, y, x) => new Float(Math.atan2(y.value, x.value)),
  }),
  builtin({
    name: 'abs',
    params: ['number x'],
    returns: 'number',
    summary: 'The number without its sign.',
    run(_frame, x) {
      if (typeof x === 'number') return Math.abs(x);
      return x instanceof Float ? new Float(Math.abs(x.value)) : intFromBig(x < 0 ? -x : x);
    },
  }),
  builtin({
    name: 'min',
    params: ['number first', 'any others...'],
    returns: 'number',
    summary: 'The least of some integers, or of some floats.',
    run: (_frame, first, others) => extreme(first, others, -1),
  }),
  builtin({
    name: 'max',
    params: ['number first', 'any others...'],
    returns: 'number',
    summary: 'The greatest of some integers, or of some floats.',
    run: (_frame, first, others) => extreme(first, others, 1),
  }),
  builtin({
    name: 'distance',
    params: ['list from', 'list to'],
    returns: 'float',
    summary: 'The distance between two points, in as many dimensions as the first has.',
    run(_frame, from, to) {
      noteWork(from.length);
      let sum = 0;
      for (let axis = 0; axis < from.length; axis++) {
        const gap = coordinate(to, axis, true) - coordinate(from, axis, true);
        sum += gap * gap;
      }
      return realResult(Math.sqrt(sum));
    },
  }),
  builtin({
    name: 'relative_heading',
    params: ['list from', 'list to'],
    returns: 'list',
    summary: 'Gives `{bearing, elevation}` in whole degrees between two points of three floats.',
    run(_frame, from, to) {
      const [x, y, z] = [0, 1, 2].map((axis) => coordinate(to, axis, false) - coordinate(from, axis, false));
      const bearing = Math.atan2(y, x) * DEGREES_PER_RADIAN;
      const elevation = Math.atan2(z, Math.sqrt(x * x + y * y)) * DEGREES_PER_RADIAN;
      return listOf([(bearing < 0 ? bearing + 360 : bearing) | 0, elevation | 0]);
    },
  }),
];
