import type { Result } from '../../eval/declare.ts';
import { Errors, fail } from '../../values/errors.ts';
import { leadingNumber, numberArgument } from '../../values/numbers.ts';
import { isTrue } from '../../values/value.ts';
import { showWide, signed64, unsigned64, type Wide } from './wide-integers.ts';

/** Mathematics over any number of operands, which are a function's arguments or the items of `lmath()`'s list. */
export type Operation = (operands: string[]) => Result;

export const isZero = (value: number): boolean => Math.abs(value) < 1e-9;

const number = (text: string): number => numberArgument(text, Errors.numbers);

const folding =
  (combine: (result: number, next: number) => number) =>
  (operands: string[]): number => {
    let result = operands.length > 0 ? number(operands[0]) : 0;
    for (let at = 1; at < operands.length; at++) result = combine(result, number(operands[at]));
    return result;
  };

function sum(operands: string[]): number {
  let total = 0;
  for (const operand of operands) total += number(operand);
  return total;
}

const foldingIntegers =
  (
    read: (text: string) => Wide,
    small: (a: number, b: number) => number,
    big: (a: bigint, b: bigint) => bigint,
  ): Operation =>
  (operands) => {
    let result = operands.length > 0 ? read(operands[0]) : 0;
    for (let at = 1; at < operands.length; at++) {
      const next = read(operands[at]);
      // Adding zero turns a negative zero into a plain one.
      result =
        typeof result === 'number' && typeof next === 'number'
          ? small(result, next) + 0
          : big(BigInt(result), BigInt(next));
    }
    return typeof result === 'number' ? result : showWide(result);
  };

const DOMAIN_ERROR = '#-1 DOMAIN ERROR';

/** `overflowsSooner` is for the operations that refuse the lowest 32-bit integer over -1, not just the lowest 64-bit one. */
const dividing = (
  small: (a: number, b: number) => number,
  big: (a: bigint, b: bigint) => bigint,
  overflowsSooner = true,
) =>
  foldingIntegers(
    signed64,
    (a, b) =>
      b === 0
        ? fail(Errors.divisionByZero)
        : b === -1 && a === -(2 ** 31) && overflowsSooner
          ? fail(DOMAIN_ERROR)
          : small(a, b),
    (a, b) =>
      b === 0n ? fail(Errors.divisionByZero) : b === -1n && a === -(2n ** 63n) ? fail(DOMAIN_ERROR) : big(a, b),
  );

const bigModulo = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

const chain =
  (holds: (a: number, b: number) => boolean) =>
  (operands: string[]): boolean => {
    if (operands.length < 2) fail('#-1 COMPARISON REQUIRES 2 OR MORE NUMBERS');
    let previous = number(operands[0]);
    for (let at = 1; at < operands.length; at++) {
      const next = number(operands[at]);
      if (!holds(previous, next)) return false;
      previous = next;
    }
    return true;
  };

const allEqual = chain((a, b) => isZero(a - b));

const distance =
  (dimensions: number): Operation =>
  (operands) => {
    if (operands.length !== dimensions * 2)
      return `#-1 FUNCTION (DIST${dimensions}D) EXPECTS ${dimensions * 2} ARGUMENTS`;
    const coordinates = operands.map(number);
    return Math.sqrt(
      coordinates.slice(dimensions).reduce((squares, to, axis) => squares + (to - coordinates[axis]) ** 2, 0),
    );
  };

function median(operands: string[]): number {
  const sorted = Float64Array.from(operands, number).sort();
  return sorted.length === 0 ? 0 : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function standardDeviation(operands: string[]): number {
  if (operands.length < 2) return 0;
  const mean = sum(operands) / operands.length;
  return Math.sqrt(operands.reduce((squares, text) => squares + (number(text) - mean) ** 2, 0) / (operands.length - 1));
}

export const operations = {
  add: sum,
  sub: folding((a, b) => a - b),
  mul: folding((a, b) => a * b),
  fdiv: folding((a, b) => (isZero(b) ? fail(Errors.divisionByZero) : a / b)),
  max: folding(Math.max),
  min: folding(Math.min),
  mean: (operands) => sum(operands) / (operands.length || 1),
  median,
  stddev: standardDeviation,
  dist2d: distance(2),
  dist3d: distance(3),
  div: dividing(
    (a, b) => Math.trunc(a / b),
    (a, b) => a / b,
    false,
  ),
  floordiv: dividing(
    (a, b) => Math.floor(a / b),
    (a, b) => (a - bigModulo(a, b)) / b,
  ),
  modulo: dividing((a, b) => ((a % b) + b) % b, bigModulo),
  remainder: dividing(
    (a, b) => a % b,
    (a, b) => a % b,
  ),
  band: foldingIntegers(
    unsigned64,
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  bor: foldingIntegers(
    unsigned64,
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  bxor: foldingIntegers(
    unsigned64,
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  eq: allEqual,
  // PennMUSH reads a first operand that is not a number as far as it can.
  neq: (operands) => !allEqual(operands.map((text, at) => (at === 0 ? `${leadingNumber(text)}` : text))),
  gt: chain((a, b) => a > b && !isZero(a - b)),
  gte: chain((a, b) => a > b || isZero(a - b)),
  lt: chain((a, b) => !(a > b || isZero(a - b))),
  lte: chain((a, b) => !(a > b) || isZero(a - b)),
  and: (operands) => operands.length > 0 && operands.every(isTrue),
  or: (operands) => operands.some(isTrue),
  nand: (operands) => !operands.every(isTrue),
  nor: (operands) => !operands.some(isTrue),
  xor: (operands) => operands.filter(isTrue).length === 1,
} satisfies Record<string, Operation>;

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>(Object.entries(operations))
  .set('mod', operations.modulo)
  .set('modulus', operations.modulo);
