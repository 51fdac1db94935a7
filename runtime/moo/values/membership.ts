/** Finding a value among the elements of a list. */
import { equals, equalsExactly } from './compare.ts';
import { noteWork } from './limits.ts';
import { hashOf, indexOver, noteScan, SHORTEST_INDEXED } from './list-index.ts';
import { paceElements, paceReading } from './pace.ts';
import { equalsCaseless } from './strings.ts';
import { type List, Obj, type Value } from './types.ts';

/** `value in list`. */
export function positionInList(value: Value, { items, length }: List): number {
  return length < SHORTEST_INDEXED ? positionOf(value, items, length) : positionInLong(value, items, length, false);
}

/** As `positionInList`, but case matters. */
export function exactPositionInList(value: Value, { items, length }: List): number {
  return length < SHORTEST_INDEXED ? exactPositionOf(value, items, length) : positionInLong(value, items, length, true);
}

function positionInLong(value: Value, items: readonly Value[], count: number, isExact: boolean): number {
  const isHashed = typeof value === 'number' || typeof value === 'string' || value instanceof Obj;
  const index = isHashed ? indexOver(items, count) : null;
  if (index === null) {
    const found = isExact ? exactPositionOf(value, items, count) : positionOf(value, items, count);
    if (isHashed) noteScan(items, count, found === 0 ? count : found);
    return found;
  }
  let tried = 0;
  let position = index.first(hashOf(value) as number);
  for (; position !== 0 && position <= count; position = index.after(position), tried++) {
    const item = items[position - 1];
    if (isExact ? equalsExactly(value, item) : equals(value, item)) break;
  }
  paceElements(tried);
  return position <= count ? position : 0;
}

export function exactPositionOf(value: Value, items: readonly Value[], count: number): number {
  noteWork(count);
  for (let i = 0; i < count; i++) if (equalsExactly(value, items[i])) return i + 1;
  return 0;
}

/** The position of the first of `count` items that `==` the value, from 1; 0 when there is none. */
export function positionOf(value: Value, items: readonly Value[], count: number): number {
  paceElements(count);
  if (typeof value === 'string') return positionOfText(value, items, count);
  // 0 and 1 also equal `false` and `true`.
  const equalsOnlyItself = typeof value === 'number' ? value !== 0 && value !== 1 : value instanceof Obj;
  if (equalsOnlyItself) return positionOfSame(value, items, count);
  for (let i = 0; i < count; i++) if (equals(value, items[i])) return i + 1;
  return 0;
}

/** Names in one list often start alike, so their last bytes are compared first. */
function positionOfText(value: string, items: readonly Value[], count: number): number {
  const { length } = value;
  const last = length === 0 ? 0 : value.charCodeAt(length - 1) | 32;
  // Beyond ASCII, the two cases of a letter may differ in any bit.
  const isUndecided = length === 0 || last > 127;
  for (let i = 0; i < count; i++) {
    const item = items[i];
    if (typeof item !== 'string' || item.length !== length) continue;
    paceReading(length);
    if ((isUndecided || (item.charCodeAt(length - 1) | 32) === last) && equalsCaseless(item, value)) return i + 1;
  }
  return 0;
}

function positionOfSame(value: Value, items: readonly Value[], count: number): number {
  // The native search is several times faster, but cannot be told where the list ends in a longer array.
  if (items.length <= 2 * count) {
    const offset = items.indexOf(value);
    return offset < count ? offset + 1 : 0;
  }
  for (let i = 0; i < count; i++) if (items[i] === value) return i + 1;
  return 0;
}
