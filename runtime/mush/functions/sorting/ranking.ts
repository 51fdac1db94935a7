/** A sort that seldom calls a comparison, which is most of what `Array.prototype.sort` spends its time on. */
import type { Keyed, Order } from './sort-order.ts';

/** Up to this many, moving items one place at a time is quicker than merging. */
const MOST_INSERTED = 16;

const isAfter = (a: Keyed, b: Keyed, order: Order): boolean =>
  a.rank === b.rank ? order.compare(a, b) > 0 : a.rank > b.rank;

function insertionSort(list: Keyed[], start: number, end: number, order: Order): void {
  for (let next = start + 1; next < end; next++) {
    const moved = list[next];
    let at = next;
    for (; at > start && isAfter(list[at - 1], moved, order); at--) list[at] = list[at - 1];
    list[at] = moved;
  }
}

function merge(list: Keyed[], start: number, middle: number, end: number, order: Order): void {
  const left = list.slice(start, middle);
  for (let to = start, a = 0, b = middle; a < left.length; to++)
    list[to] = b < end && isAfter(left[a], list[b], order) ? list[b++] : left[a++];
}

/** Sorts in place. Equal items keep their order. */
export function inOrder(list: Keyed[], order: Order): Keyed[] {
  const count = list.length;
  for (let start = 0; start < count; start += MOST_INSERTED)
    insertionSort(list, start, Math.min(start + MOST_INSERTED, count), order);
  for (let size = MOST_INSERTED; size < count; size *= 2) {
    for (let middle = size; middle < count; middle += size * 2)
      merge(list, middle - size, middle, Math.min(middle + size, count), order);
  }
  return list;
}
