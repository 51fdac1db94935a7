/**
 * ToastStunt cannot order booleans, waifs or anonymous objects, so each one that is set goes before the others of
 * its type. Our trees sort them by a number, to keep lookups fast, and a second map remembers when each was set.
 */
import { EMPTY_MAP, mapDelete, mapGet, mapKeys, mapSet } from './map.ts';
import { Anon, type MooMap, typeOf, type Value, Waif } from './types.ts';

type Unordered = boolean | Anon | Waif;

let clock = 0;

export function isUnordered(key: Value): key is Unordered {
  return typeof key === 'object' ? key instanceof Waif || key instanceof Anon : typeof key === 'boolean';
}

const numberOf = (key: Unordered): number => (typeof key === 'boolean' ? -1 - Number(key) : key.serial);

export function arrive({ arrivals }: MooMap, key: Unordered): MooMap {
  return mapSet(arrivals ?? EMPTY_MAP, numberOf(key), ++clock);
}

export function depart({ arrivals }: MooMap, key: Unordered): MooMap | null {
  return arrivals === null || arrivals.size === 1 ? null : mapDelete(arrivals, numberOf(key));
}

/** Puts `items`, which stand in the tree's order of `keys`, in the order that programs see. */
export function latestFirst(arrivals: MooMap, keys: readonly Value[], items: readonly Value[]): Value[] {
  const times = keys.map((key) => (isUnordered(key) ? (mapGet(arrivals, numberOf(key)) as number) : 0));
  const order = (a: number, b: number): number => (typeOf(keys[a]) === typeOf(keys[b]) && times[b] - times[a]) || a - b;
  return [...keys.keys()].sort(order).map((position) => items[position]);
}

/** Beyond this many keys, the root of ToastStunt's tree depends on the map's whole history. */
const LARGEST_PREDICTABLE_TREE = 4;

/**
 * A search on ToastStunt turns left at the other boolean, so it misses a boolean that stands just right of the root.
 * In larger maps it loses keys in ways that no program can rely on, and we find them.
 */
export function isHiddenBoolean(map: MooMap, key: boolean): boolean {
  if (map.size > LARGEST_PREDICTABLE_TREE) return false;
  const keys = mapKeys(map);
  const root = keys.length >> 1;
  return keys[root] === !key && keys[root + 1] === key;
}
