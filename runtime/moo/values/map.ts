/** Maps are persistent B+ trees: an update copies one path, so it costs O(log n) whoever else holds the map. */
import { listsFloatsLast, withFloatsLast } from './listed-order.ts';
import { childFor, entry, findEntry, findSpelling, PATH_BITS, POSITION_MASK, search } from './map-search.ts';
import { pace, paceElements } from './pace.ts';
import { asBound, boundAfter, boundOf, bytesAtMost, MAP_ENTRY_BYTES } from './size.ts';
import { Float, List, MooMap, UNMEASURED, type Value } from './types.ts';
import { arrive, depart, isUnordered, latestFirst } from './unordered-keys.ts';

export const NODE_WIDTH = 32;
/** What changing one entry costs, in the units of `pace`. */
export const CHANGE_WORK = NODE_WIDTH;

/** A leaf has `values`. A branch has `children`, and `keys[i]` is a lower bound of every child but the first. */
export class MapNode {
  /** Only `owned-map.ts` changes a node, and only one that has its map's stamp. */
  stamp = 0;

  constructor(
    readonly keys: readonly Value[],
    readonly values: readonly Value[] | null,
    readonly children: readonly MapNode[] | null,
  ) {}
}

export const EMPTY_MAP = new MooMap(new MapNode([], [], null), 0, UNMEASURED, null, null);

/** Lists and maps cannot be keys; the functions here assume that the caller has checked. */
export function isKey(value: Value): boolean {
  return typeof value !== 'object' || !(value instanceof List || value instanceof MooMap);
}

/** Strings match without regard to case. */
export function mapGet(map: MooMap, key: Value): Value | undefined {
  return findEntry(map, key)?.values?.[entry.position];
}

/** The key as the map spells it. */
export function mapStoredKey(map: MooMap, key: Value): Value | undefined {
  return findEntry(map, key)?.keys[entry.position];
}

function replaced<T>(array: readonly T[], position: number, item: T): T[] {
  const copy = array.slice();
  copy[position] = item;
  return copy;
}

/** Every map starts small, and there a literal is several times faster than the native copy. */
function inserted(array: readonly Value[], position: number, item: Value): Value[] {
  if (array.length > 1) return array.toSpliced(position, 0, item);
  return array.length === 0 ? [item] : position === 0 ? [item, array[0]] : [array[0], item];
}

function half(node: MapNode, start: number, end?: number): MapNode {
  return new MapNode(
    node.keys.slice(start, end),
    node.values?.slice(start, end) ?? null,
    node.children?.slice(start, end) ?? null,
  );
}

/** The value that the last `insert` overwrote; a second result would cost an allocation. */
let overwritten: Value | undefined;

/** The result may be one entry too wide; its parent splits it. */
function insert(node: MapNode, key: Value, value: Value): MapNode {
  const { keys, values, children } = node;
  if (values !== null) {
    const found = search(keys, key, 0);
    overwritten = found < 0 ? undefined : values[found];
    if (found < 0) return new MapNode(inserted(keys, ~found, key), inserted(values, ~found, value), null);
    return new MapNode(keys[found] === key ? keys : replaced(keys, found, key), replaced(values, found, value), null);
  }
  const below = children as MapNode[];
  const position = childFor(node, key);
  const child = insert(below[position], key, value);
  if (child.keys.length <= NODE_WIDTH) return new MapNode(keys, null, replaced(below, position, child));
  const [left, right] = [half(child, 0, NODE_WIDTH / 2), half(child, NODE_WIDTH / 2)];
  return new MapNode(keys.toSpliced(position + 1, 0, right.keys[0]), null, below.toSpliced(position, 1, left, right));
}

function overwrite({ keys, values, children }: MapNode, path: number, value: Value): MapNode {
  if (children === null) {
    overwritten = (values as Value[])[path];
    return new MapNode(keys, replaced(values as Value[], path, value), null);
  }
  const position = path & POSITION_MASK;
  return new MapNode(keys, null, replaced(children, position, overwrite(children[position], path >> PATH_BITS, value)));
}

/** The key takes the new spelling. The size is not checked: see `checkMap`. */
export function mapSet(map: MooMap, key: Value, value: Value): MooMap {
  const isFound = typeof key === 'string' && findSpelling(map, key) !== null;
  let root = isFound ? overwrite(map.root, entry.path, value) : insert(map.root, key, value);
  const previous = overwritten;
  if (root.keys.length > NODE_WIDTH) {
    const halves = [half(root, 0, NODE_WIDTH / 2), half(root, NODE_WIDTH / 2)];
    root = new MapNode([halves[0].keys[0], halves[1].keys[0]], null, halves);
  }
  const bound =
    previous === undefined
      ? boundOf(map) + MAP_ENTRY_BYTES + bytesAtMost(key) + bytesAtMost(value)
      : boundAfter(map, previous, bytesAtMost(value));
  const size = previous === undefined ? map.size + 1 : map.size;
  return new MooMap(root, size, asBound(bound), isUnordered(key) ? arrive(map, key) : map.arrivals, map.hints);
}

/** Thin nodes are not merged, only empty ones dropped: the tree is never deeper than at its largest. */
function remove(node: MapNode, key: Value): MapNode {
  const { keys, values, children } = node;
  if (values !== null) {
    const found = search(keys, key, 0);
    return new MapNode(keys.toSpliced(found, 1), values.toSpliced(found, 1), null);
  }
  const below = children as MapNode[];
  const position = childFor(node, key);
  const child = remove(below[position], key);
  if (child.keys.length > 0) return new MapNode(keys, null, replaced(below, position, child));
  return new MapNode(keys.toSpliced(position, 1), null, below.toSpliced(position, 1));
}

/** Gives the same map when the key is absent. */
export function mapDelete(map: MooMap, key: Value): MooMap {
  const value = mapGet(map, key);
  if (value === undefined) return map;
  if (map.size === 1) return EMPTY_MAP;
  const bound = boundAfter(map, value, 0 - MAP_ENTRY_BYTES - bytesAtMost(key));
  const arrivals = isUnordered(key) ? depart(map, key) : map.arrivals;
  return new MooMap(remove(map.root, key), map.size - 1, asBound(bound), arrivals, map.hints);
}

/** Later entries win. The size is not checked. */
export function mapOf(entries: Iterable<readonly [Value, Value]>): MooMap {
  let map = EMPTY_MAP;
  for (const [key, value] of entries) {
    pace(CHANGE_WORK);
    map = mapSet(map, key, value);
  }
  return map;
}

function filled({ keys, values, children }: MapNode, parts: readonly Value[]): MapNode {
  if (children !== null)
    return new MapNode(
      keys,
      null,
      children.map((child) => filled(child, parts)),
    );
  const own = (values as Value[]).slice();
  for (let i = 0; i < own.length; i++) own[i] = parts[own[i] as number];
  return new MapNode(keys, own, null);
}

/** A map with the keys of `template`, whose values are positions in `parts`. The size is not checked. */
export function mapLike(template: MooMap, parts: readonly Value[]): MooMap {
  let bound = boundOf(template);
  for (let i = 0; i < parts.length; i++) bound += bytesAtMost(parts[i]);
  return new MooMap(filled(template.root, parts), template.size, asBound(bound), template.arrivals, template.hints);
}

function collect(node: MapNode, part: 'keys' | 'values', into: Value[]): Value[] {
  if (node.children === null) into.push(...(node[part] as Value[]));
  else for (const child of node.children) collect(child, part, into);
  return into;
}

const isListedAsStored = (map: MooMap): boolean => map.arrivals === null && !listsFloatsLast();

/** Puts `items`, which stand in the tree's order of `keys`, in the order that programs see. */
function asListed({ arrivals }: MooMap, keys: Value[], items: Value[]): Value[] {
  const listed = arrivals === null ? items : latestFirst(arrivals, keys, items);
  return listsFloatsLast() ? withFloatsLast(keys, listed) : listed;
}

/** A fresh array, in order. */
export function mapKeys(map: MooMap): Value[] {
  paceElements(map.size);
  const keys = map.root.children === null ? map.root.keys.slice() : collect(map.root, 'keys', []);
  return isListedAsStored(map) ? keys : asListed(map, keys, keys);
}

/** A fresh array, in the order of the keys. */
export function mapValues(map: MooMap): Value[] {
  paceElements(map.size);
  const values = map.root.values !== null ? map.root.values.slice() : collect(map.root, 'values', []);
  return isListedAsStored(map) ? values : asListed(map, collect(map.root, 'keys', []), values);
}

export function mapEntries(map: MooMap): [Value, Value][] {
  const values = mapValues(map);
  return mapKeys(map).map((key, position) => [key, values[position]]);
}

/** The first key (`end` 0) or the last (`end` -1). */
export function mapEdgeKey(map: MooMap, end: 0 | -1): Value | undefined {
  if (map.arrivals !== null) return mapKeys(map).at(end);
  let node = map.root;
  while (node.children !== null) node = node.children.at(end) as MapNode;
  const key = node.keys.at(end);
  const mayHaveMoved = listsFloatsLast() && (end === 0 ? key instanceof Float : typeof key === 'string');
  return mayHaveMoved ? mapKeys(map).at(end) : key;
}
