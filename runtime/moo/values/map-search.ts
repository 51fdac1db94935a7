/** Finding a key in a map's tree. */
import { compareKeys } from './compare.ts';
import type { MapNode } from './map.ts';
import { equalsCaseless } from './strings.ts';
import type { MooMap, Value } from './types.ts';
import { isHiddenBoolean } from './unordered-keys.ts';

/** The position of `key`, or the complement of the position where it belongs. */
export function search(keys: readonly Value[], key: Value, start: number): number {
  let low = start;
  let high = keys.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const stored = keys[middle];
    const order = typeof stored === 'number' && typeof key === 'number' ? stored - key : compareKeys(stored, key);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return ~low;
}

export function childFor(branch: MapNode, key: Value): number {
  const found = search(branch.keys, key, 1);
  return found >= 0 ? found : ~found - 1;
}

/** A path has a position for each level, the root's lowest. */
export const PATH_BITS = 6;
export const POSITION_MASK = 2 ** PATH_BITS - 1;
/** Up to here, looking at every key beats both bisection and a hash table. */
const FEW_KEYS = 8;
const LONGEST_HINTED_KEY = 256;

/** Where `findEntry` found the key; further results would cost an allocation. */
export const entry = { path: 0, position: 0 };

/** The leaf that has the key. */
export function findEntry(map: MooMap, key: Value): MapNode | null {
  if (typeof key !== 'string')
    return typeof key === 'boolean' && isHiddenBoolean(map, key) ? null : bisect(map.root, key);
  const { root } = map;
  return root.children === null && map.size <= FEW_KEYS
    ? scan(root, key)
    : (findByHint(map, key) ?? findAndHint(map, key));
}

/** The leaf that has the key in just this spelling, if that can be found without comparing strings. */
export function findSpelling(map: MooMap, key: string): MapNode | null {
  const { root } = map;
  if (root.children !== null || map.size > FEW_KEYS) return findByHint(map, key);
  entry.path = entry.position = root.keys.indexOf(key);
  return entry.path < 0 ? null : root;
}

function scan(leaf: MapNode, key: string): MapNode | null {
  const { keys } = leaf;
  for (let i = 0; i < keys.length; i++) {
    const stored = keys[i];
    if (typeof stored === 'string' && stored.length === key.length && (stored === key || equalsCaseless(stored, key))) {
      entry.path = entry.position = i;
      return leaf;
    }
  }
  return null;
}

function bisect(root: MapNode, key: Value): MapNode | null {
  let node = root;
  let path = 0;
  let shift = 0;
  for (; node.children !== null; shift += PATH_BITS) {
    const position = childFor(node, key);
    path |= position << shift;
    node = node.children[position];
  }
  entry.position = search(node.keys, key, 0);
  entry.path = path | (entry.position << shift);
  return entry.position < 0 ? null : node;
}

/** Comparing strings without case is slow, so a map and its descendants remember where each was last found. */
function findByHint(map: MooMap, key: string): MapNode | null {
  const path = map.hints?.get(key);
  if (path === undefined) return null;
  let node: MapNode | undefined = map.root;
  let rest = path;
  for (; node?.children; rest >>= PATH_BITS) node = node.children[rest & POSITION_MASK];
  if (node?.keys[rest] !== key) return null;
  entry.path = path;
  entry.position = rest;
  return node;
}

function findAndHint(map: MooMap, key: string): MapNode | null {
  const leaf = bisect(map.root, key);
  const stored = leaf?.keys[entry.position];
  if (stored === key && key.length <= LONGEST_HINTED_KEY) {
    if (map.hints === null || map.hints.size > 2 * map.size) map.hints = new Map();
    map.hints.set(stored, entry.path);
  }
  return leaf;
}
