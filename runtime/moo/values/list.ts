import { limits, noteWork, tooLarge } from './limits.ts';
import { EMPTY_COLLECTION_BYTES, listBytes, valueBytes } from './size.ts';
import { List, UNMEASURED, type Value } from './types.ts';

export const EMPTY_LIST = new List([], 0, UNMEASURED);

/** Takes over `items`, which must not be changed or given to another list. The size is not checked. */
export function listOf(items: Value[]): List {
  return new List(items, items.length, UNMEASURED);
}

/** A fresh array of the elements. */
export function toArray(list: List): Value[] {
  noteWork(list.length);
  return list.items.slice(0, list.length);
}

/** Elements `start` up to but not including `end`, counted from 0. */
export function sublist(list: List, start: number, end: number): List {
  if (start >= end) return EMPTY_LIST;
  noteWork(end - start);
  return new List(list.items.slice(start, end), end - start, UNMEASURED);
}

/** An array to push on: the list's own when nothing has been appended to it yet. */
function extensible(list: List): Value[] {
  return list.items.length === list.length ? list.items : toArray(list);
}

/** Amortised O(1). Checks the size. */
export function append(list: List, value: Value): List {
  const bytes = listBytes(list) + valueBytes(value);
  if (bytes > limits.listBytes) tooLarge();
  if (list.length === 0) return new List([value], 1, bytes);
  const items = extensible(list);
  items.push(value);
  return new List(items, list.length + 1, bytes);
}

/** Amortised O(length of `tail`). Checks the size. */
export function concat(head: List, tail: List): List {
  const bytes = listBytes(head) + listBytes(tail) - EMPTY_COLLECTION_BYTES;
  if (bytes > limits.listBytes) tooLarge();
  if (tail.length === 0) return head;
  if (head.length === 0) return tail;
  noteWork(tail.length);
  const items = extensible(head);
  const added = tail.items;
  for (let i = 0; i < tail.length; i++) items.push(added[i]);
  return new List(items, head.length + tail.length, bytes);
}

/** A copy with the element at `offset`, counted from 0, replaced. Checks the size. */
export function replaceAt(list: List, offset: number, value: Value): List {
  const bytes = listBytes(list) - valueBytes(list.items[offset]) + valueBytes(value);
  if (bytes > limits.listBytes) tooLarge();
  const items = toArray(list);
  items[offset] = value;
  return new List(items, list.length, bytes);
}

/** A copy without the element at `offset`, counted from 0. */
export function removeAt(list: List, offset: number): List {
  const items = toArray(list);
  for (let i = offset + 1; i < items.length; i++) items[i - 1] = items[i];
  items.pop();
  return listOf(items);
}
