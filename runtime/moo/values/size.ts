/** Sizes as ToastStunt counts them, since its limits on lists and maps are stated in those bytes. */
import { limits, tooLarge } from './limits.ts';
import { mapKeys, mapValues } from './map.ts';
import { Float, List, MooMap, UNMEASURED, type Value } from './types.ts';

export const SLOT_BYTES = 16;
export const EMPTY_COLLECTION_BYTES = 32;
export const MAP_ENTRY_BYTES = 24;

/** Above every limit, and low enough that the caches stay small integers. */
export const MOST_BYTES = 2 ** 30;

/** A waif counts as its slot alone: its contents change under the caches. */
export function valueBytes(value: Value): number {
  if (typeof value === 'string') return SLOT_BYTES + 1 + value.length;
  return typeof value === 'object' ? boxedBytes(value) : SLOT_BYTES;
}

function boxedBytes(value: Value): number {
  if (value instanceof List) return listBytes(value);
  if (value instanceof MooMap) return mapBytes(value);
  return value instanceof Float ? SLOT_BYTES + 8 : SLOT_BYTES;
}

function totalBytes(values: readonly Value[], count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += valueBytes(values[i]);
  return total;
}

export function listBytes(list: List): number {
  return list.bytes === UNMEASURED ? measureList(list) : list.bytes;
}

function measureList(list: List): number {
  list.bytes = Math.min(EMPTY_COLLECTION_BYTES + totalBytes(list.items, list.length), MOST_BYTES) | 0;
  return list.bytes;
}

export function mapBytes(map: MooMap): number {
  if (map.bytes === UNMEASURED) {
    const entries =
      map.size * MAP_ENTRY_BYTES + totalBytes(mapKeys(map), map.size) + totalBytes(mapValues(map), map.size);
    map.bytes = Math.min(EMPTY_COLLECTION_BYTES + entries, MOST_BYTES) | 0;
  }
  return map.bytes;
}

/** Gives the list back if it is within `max_list_value_bytes`. */
export function checkList(list: List): List {
  if (listBytes(list) > limits.listBytes) tooLarge();
  return list;
}

/** Gives the map back if it is within `max_map_value_bytes`. */
export function checkMap(map: MooMap): MooMap {
  if (mapBytes(map) > limits.mapBytes) tooLarge();
  return map;
}
