/**
 * Writes into a map that only one variable refers to. Its nodes may still be shared with other maps, so each is
 * copied when it is first written to, and the copy is stamped as this map's own. Once the map escapes from its variable
 * nothing is written to it again, and no other map ever has its stamp.
 */
import { limits } from './limits.ts';
import { MapNode, mapSet, NODE_WIDTH } from './map.ts';
import { childFor, entry, findSpelling, PATH_BITS, POSITION_MASK, search } from './map-search.ts';
import { asBound, boundAfter, boundOf, bytesAtMost, MAP_ENTRY_BYTES } from './size.ts';
import type { MooMap, Value } from './types.ts';
import { isUnordered } from './unordered-keys.ts';

let latestStamp = 0;

function ownCopy(node: MapNode, stamp: number): MapNode {
  if (node.stamp === stamp) return node;
  const { keys, values, children } = node;
  const copy = values
    ? new MapNode(keys.slice(), values.slice(), null)
    : new MapNode(keys, null, (children as MapNode[]).slice());
  copy.stamp = stamp;
  return copy;
}

/** The leaf where the key belongs, made the map's own. Leaves the key's place in `entry.position`, as `search` gives it. */
function ownLeafFor(map: MooMap, key: Value): MapNode {
  const isFound = typeof key === 'string' && findSpelling(map, key) !== null;
  let { path } = entry;
  map.stamp ||= ++latestStamp;
  let node = ownCopy(map.root, map.stamp);
  map.root = node;
  for (; node.children !== null; path >>= PATH_BITS) {
    const children = node.children as MapNode[];
    const position = isFound ? path & POSITION_MASK : childFor(node, key);
    node = ownCopy(children[position], map.stamp);
    children[position] = node;
  }
  entry.position = isFound ? path : search(node.keys, key, 0);
  return node;
}

/** In a leaf, a loop is quicker than `splice`. */
function insertInto(array: Value[], position: number, item: Value): void {
  for (let at = array.push(item) - 1; at > position; at--) array[at] = array[at - 1];
  array[position] = item;
}

/** False, with nothing changed, if the key or the size needs the general way. The key must be one that a map can have. */
export function mapSetInPlace(map: MooMap, key: Value, value: Value): boolean {
  const largest = boundOf(map) + MAP_ENTRY_BYTES + bytesAtMost(key) + bytesAtMost(value);
  if (largest > limits.mapBytes || isUnordered(key)) return false;
  const leaf = ownLeafFor(map, key);
  const keys = leaf.keys as Value[];
  const values = leaf.values as Value[];
  const { position } = entry;
  if (position >= 0) {
    map.bytes = asBound(boundAfter(map, values[position], bytesAtMost(value)));
    values[position] = value;
    keys[position] = key;
    return true;
  }
  if (values.length < NODE_WIDTH) {
    insertInto(keys, ~position, key);
    insertInto(values, ~position, value);
  } else {
    map.root = mapSet(map, key, value).root;
  }
  map.size++;
  map.bytes = asBound(largest);
  return true;
}
