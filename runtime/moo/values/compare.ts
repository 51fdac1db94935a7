import { internalTypeCode } from './errors.ts';
import { noteComparing, noteWork } from './limits.ts';
import { mapKeys, mapValues } from './map.ts';
import { compareCaseless, equalsCaseless } from './strings.ts';
import { type Anon, Err, Float, type Int, isInt, List, MooMap, Obj, typeOf, type Value } from './types.ts';

/** `==`: strings compare without regard to case. */
export function equals(a: Value, b: Value): boolean {
  if (typeof a === 'string') return typeof b === 'string' && equalsCaseless(a, b);
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  return a === b || (!(a instanceof Obj) && equalsByContent(a, b, equals));
}

/** `equal()`: case matters. */
export function equalsExactly(a: Value, b: Value): boolean {
  return a === b || (typeof a !== 'string' && equalsByContent(a, b, equalsExactly));
}

type Equality = (a: Value, b: Value) => boolean;

/** Players choose how deep values nest, so pairs of parts below this depth wait in `postponed`. */
const DEEPEST_RECURSION = 200;
const postponed: Value[] = [];

function equalsByContent(a: Value, b: Value, same: Equality): boolean {
  if (a instanceof List || a instanceof MooMap) {
    if (postponed.length > 0) postponed.length = 0;
    let isSame = sameParts(a, b, same, 0);
    while (isSame && postponed.length > 0)
      isSame = sameParts(postponed.pop() as List | MooMap, postponed.pop() as Value, same, 0);
    return isSame;
  }
  if (a instanceof Float) return b instanceof Float && a.value === b.value;
  if (typeof a === 'boolean') return b === (a ? 1 : 0);
  return typeof b === 'boolean' && a === (b ? 1 : 0);
}

function sameParts(a: List | MooMap, b: Value, same: Equality, depth: number): boolean {
  if (a instanceof List)
    return b instanceof List && a.length === b.length && allSame(a.items, b.items, a.length, same, depth);
  if (!(b instanceof MooMap) || a.size !== b.size) return false;
  return (
    allSame(mapKeys(a), mapKeys(b), a.size, same, depth) && allSame(mapValues(a), mapValues(b), a.size, same, depth)
  );
}

function allSame(a: Value[], b: Value[], count: number, same: Equality, depth: number): boolean {
  noteComparing(count);
  for (let i = 0; i < count; i++) {
    const part = a[i];
    if (typeof part !== 'object' || part === b[i] || !(part instanceof List || part instanceof MooMap)) {
      if (!same(part, b[i])) return false;
    } else if (depth === DEEPEST_RECURSION) {
      // Each pair that waits takes memory, so it counts for more.
      noteComparing(DEEPEST_RECURSION);
      postponed.push(b[i], part);
    } else if (!sameParts(part, b[i], same, depth + 1)) return false;
  }
  return true;
}

/** The position of the first of `count` items that `==` the value, from 1; 0 when there is none. */
export function positionOf(value: Value, items: readonly Value[], count: number): number {
  noteWork(count);
  if (typeof value === 'string') return positionOfText(value, items, count);
  if (typeof value === 'number' && value !== 0 && value !== 1) return positionOfNumber(value, items, count);
  if (value instanceof Obj) return positionOfObject(value, items, count);
  for (let i = 0; i < count; i++) if (equals(value, items[i])) return i + 1;
  return 0;
}

/** Names in one list often start alike, so their last bytes are compared first. */
function positionOfText(value: string, items: readonly Value[], count: number): number {
  const { length } = value;
  const last = length === 0 ? 0 : value.charCodeAt(length - 1) | 32;
  for (let i = 0; i < count; i++) {
    const item = items[i];
    if (typeof item !== 'string' || item.length !== length) continue;
    if (length === 0 || ((item.charCodeAt(length - 1) | 32) === last && equalsCaseless(item, value))) return i + 1;
  }
  return 0;
}

function positionOfNumber(value: number, items: readonly Value[], count: number): number {
  for (let i = 0; i < count; i++) {
    const item = items[i];
    if (typeof item === 'number' && item === value) return i + 1;
  }
  return 0;
}

function positionOfObject(value: Obj, items: readonly Value[], count: number): number {
  for (let i = 0; i < count; i++) if (items[i] === value) return i + 1;
  return 0;
}

export function compareNumbers(a: Int, b: Int): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The order of a map's keys: by type, then by value. */
export function compareKeys(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return compareCaseless(a, b);
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (a instanceof Obj && b instanceof Obj) return compareNumbers(a.id, b.id);
  return compareRarerKeys(a, b);
}

function compareRarerKeys(a: Value, b: Value): number {
  if (typeOf(a) !== typeOf(b)) return internalTypeCode(typeOf(a)) - internalTypeCode(typeOf(b));
  if (isInt(a)) return compareNumbers(a, b as Int);
  if (a instanceof Float) return compareNumbers(a.value, (b as Float).value);
  if (a instanceof Err) return a.code - (b as Err).code;
  if (typeof a === 'boolean') return Number(a) - Number(b);
  return (a as Anon).serial - (b as Anon).serial;
}
