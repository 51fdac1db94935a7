import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import { positionAt } from '../../../host/text/code-points.ts';
import {
  compareCaseless,
  compareNumbers,
  E_TYPE,
  Err,
  equalsCaseless,
  Float,
  type Int,
  indexCaseless,
  isInt,
  List,
  MooMap,
  mapValues,
  Obj,
  positionInList,
  positionOf,
  raise,
  typeMismatch,
  typeOf,
  type Value,
} from '../../values/index.ts';

export function equalsText(a: Value, text: string): boolean {
  return typeof a === 'string' && equalsCaseless(a, text);
}

function order(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return compareCaseless(a, b);
  if (a instanceof Float && b instanceof Float) return compareNumbers(a.value, b.value);
  if (a instanceof Obj && b instanceof Obj) return compareNumbers(a.id, b.id);
  if (typeOf(a) !== typeOf(b) || a instanceof List || a instanceof MooMap) {
    const bothNumbers = (isInt(a) || a instanceof Float) && (isInt(b) || b instanceof Float);
    return bothNumbers ? raise(E_TYPE) : typeMismatch(b, typeOf(a));
  }
  if (isInt(a)) return compareNumbers(a, b as Int);
  // Booleans, waifs and anonymous objects are neither above nor below their own kind.
  return a instanceof Err ? a.code - (b as Err).code : 0;
}

export function less(a: Value, b: Value): boolean {
  return order(a, b) < 0;
}

export function atMost(a: Value, b: Value): boolean {
  return order(a, b) <= 0;
}

export function greater(a: Value, b: Value): boolean {
  return order(a, b) > 0;
}

export function atLeast(a: Value, b: Value): boolean {
  return order(a, b) >= 0;
}

/** A comparison in a verb without the `d` flag. */
export function truthOrError(result: boolean | Value): Value {
  return typeof result === 'boolean' ? Number(result) : result;
}

/** `in`. */
export function positionIn(value: Value, collection: Value): number {
  if (collection instanceof List) return positionInList(value, collection);
  if (typeof collection === 'string' && typeof value === 'string')
    return positionAt(collection, indexCaseless(collection, value, 0)) + 1;
  if (collection instanceof MooMap) return positionOf(value, mapValues(collection), collection.size);
  return typeMismatch(collection, TypeCode.LIST, TypeCode.MAP);
}
