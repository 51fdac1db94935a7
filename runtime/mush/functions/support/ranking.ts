/** Sorting with few calls to a comparison: V8 sorts an array of numbers several times faster than anything else. */
import type { Keyed, Order } from './sort-order.ts';

const INDEXES = 2 ** 20;
const FEWEST_RANKED = 8;

/** 32 bits that order any two keys whose bits differ: an integer, or a text's first four characters. Else NaN. */
function rankOf({ key, last }: Keyed): number {
  if (last) return Number.NaN;
  if (typeof key === 'number') return (key | 0) === key ? key : Number.NaN;
  let rank = 0;
  for (let at = 0; at < 4; at++) {
    const code = at < key.length ? key.charCodeAt(at) : 0;
    rank = code > 0xff ? Number.NaN : rank * 256 + code;
  }
  return rank;
}

/** Sorts `list` from `start` up to `end`, in place. */
function sortPart(list: Keyed[], start: number, end: number, { compare }: Order): void {
  if (end - start >= FEWEST_RANKED) {
    const part = list.slice(start, end).sort(compare);
    for (let at = start; at < end; at++) list[at] = part[at - start];
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const moved = list[next];
    let at = next;
    for (; at > start && compare(list[at - 1], moved) > 0; at--) list[at] = list[at - 1];
    list[at] = moved;
  }
}

/** Equal items keep their order. May change `list`. */
export function inOrder(list: Keyed[], order: Order): Keyed[] {
  const count = list.length;
  if (count < FEWEST_RANKED || count > INDEXES) {
    sortPart(list, 0, count, order);
    return list;
  }
  const ranks: number[] = [];
  const packed = new Float64Array(count);
  for (let at = 0; at < count; at++) {
    const rank = rankOf(list[at]);
    if (Number.isNaN(rank)) return list.sort(order.compare);
    ranks.push(rank);
    packed[at] = (order.isDescending ? -rank : rank) * INDEXES + at;
  }
  packed.sort();
  const sorted: Keyed[] = [];
  let tiesStart = 0;
  for (let at = 0, rank = Number.NaN; at < count; at++) {
    const index = packed[at] & (INDEXES - 1);
    if (ranks[index] !== rank) {
      if (at - tiesStart > 1) sortPart(sorted, tiesStart, at, order);
      tiesStart = at;
      rank = ranks[index];
    }
    sorted.push(list[index]);
  }
  sortPart(sorted, tiesStart, count, order);
  return sorted;
}
