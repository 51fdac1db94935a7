/** The operators of LambdaMOO and Stunt, where they are not ToastStunt's. Their integers have 32 bits. */
import { wrapTo32 } from '../../../../compiler/moo/older/language.ts';
import type { Frame } from '../../tasks/frame.ts';
import { attempt } from '../../tasks/places.ts';
import { E_DIV, E_INVARG, E_TYPE, Float, isInt, List, raise, sublist, type Value } from '../../values/index.ts';
import { LAMBDAMOO_TICKS } from '../../world/default-ticks.ts';
import { add, divide, finite, multiply, negate, power, subtract } from './arithmetic.ts';
import { checkCollection, scatter } from './collections.ts';
import { positionIn } from './comparison.ts';
import * as fast from './fast-paths.ts';
import { fork } from './frames.ts';

/** A wider integer can still come from a newer builtin, or from a database. */
function narrowed(result: Value): Value {
  return isInt(result) ? wrapTo32(result) : result;
}

function int32(operand: Value): number {
  return isInt(operand) ? wrapTo32(operand) : raise(E_TYPE);
}

export const $imul = Math.imul;

function addOthers(a: Value, b: Value): Value {
  return a instanceof List ? raise(E_TYPE) : narrowed(add(a, b));
}

const subtractOthers = (a: Value, b: Value): Value => narrowed(subtract(a, b));
const multiplyOthers = (a: Value, b: Value): Value => narrowed(multiply(a, b));
const divideOthers = (a: Value, b: Value): Value => narrowed(divide(a, b));

function remainderOfOthers(a: Value, b: Value): Value {
  if (a instanceof Float && b instanceof Float)
    return b.value === 0 ? raise(E_DIV) : new Float(finite(a.value % b.value));
  if (!isInt(a) || !isInt(b)) raise(E_TYPE);
  return b === 0 ? raise(E_DIV) : wrapTo32(BigInt(a) % BigInt(b));
}

export function $negate32(a: Value): Value {
  return typeof a === 'number' ? (0 - a) | 0 : narrowed(negate(a));
}

export function $power32(base: Value, exponent: Value): Value {
  if (typeof base !== 'number' || typeof exponent !== 'number') return narrowed(power(base, exponent));
  if (exponent < 0) return base === -1 ? (exponent & 1 ? -1 : 1) : power(base, exponent);
  let result = 1;
  for (let square = base, bits = exponent; bits > 0; bits = Math.floor(bits / 2)) {
    if (bits & 1) result = Math.imul(result, square);
    square = Math.imul(square, square);
  }
  return result;
}

export const $bitAnd32 = (a: Value, b: Value): number => int32(a) & int32(b);
export const $bitOr32 = (a: Value, b: Value): number => int32(a) | int32(b);
export const $bitXor32 = (a: Value, b: Value): number => int32(a) ^ int32(b);
export const $complement32 = (a: Value): number => ~int32(a);

function shiftCount(count: Value): number {
  if (!isInt(count)) raise(E_TYPE);
  return count < 0 || count > 32 ? raise(E_INVARG) : (count as number);
}

export function $shiftLeft32(a: Value, count: Value): number {
  const word = int32(a);
  const bits = shiftCount(count);
  return bits === 32 ? 0 : word << bits;
}

/** Shifts in zeros. */
export function $shiftRight32(a: Value, count: Value): number {
  const word = int32(a);
  const bits = shiftCount(count);
  return bits === 32 ? 0 : (word >>> bits) | 0;
}

/** `in`, which does not search a string. */
function positionAmong(value: Value, collection: Value): number {
  return typeof collection === 'string' ? raise(E_TYPE) : positionIn(value, collection);
}

/** LambdaMOO's loops do not run over a string. */
function checkNotText(value: Value): true {
  return typeof value === 'string' ? raise(E_TYPE) : checkCollection(value);
}

export const $forkInWholeSeconds: typeof fork = (frame, code, delay, ...rest) =>
  fork(frame, code, isInt(delay) ? delay : raise(E_TYPE), ...rest);

/**
 * An entry of `queued_tasks()` had nine fields until LambdaMOO 1.8.1, and has ten since. Cores take it apart into one
 * number or the other, so an entry fits both.
 */
function scatterOrTask(value: Value, least: number, most: number): List {
  return scatter(most === 9 && isTaskEntry(value) ? sublist(value, 0, 9) : value, least, most);
}

function isTaskEntry(value: Value): value is List {
  return (
    value instanceof List &&
    value.length === 10 &&
    value.items[2] === 0 &&
    value.items[3] === LAMBDAMOO_TICKS.background
  );
}

// What follows stands in for the functions of `fast-paths.ts`, and so takes a frame and a place as they do.

export function $add32(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? ((a | 0) + (b | 0)) | 0 : $addTextOnly(frame, place, a, b);
}

export function $addTextOnly(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'string' ? fast.addText(frame, place, a, b) : attempt(frame, place, addOthers, a, b);
}

export function $subtract32(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return ((a | 0) - (b | 0)) | 0;
  return attempt(frame, place, subtractOthers, a, b);
}

export function $multiply32(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? Math.imul(a, b) : attempt(frame, place, multiplyOthers, a, b);
}

export function $divide32(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b !== 0) return (a / b) | 0;
  return attempt(frame, place, divideOthers, a, b);
}

/** The result takes the dividend's sign. */
export function $remainder32(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b !== 0) return (a % b) | 0;
  return attempt(frame, place, remainderOfOthers, a, b);
}

export function $positionAmong(frame: Frame, place: number, value: Value, collection: Value): Value {
  if (collection instanceof List) return fast.positionIn(frame, place, value, collection);
  return attempt(frame, place, positionAmong, value, collection);
}

export function $checkNotText(frame: Frame, place: number, value: Value): Value {
  return value instanceof List || attempt(frame, place, checkNotText, value);
}

export function $scatterOrTask(frame: Frame, place: number, value: Value, least: number, most: number): Value {
  if (most !== 9) return fast.scatter(frame, place, value, least, most);
  return attempt(frame, place, scatterOrTask, value, least, most);
}
