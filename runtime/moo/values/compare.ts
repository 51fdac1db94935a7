import { internalTypeCode } from './errors.ts';
import { noteComparing } from './limits.ts';
import { mapKeys, mapValues } from './map.ts';
import { paceElements, paceReading } from './pace.ts';
import { compareCaseless, equalsCaseless } from './strings.ts';
import { type Anon, Err, Float, type Int, isInt, List, MooMap, Obj, typeOf, type Value } from './types.ts';

/** `==`: strings compare without regard to case. */
export function equals(a: Value, b: Value, depth = 0): boolean {
  if (typeof a === 'string') return typeof b === 'string' && equalsCaseless(a, b);
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  return a === b || (!(a instanceof Obj) && equalsByContent(a, b, equals, depth));
}

/** `equal()`: case matters. */
export function equalsExactly(a: Value, b: Value, depth = 0): boolean {
  if (typeof a !== 'string') return a === b || equalsByContent(a, b, equalsExactly, depth);
  paceReading(a.length);
  return a === b;
}

type Equality = (a: Value, b: Value, depth?: number) => boolean;

function equalsByContent(a: Value, b: Value, same: Equality, depth: number): boolean {
  if (a instanceof List)
    return b instanceof List && a.length === b.length && allSame(a.items, b.items, a.length, same, depth);
  if (a instanceof Float) return b instanceof Float && a.value === b.value;
  if (a instanceof MooMap) {
    if (!(b instanceof MooMap) || a.size !== b.size) return false;
    return (
      allSame(mapKeys(a), mapKeys(b), a.size, same, depth) && allSame(mapValues(a), mapValues(b), a.size, same, depth)
    );
  }
  if (typeof a === 'boolean') return b === (a ? 1 : 0);
  return typeof b === 'boolean' && a === (b ? 1 : 0);
}

const DEEPEST_RECURSION = 200;

function allSame(a: Value[], b: Value[], count: number, same: Equality, depth: number): boolean {
  noteComparing(count);
  paceElements(count);
  if (depth === DEEPEST_RECURSION) return allSameWithoutRecursion(a, b, count, same);
  for (let i = 0; i < count; i++) if (!same(a[i], b[i], depth + 1)) return false;
  return true;
}

/** Players choose how deep values nest, so a deep comparison goes on with a stack of its own. */
function allSameWithoutRecursion(first: Value[], second: Value[], count: number, same: Equality): boolean {
  const pending = [{ a: first, b: second, count, next: 0 }];
  const add = (a: Value[], b: Value[], count: number): void => {
    noteComparing(count);
    pending.push({ a, b, count, next: 0 });
  };
  while (pending.length > 0) {
    const top = pending[pending.length - 1];
    const { a, b } = top;
    let at = top.next;
    for (; at < top.count && (a[at] === b[at] || !isCollection(a[at])); at++) if (!same(a[at], b[at])) return false;
    top.next = at + 1;
    if (at === top.count) {
      pending.pop();
      continue;
    }
    const [x, y] = [a[at], b[at]];
    if (x instanceof List && y instanceof List && x.length === y.length) add(x.items, y.items, x.length);
    else if (x instanceof MooMap && y instanceof MooMap && x.size === y.size)
      add(mapKeys(x).concat(mapValues(x)), mapKeys(y).concat(mapValues(y)), x.size * 2);
    else return false;
  }
  return true;
}

const isCollection = (value: Value): boolean => value instanceof List || value instanceof MooMap;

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
