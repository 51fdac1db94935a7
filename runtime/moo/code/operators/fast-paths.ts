/**
 * The operators that real code uses all the time. Each handles its usual operands in a few instructions, which V8
 * can inline, and leaves the rest to the general operator, by way of `attempt`.
 */
import { countCharacters, joined } from '../../../host/text/code-points.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { attempt } from '../../tasks/places.ts';
import {
  E_RANGE,
  E_TYPE,
  Err,
  Float,
  isKey,
  List,
  MooMap,
  mapGet,
  positionInList,
  raise,
  replaceInPlace,
  type Value,
} from '../../values/index.ts';
import { mapSetInPlace } from '../../values/owned-map.ts';
import * as arithmetic from './arithmetic.ts';
import * as collections from './collections.ts';
import * as comparison from './comparison.ts';
import { missing } from './handlers.ts';
import * as indexing from './indexing.ts';

export function add(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= 9007199254740991 && sum >= -9007199254740991) return sum;
  }
  return addText(frame, place, a, b);
}

export function addText(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string' && a.length + b.length <= SHORT_TEXT) return joined(a, b);
  return attempt(frame, place, arithmetic.add, a, b);
}

/** No limit on strings can be set lower. */
const SHORT_TEXT = 1021;

export function subtract(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= 9007199254740991 && difference >= -9007199254740991) return difference;
  }
  return attempt(frame, place, arithmetic.subtract, a, b);
}

export function multiply(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    // Adding 0 turns -0 into 0.
    const product = a * b + 0;
    if (product <= 9007199254740991 && product >= -9007199254740991) return product;
  }
  return attempt(frame, place, arithmetic.multiply, a, b);
}

export function divide(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b > 0 && (a | 0) === a) return (a / b) | 0;
  return attempt(frame, place, arithmetic.divide, a, b);
}

export function modulo(frame: Frame, place: number, a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && a >= 0 && b > 0 && a < 2147483648 && b < 2147483648)
    return ((a | 0) % (b | 0)) | 0;
  return attempt(frame, place, arithmetic.modulo, a, b);
}

export function finite(frame: Frame, place: number, result: number): Value {
  return result - result === 0 ? result : attempt(frame, place, arithmetic.finite, result);
}

/** The right operand of arithmetic whose left one is known to be a float. Anything else is the operator's to refuse. */
export function floatOperand(frame: Frame, place: number, value: Value, isAdded: boolean): number {
  if (value instanceof Float) return value.value;
  return attempt(frame, place, isAdded ? arithmetic.add : arithmetic.subtract, ANY_FLOAT, value) as never;
}

const ANY_FLOAT = new Float(0.5);

export function less(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a < b : attempt(frame, place, comparison.less, a, b);
}

export function atMost(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a <= b : attempt(frame, place, comparison.atMost, a, b);
}

export function greater(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a > b : attempt(frame, place, comparison.greater, a, b);
}

export function atLeast(frame: Frame, place: number, a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a >= b : attempt(frame, place, comparison.atLeast, a, b);
}

export function positionIn(frame: Frame, place: number, value: Value, collection: Value): Value {
  if (!(collection instanceof List)) return attempt(frame, place, comparison.positionIn, value, collection);
  frame.place = place;
  return positionInList(value, collection);
}

export function index(frame: Frame, place: number, base: Value, key: Value): Outcome {
  if (base instanceof List && typeof key === 'number' && key >= 1 && key <= base.length) return base.at(key - 1);
  return indexOther(frame, place, base, key, false);
}

export function indexSoftly(frame: Frame, place: number, base: Value, key: Value): Outcome {
  if (base instanceof List && typeof key === 'number' && key >= 1 && key <= base.length) return base.at(key - 1);
  return indexOther(frame, place, base, key, true);
}

function indexOther(frame: Frame, place: number, base: Value, key: Value, isCaught: boolean): Outcome {
  let found: Value | undefined;
  if (typeof base === 'string' && typeof key === 'number') found = indexing.findCharacter(base, key);
  else if (base instanceof MooMap && typeof key !== 'object') found = mapGet(base, key);
  else if (typeof base === 'number' || base instanceof Err) return fail(frame, place, E_TYPE, isCaught);
  else found = attempt(frame, place, indexing.lookUp, frame, base, key);
  return found ?? fail(frame, place, E_RANGE, isCaught);
}

function fail(frame: Frame, place: number, code: Err, isCaught: boolean): Outcome {
  return isCaught || !frame.method.debug ? missing(frame, place, code) : attempt(frame, place, raise, code);
}

/** Indexes what is known to be a string. */
export function characterAt(frame: Frame, place: number, text: string, key: Value): Outcome {
  const found = typeof key === 'number' ? indexing.findCharacter(text, key) : undefined;
  return found ?? indexOther(frame, place, text, key, false);
}

export function range(frame: Frame, place: number, base: Value, from: Value, to: Value): Value {
  return indexing.usualRange(base, from, to) ?? attempt(frame, place, indexing.unusualRange, base, from, to);
}

export function lastKey(frame: Frame, place: number, base: Value): Value {
  if (typeof base === 'string') return countCharacters(base);
  return base instanceof List ? base.length : attempt(frame, place, indexing.lastKey, base);
}

export function length(frame: Frame, place: number, value: Value): Value {
  if (typeof value === 'string') return countCharacters(value);
  return value instanceof List ? value.length : attempt(frame, place, collections.length, value);
}

export function list(frame: Frame, place: number, items: Value[]): Value {
  frame.place = place;
  return frame.method.debug ? collections.list(items) : attempt(frame, place, collections.list, items);
}

export function asList(frame: Frame, place: number, value: Value): Value {
  return value instanceof List ? value : attempt(frame, place, collections.asList, value);
}

export function append(frame: Frame, place: number, head: Value, item: Value): Value {
  frame.place = place;
  return frame.method.debug
    ? collections.appendItem(head, item)
    : attempt(frame, place, collections.appendItem, head, item);
}

export function splice(frame: Frame, place: number, head: Value, tail: Value): Value {
  return attempt(frame, place, collections.splice, head, tail);
}

/** Checks the right side of a scattering assignment. `most` is -1 when it has a rest. */
export function scatter(frame: Frame, place: number, value: Value, least: number, most: number): Value {
  if (value instanceof List && value.length >= least && (value.length <= most || most < 0)) return value;
  return attempt(frame, place, collections.scatter, value, least, most);
}

export function checkCollection(frame: Frame, place: number, value: Value): Value {
  if (value instanceof List) return true;
  // Without the `d` flag, looping over the result of a failed call is the usual way to skip the loop.
  return value instanceof Err && !frame.method.debug
    ? E_TYPE
    : attempt(frame, place, collections.checkCollection, value);
}

export function descend(frame: Frame, place: number, base: Value, key: Value): Value {
  if (base instanceof List && typeof key === 'number' && key >= 1 && key <= base.length) return base.at(key - 1);
  return attempt(frame, place, indexing.descend, frame, base, key);
}

export function setIndex(frame: Frame, place: number, base: Value, key: Value, value: Value): Value {
  return attempt(frame, place, indexing.setIndex, frame, base, key, value);
}

/** As `setIndex`, but changes a list or a map in place if it is `owned`. Nothing else refers to one that it gives. */
export function setOwned(
  frame: Frame,
  place: number,
  base: Value,
  key: Value,
  value: Value,
  owned: Value | null,
): Value {
  if (base instanceof List && base === owned && typeof key === 'number' && replaceInPlace(base, key - 1, value))
    return base;
  if (base === owned && base instanceof MooMap && isKey(key) && mapSetInPlace(base, key, value)) return base;
  return attempt(frame, place, indexing.setInCopy, frame, base, key, value);
}
