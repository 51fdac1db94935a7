/**
 * Sizes as ToastStunt counts them, since its limits on lists and maps are stated in those bytes. Operations pass on
 * an upper bound, which takes no walk; a value is measured exactly only when its bound is over the limit.
 */
import { limits, noteWork, tooLarge } from './limits.ts';
import { mapKeys, mapValues } from './map.ts';
import { Float, List, MooMap, Obj, UNMEASURED, type Value } from './types.ts';

export const SLOT_BYTES = 16;
export const EMPTY_COLLECTION_BYTES = 32;
export const MAP_ENTRY_BYTES = 24;

/** Above every limit, and low enough that the caches stay small integers. */
export const MOST_BYTES = 2 ** 30;

/** What `bytes` holds for a list or map of at most this size. */
export function asBound(bound: number): number {
  return bound < MOST_BYTES ? 0 - bound : UNMEASURED;
}

/** A waif counts as its slot alone: its contents change under the caches. */
export function bytesAtMost(value: Value): number {
  if (typeof value === 'string') return SLOT_BYTES + 1 + value.length;
  return typeof value === 'object' ? boxedBytesAtMost(value) : SLOT_BYTES;
}

function boxedBytesAtMost(value: Value): number {
  if (value instanceof Obj) return SLOT_BYTES;
  if (value instanceof List || value instanceof MooMap) return boundOf(value);
  return value instanceof Float ? SLOT_BYTES + 8 : SLOT_BYTES;
}

/** Never less than the sum of its parts' bounds, so a part's bound may be subtracted, unless this is `MOST_BYTES`. */
export function boundOf(collection: List | MooMap): number {
  const { bytes } = collection;
  return bytes < UNMEASURED ? 0 - bytes : bytes === UNMEASURED ? estimate(collection) : bytes;
}

function estimate(collection: List | MooMap): number {
  if (collection instanceof MooMap) return measure(collection);
  const { items, length } = collection;
  let total = EMPTY_COLLECTION_BYTES;
  for (let i = 0; i < length; i++) {
    const item = items[i];
    total += item instanceof List && item.bytes === UNMEASURED ? measure(item) : bytesAtMost(item);
  }
  if (total >= MOST_BYTES) return measure(collection);
  collection.bytes = asBound(total);
  return total;
}

/** The exact size, up to `MOST_BYTES`. */
export function valueBytes(value: Value): number {
  return isInexact(value) ? measure(value) : bytesAtMost(value);
}

function isInexact(value: Value): value is List | MooMap {
  return (value instanceof List || value instanceof MooMap) && value.bytes < 0;
}

/** Keeps its own stack, because values nest deeper than JavaScript's allows. */
function measure(whole: List | MooMap): number {
  let pending: (List | MooMap)[] | undefined;
  for (let next: List | MooMap | undefined = whole; next !== undefined; next = pending?.pop()) {
    if (next.bytes >= 0) continue;
    const isList = next instanceof List;
    const parts = isList ? (next as List).items : mapKeys(next as MooMap).concat(mapValues(next as MooMap));
    const count = isList ? (next as List).length : parts.length;
    let total = EMPTY_COLLECTION_BYTES + (isList ? 0 : (count / 2) * MAP_ENTRY_BYTES);
    let waits = false;
    noteWork(count);
    for (let i = 0; i < count; i++) {
      const part = parts[i];
      if (isInexact(part)) {
        pending ??= [];
        if (!waits) pending.push(next);
        pending.push(part);
        waits = true;
      } else total += bytesAtMost(part);
    }
    if (!waits) next.bytes = Math.min(total, MOST_BYTES) | 0;
  }
  return whole.bytes;
}

/** Gives the list back if it is within `max_list_value_bytes`. */
export function checkList(list: List): List {
  if (boundOf(list) > limits.listBytes && measure(list) > limits.listBytes) tooLarge();
  return list;
}

/** A list of at most `bound` bytes, if it is within `max_list_value_bytes`. */
export function boundedList(items: Value[], length: number, bound: number): List {
  return bound > limits.listBytes ? measuredList(items, length) : new List(items, length, 0 - bound);
}

function measuredList(items: Value[], length: number): List {
  const list = new List(items, length, UNMEASURED);
  return measure(list) > limits.listBytes ? tooLarge() : list;
}

/** Gives the map back if it is within `max_map_value_bytes`. */
export function checkMap(map: MooMap): MooMap {
  if (boundOf(map) > limits.mapBytes && measure(map) > limits.mapBytes) tooLarge();
  return map;
}

/** The bound of a collection after `removed`, one of its parts, gives way to `added` bytes. */
export function boundAfter(collection: List | MooMap, removed: Value, added: number): number {
  const bound = boundOf(collection);
  return bound < MOST_BYTES ? bound - bytesAtMost(removed) + added : MOST_BYTES;
}
