import { noteWork } from './limits.ts';
import { boundAfter, boundedList, boundOf, bytesAtMost, checkList, EMPTY_COLLECTION_BYTES } from './size.ts';
import { List, UNMEASURED, type Value } from './types.ts';

export const EMPTY_LIST = new List([], 0, UNMEASURED);

/** A part of a list takes the whole's size as its bound, up to here. Otherwise bounds would grow without end. */
const MOST_INHERITED_BYTES = 2 ** 18;

/** From this many elements, the native copy repays its slow start. */
const MANY = 24;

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
  const { items, length } = list;
  noteWork(length);
  return items.length === length ? items.slice() : items.slice(0, length);
}

/** An array of just the elements: the list's own when nothing has been appended to it yet. */
export function exactly(list: List): Value[] {
  return list.items.length === list.length ? list.items : toArray(list);
}

/** Elements `start` up to but not including `end`, counted from 0. */
export function sublist(list: List, start: number, end: number): List {
  if (start >= end) return EMPTY_LIST;
  noteWork(end - start);
  const bound = Math.abs(list.bytes);
  return new List(list.items.slice(start, end), end - start, bound < MOST_INHERITED_BYTES ? 0 - bound : UNMEASURED);
}

/** Amortised O(1). Checks the size, as all that follow do. */
export function append(list: List, value: Value): List {
  const bound = boundOf(list) + bytesAtMost(value);
  if (list.length === 0) return boundedList([value], 1, bound);
  const items = exactly(list);
  items.push(value);
  return boundedList(items, list.length + 1, bound);
}

/** Amortised O(length of `tail`). */
export function concat(head: List, tail: List): List {
  const bound = boundOf(head) + boundOf(tail) - EMPTY_COLLECTION_BYTES;
  const kept = head.length;
  const added = tail.length;
  if (kept === 0 || added === 0) return checkList(kept === 0 ? tail : head);
  noteWork(added);
  if (added >= MANY && added * 4 >= kept) return boundedList(exactly(head).concat(exactly(tail)), kept + added, bound);
  const items = exactly(head);
  for (let i = 0; i < added; i++) items.push(tail.items[i]);
  return boundedList(items, kept + added, bound);
}

/** A copy with the element at `offset`, counted from 0, replaced. */
export function replaceAt(list: List, offset: number, value: Value): List {
  const bound = boundAfter(list, list.items[offset], bytesAtMost(value));
  const items = toArray(list);
  items[offset] = value;
  return boundedList(items, list.length, bound);
}

/** A copy in which `offset` elements stand before the value. */
export function insertAt(list: List, offset: number, value: Value): List {
  noteWork(list.length);
  return boundedList(exactly(list).toSpliced(offset, 0, value), list.length + 1, boundOf(list) + bytesAtMost(value));
}

/** A copy without the element at `offset`, counted from 0. */
export function removeAt(list: List, offset: number): List {
  noteWork(list.length);
  return boundedList(exactly(list).toSpliced(offset, 1), list.length - 1, boundAfter(list, list.items[offset], 0));
}

/** The first `kept` elements, then `middle`, then the elements from `resumed` on, which may repeat some. */
export function replaceRange(list: List, kept: number, resumed: number, middle: List): List {
  noteWork(list.length + middle.length);
  const bound = boundOf(list) * (resumed < kept ? 2 : 1) + boundOf(middle) - EMPTY_COLLECTION_BYTES;
  const items =
    resumed >= kept && middle.length < MANY
      ? exactly(list).toSpliced(kept, resumed - kept, ...exactly(middle))
      : list.items.slice(0, kept).concat(exactly(middle), list.items.slice(resumed, list.length));
  return boundedList(items, items.length, bound);
}
