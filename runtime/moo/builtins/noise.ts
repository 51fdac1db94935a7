/** Ken Perlin's simplex noise, with the constants of Stefan Gustavson's version, so that generated terrain stays put. */
import { E_TYPE, Float, raise, toArray } from '../values/index.ts';
import { builtin } from './declare.ts';
import { realResult } from './numbers.ts';

/** Perlin's reference permutation. */
const PERMUTATION = [
  151, 160, 137, 91, 90, 15, 131, 13, 201, 95, 96, 53, 194, 233, 7, 225, 140, 36, 103, 30, 69, 142, 8, 99, 37, 240, 21,
  10, 23, 190, 6, 148, 247, 120, 234, 75, 0, 26, 197, 62, 94, 252, 219, 203, 117, 35, 11, 32, 57, 177, 33, 88, 237, 149,
  56, 87, 174, 20, 125, 136, 171, 168, 68, 175, 74, 165, 71, 134, 139, 48, 27, 166, 77, 146, 158, 231, 83, 111, 229,
  122, 60, 211, 133, 230, 220, 105, 92, 41, 55, 46, 245, 40, 244, 102, 143, 54, 65, 25, 63, 161, 1, 216, 80, 73, 209,
  76, 132, 187, 208, 89, 18, 169, 200, 196, 135, 130, 116, 188, 159, 86, 164, 100, 109, 198, 173, 186, 3, 64, 52, 217,
  226, 250, 124, 123, 5, 202, 38, 147, 118, 126, 255, 82, 85, 212, 207, 206, 59, 227, 47, 16, 58, 17, 182, 189, 28, 42,
  223, 183, 170, 213, 119, 248, 152, 2, 44, 154, 163, 70, 221, 153, 101, 155, 167, 43, 172, 9, 129, 22, 39, 253, 19, 98,
  108, 110, 79, 113, 224, 232, 178, 185, 112, 104, 218, 246, 97, 228, 251, 34, 242, 193, 238, 210, 144, 12, 191, 179,
  162, 241, 81, 51, 145, 235, 249, 14, 239, 107, 49, 192, 214, 31, 181, 199, 106, 157, 184, 84, 204, 176, 115, 121, 50,
  45, 127, 4, 150, 254, 138, 236, 205, 93, 222, 114, 67, 29, 24, 72, 243, 141, 128, 195, 78, 66, 215, 61, 156, 180,
];

interface Space {
  readonly skew: number;
  readonly unskew: number;
  /** The square of the distance within which a corner counts. */
  readonly reach: number;
  readonly scale: number;
  /** The dot product of an offset with the gradient that the hash picks. */
  readonly slope: (hash: number, offset: number[]) => number;
}

/** Adds the terms, negating each whose bit of the hash is set. */
const signedSum = (hash: number, terms: number[]): number =>
  terms.reduce((sum, term, bit) => ((hash >> bit) & 1 ? sum - term : sum + term), 0);

/** By the number of dimensions, less one. */
const SPACES: Space[] = [
  { skew: 0, unskew: 0, reach: 1, scale: 0.25, slope: (hash, [x]) => signedSum(hash >> 3, [(1 + (hash & 7)) * x]) },
  {
    skew: 0.366025403,
    unskew: 0.211324865,
    reach: 0.5,
    scale: 40,
    slope: (hash, [x, y]) => signedSum(hash, hash & 4 ? [y, 2 * x] : [x, 2 * y]),
  },
  {
    skew: 0.333333333,
    unskew: 0.166666667,
    reach: 0.5,
    scale: 72,
    slope: (hash, [x, y, z]) =>
      signedSum(
        hash,
        [
          [x, y],
          [x, z],
          [y, z],
          [y, hash & 1 ? z : x],
        ][(hash >> 2) & 3],
      ),
  },
  {
    skew: 0.309016994,
    unskew: 0.138196601,
    reach: 0.5,
    scale: 62,
    slope: (hash, point) => signedSum(hash, point.toSpliced(3 - ((hash >> 3) & 3), 1)),
  },
];

const total = (values: number[]): number => values.reduce((sum, value) => sum + value);

function noise(point: number[], { skew, unskew, reach, scale, slope }: Space): number {
  const shift = total(point) * skew;
  const cell = point.map((value) => Math.floor(value + shift));
  const back = total(cell) * unskew;
  const within = point.map((value, axis) => value - (cell[axis] - back));
  // The corners are reached by stepping along the axes, the one of the largest offset first.
  const axes = point.map((_value, axis) => axis).sort((a, b) => within[b] - within[a]);
  const steps = point.map(() => 0);
  let sum = 0;
  for (let corner = 0; corner <= point.length; corner++) {
    if (corner > 0) steps[axes[corner - 1]] = 1;
    const offset = within.map((value, axis) => value - steps[axis] + corner * unskew);
    const closeness = offset.reduce((rest, value) => rest - value * value, reach);
    if (closeness < 0) continue;
    const hash = cell.reduceRight((inner, value, axis) => PERMUTATION[(value + steps[axis] + inner) & 255], 0);
    const squared = closeness * closeness;
    sum += squared * squared * slope(hash, offset);
  }
  return scale * sum;
}

export const noiseBuiltins = [
  builtin({
    name: 'simplex_noise',
    params: ['list point'],
    returns: 'any',
    summary:
      'Smooth noise from about -1.0 to 1.0 at a point of one to four floats. Other lengths give the value `E_TYPE`.',
    run(_frame, point) {
      const coordinates = toArray(point).map((value) => (value instanceof Float ? value.value : raise(E_TYPE)));
      const space = SPACES[coordinates.length - 1];
      return space === undefined ? E_TYPE : realResult(noise(coordinates, space));
    },
  }),
];
