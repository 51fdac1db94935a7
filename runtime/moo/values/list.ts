import { checkListLength, limits, noteWork } from './limits.ts';
import { dropIndex } from './list-index.ts';
import { paceElements } from './pace.ts';
import { SharedList } from './shared-list.ts';
import {
  asBound,
  boundAfter,
  boundedList,
  boundOf,
  bytesAtMost,
  checkList,
  EMPTY_COLLECTION_BYTES,
  MOST_BYTES,
} from './size.ts';
import { List, UNMEASURED, type Value } from './types.ts';

export const EMPTY_LIST = new List([], 0, UNMEASURED);

/** A part of a list takes the whole's size as its bound, up to here. Otherwise bounds would grow without end. */
const MOST_INHERITED_BYTES = 2 ** 18;

/** From this many elements, the native copy repays its slow start. */
const MANY = 24;

/** From this many elements, sharing an array is cheaper than copying it. */
const LONG = 128;
/** A part that lacks at most this many of a long list's elements shares its array. */
const FEW_DROPPED = 8;

const isShared = (list: List): list is SharedList => list.length >= LONG && list instanceof SharedList;

/** Takes over `items`, which must not be changed or given to another list. The size is not checked. */
export function listOf(items: Value[]): List {
  return new List(items, items.length, UNMEASURED);
}

/** As `listOf(sources.map(convert))`, but V8 marks what `map` gives as having holes, which slows whatever reads it. */
export function listFrom<Source>(sources: readonly Source[], convert: (source: Source) => Value): List {
  const items: Value[] = [];
  for (const source of sources) items.push(convert(source));
  return listOf(items);
}

/** A fresh array of the elements. */
export function toArray(list: List): Value[] {
  const { length } = list;
  noteWork(length);
  if (isShared(list)) return list.copy(0, length);
  const { items } = list;
  return items.length === length ? items.slice() : items.slice(0, length);
}

/** As `toArray`, where the task may end. */
export function pacedCopy(list: List): Value[] {
  paceElements(list.length);
  return toArray(list);
}

/** An array of just the elements: the list's own when nothing has been appended to it yet. */
export function exactly(list: List): Value[] {
  return list.items.length === list.length ? list.items : toArray(list);
}

/** Elements `start` up to but not including `end`, counted from 0. */
export function sublist(list: List, start: number, end: number): List {
  if (start >= end) return EMPTY_LIST;
  const length = end - start;
  if (length >= LONG && list.length - length <= FEW_DROPPED) return mostOf(list, start, end);
  paceElements(length);
  const bound = Math.abs(list.bytes);
  const items = isShared(list) ? list.copy(start, end) : list.items.slice(start, end);
  return new List(items, length, bound < MOST_INHERITED_BYTES ? 0 - bound : UNMEASURED);
}

/** Amortised O(1), so that a list can serve as a queue or a stack. */
function mostOf(list: List, start: number, end: number): List {
  let bound = boundOf(list);
  if (bound < MOST_BYTES) {
    for (let offset = 0; offset < start; offset++) bound -= bytesAtMost(list.at(offset));
    for (let offset = end; offset < list.length; offset++) bound -= bytesAtMost(list.at(offset));
  }
  const part = isShared(list) ? list.part(start, end, asBound(bound)) : null;
  if (part !== null) return part;
  paceElements(end - start);
  return SharedList.of(isShared(list) ? list.copy(start, end) : list.items.slice(start, end), asBound(bound));
}

/** A long list with `value` at `offset`, which may be just past its end. */
function sharedWith(list: List, offset: number, value: Value, bound: number): List {
  const isSmallEnough = bound <= limits.listBytes;
  const written = isSmallEnough && isShared(list) ? list.with(offset, value, 0 - bound) : null;
  if (written !== null) return written;
  const items = pacedCopy(list);
  items[offset] = value;
  return SharedList.of(items, boundedList(items, items.length, bound).bytes);
}

/** Amortised O(1). Checks the size, as all that follow do. */
export function append(list: List, value: Value): List {
  checkListLength(list.length + 1);
  const bound = boundOf(list) + bytesAtMost(value);
  if (list.length === 0) return boundedList([value], 1, bound);
  if (isShared(list)) return sharedWith(list, list.length, value, bound);
  const items = list.items.length === list.length ? list.items : pacedCopy(list);
  items.push(value);
  return boundedList(items, list.length + 1, bound);
}

/** Amortised O(length of `tail`). */
export function concat(head: List, tail: List): List {
  const bound = boundOf(head) + boundOf(tail) - EMPTY_COLLECTION_BYTES;
  const kept = head.length;
  const added = tail.length;
  if (kept === 0 || added === 0) return checkList(kept === 0 ? tail : head);
  checkListLength(kept + added);
  if (added <= FEW_DROPPED && isShared(head)) {
    let longer: List = head;
    for (let i = 0; i < added; i++) longer = append(longer, tail.at(i));
    return longer;
  }
  paceElements(head.items.length === kept && added * 4 < kept ? added : kept + added);
  if (added >= MANY && added * 4 >= kept) return boundedList(exactly(head).concat(exactly(tail)), kept + added, bound);
  const items = exactly(head);
  for (let i = 0; i < added; i++) items.push(tail.items[i]);
  return boundedList(items, kept + added, bound);
}

/** The list with the element at `offset`, counted from 0, replaced. Amortised O(1) if the old list is not read again. */
export function replaceAt(list: List, offset: number, value: Value): List {
  if (list.length < LONG) return replaceInCopy(list, offset, value);
  return sharedWith(list, offset, value, boundAfter(list, list.at(offset), bytesAtMost(value)));
}

/** As `replaceAt`, for a variable, which may go on to change what it gets with `replaceInPlace`. */
export function replaceForOwner(list: List, offset: number, value: Value): List {
  if (!isShared(list)) return replaceInCopy(list, offset, value);
  const bound = boundAfter(list, list.at(offset), bytesAtMost(value));
  return (bound <= limits.listBytes ? list.with(offset, value, 0 - bound) : null) ?? replaceInCopy(list, offset, value);
}

function replaceInCopy(list: List, offset: number, value: Value): List {
  const bound = boundAfter(list, list.at(offset), bytesAtMost(value));
  const items = pacedCopy(list);
  items[offset] = value;
  return boundedList(items, list.length, bound);
}

/** For a list that nothing else refers to. False, with nothing changed, if `offset` or the size is in doubt. */
export function replaceInPlace(list: List, offset: number, value: Value): boolean {
  if (offset < 0 || offset >= list.length || list.constructor !== List) return false;
  const { items } = list;
  const old = items[offset];
  if (typeof old !== 'number' || typeof value !== 'number') {
    const bound = boundAfter(list, old, bytesAtMost(value));
    if (bound > limits.listBytes) return false;
    list.bytes = asBound(bound);
  }
  dropIndex(items);
  items[offset] = value;
  return true;
}

/** A copy in which `offset` elements stand before the value. */
export function insertAt(list: List, offset: number, value: Value): List {
  checkListLength(list.length + 1);
  paceElements(list.length);
  return boundedList(exactly(list).toSpliced(offset, 0, value), list.length + 1, boundOf(list) + bytesAtMost(value));
}

/** A copy without the element at `offset`, counted from 0. */
export function removeAt(list: List, offset: number): List {
  if (list.length > LONG && offset === 0) return mostOf(list, 1, list.length);
  if (list.length > LONG && offset === list.length - 1) return mostOf(list, 0, offset);
  paceElements(list.length);
  return boundedList(exactly(list).toSpliced(offset, 1), list.length - 1, boundAfter(list, list.items[offset], 0));
}

/** The first `kept` elements, then `middle`, then the elements from `resumed` on, which may repeat some. */
export function replaceRange(list: List, kept: number, resumed: number, middle: List): List {
  checkListLength(kept + middle.length + Math.max(list.length - resumed, 0));
  paceElements(list.length + middle.length);
  const bound = boundOf(list) * (resumed < kept ? 2 : 1) + boundOf(middle) - EMPTY_COLLECTION_BYTES;
  const items =
    resumed >= kept && middle.length < MANY
      ? exactly(list).toSpliced(kept, resumed - kept, ...exactly(middle))
      : list.items.slice(0, kept).concat(exactly(middle), list.items.slice(resumed, list.length));
  return boundedList(items, items.length, bound);
}
