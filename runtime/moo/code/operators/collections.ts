/** Building lists and maps, taking lists apart, and what loops run over. */
import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import { characterAtPosition, countCharacters, hasPairs } from '../../../host/text/code-points.ts';
import type { Frame } from '../../tasks/frame.ts';
import {
  append,
  checkList,
  checkMap,
  checkStringLength,
  concat,
  E_ARGS,
  E_TYPE,
  EMPTY_MAP,
  type Int,
  isInt,
  isKey,
  List,
  listOf,
  MooMap,
  mapKeys,
  mapSet,
  mapValues,
  Obj,
  paceElements,
  paceReading,
  raise,
  settled,
  typeMismatch,
  typeOf,
  type Value,
} from '../../values/index.ts';

const { INT, OBJ, STR, ERR, LIST, FLOAT, MAP, ANON, WAIF, BOOL } = TypeCode;

export function list(items: Value[]): List {
  return checkList(listOf(items));
}

export function asList(value: Value): List {
  return value instanceof List ? value : typeMismatch(value, LIST);
}

/** Without the `d` flag, the list so far may be an error. */
export function appendItem(head: Value, item: Value): List {
  return append(asList(head), item);
}

export function splice(head: Value, tail: Value): List {
  const added = asList(tail);
  return concat(asList(head), added);
}

export function checkKey(key: Value): Value {
  return isKey(key) ? key : typeMismatch(key, STR, INT, OBJ, ERR, FLOAT, ANON, WAIF, BOOL);
}

export function insert(into: Value, value: Value, key: Value): MooMap {
  return into instanceof MooMap ? checkMap(mapSet(into, checkKey(key), value)) : typeMismatch(into, MAP);
}

/** `parts` has each value followed by its key. */
export function constantMap(parts: Value[]): MooMap {
  let built = EMPTY_MAP;
  for (let i = 0; i < parts.length; i += 2) built = mapSet(built, checkKey(parts[i + 1]), parts[i]);
  return built;
}

export function map(parts: Value[]): MooMap {
  return checkMap(constantMap(parts));
}

export function length(value: Value): number {
  if (typeof value === 'string') return countCharacters(value);
  if (value instanceof List) return value.length;
  return value instanceof MooMap ? value.size : raise(E_TYPE);
}

export function checkText(text: string): string {
  checkStringLength(text.length);
  return settled(text);
}

export function scatter(value: Value, least: number, most: number): List {
  const values = asList(value);
  return values.length < least || (most >= 0 && values.length > most) ? raise(E_ARGS) : values;
}

/** Where a target's element is, given how many targets of each kind stand before it and from it on. */
export function scatterOffset(
  count: number,
  required: number,
  optional: number,
  rests: number,
  laterRequired: number,
  laterOptional: number,
): number {
  const spare = count - required - laterRequired;
  return required + Math.min(optional, spare) + rests * Math.max(spare - optional - laterOptional, 0);
}

export function checkRange(from: Value, to: Value): true {
  if (!isInt(to) && !(to instanceof Obj)) typeMismatch(to, INT, OBJ);
  return typeOf(from) === typeOf(to) || typeMismatch(from, INT, OBJ);
}

export function numberOf(bound: Int | Obj): Int {
  return bound instanceof Obj ? bound.id : bound;
}

export function objectNumbered(frame: Frame, id: Int): Obj {
  return frame.world.obj(id);
}

/** Does not wrap, so that a range which ends at the largest integer ends. */
export function successor(counter: Int): Int {
  if (typeof counter === 'number') return counter < Number.MAX_SAFE_INTEGER ? counter + 1 : BigInt(counter) + 1n;
  return counter === -9007199254740992n ? Number.MIN_SAFE_INTEGER : counter + 1n;
}

export function checkCollection(value: Value): true {
  return (
    value instanceof List || typeof value === 'string' || value instanceof MooMap || typeMismatch(value, STR, LIST, MAP)
  );
}

const LONGEST_SPLIT = 2 ** 20;

/** Of a long string, each is found when a loop asks for it. */
function charactersOf(text: string): List {
  paceElements(Math.min(text.length, LONGEST_SPLIT));
  if (text.length <= LONGEST_SPLIT) return listOf([...text]);
  const items = new Proxy([], { get: (_none, position) => characterAtPosition(text, Number(position)) });
  return new List(items, countCharacters(text), text.length);
}

export function elementsOf(collection: List | string | MooMap): List {
  if (collection instanceof List) return collection;
  if (collection instanceof MooMap) return listOf(mapValues(collection));
  paceReading(collection.length);
  if (hasPairs(collection)) return charactersOf(collection);
  // A loop only indexes its elements, so the string can stand in for an array of them.
  return new List(collection as unknown as Value[], collection.length, collection.length);
}

export function keysOf(collection: Value): List | null {
  return collection instanceof MooMap ? listOf(mapKeys(collection)) : null;
}

export function keyAt(keys: List | null, position: number): Value {
  return keys === null ? position + 1 : keys.items[position];
}
