import {
  Anon,
  CHANGE_WORK,
  checkList,
  E_RANGE,
  E_TYPE,
  isKey,
  List,
  listFrom,
  listOf,
  type MooMap,
  mapDelete,
  mapGet,
  mapKeys,
  mapStoredKey,
  mapValues,
  pace,
  raise,
  toArray,
  toLiteral,
  type Value,
} from '../values/index.ts';
import { builtin } from './declare.ts';

function checkedKey(key: Value): Value {
  return isKey(key) && !(key instanceof Anon) ? key : raise(E_TYPE);
}

function hasExactKey(map: MooMap, key: Value): boolean {
  pace(CHANGE_WORK);
  const stored = isKey(key) ? mapStoredKey(map, key) : undefined;
  return typeof key === 'string' ? stored === key : stored !== undefined;
}

function withoutAll(map: MooMap, keys: List): MooMap {
  let rest = map;
  for (const key of toArray(keys)) {
    pace(CHANGE_WORK);
    const smaller = mapDelete(rest, checkedKey(key));
    if (smaller === rest) raise(E_RANGE, `Key ${toLiteral(key)} not found in map`, key);
    rest = smaller;
  }
  return rest;
}

export const mapBuiltins = [
  builtin({
    name: 'mapkeys',
    params: ['map map'],
    returns: 'list',
    summary: 'The keys, in order.',
    run: (_frame, map) => listOf(mapKeys(map)),
  }),
  builtin({
    name: 'mapvalues',
    params: ['map map', 'any keys...'],
    returns: 'list',
    summary: 'All the values, or those of the given keys, whose case matters.',
    run(_frame, map, keys) {
      if (keys.length === 0) return listOf(mapValues(map));
      return checkList(listFrom(keys, (key) => (hasExactKey(map, key) ? (mapGet(map, key) as Value) : raise(E_RANGE))));
    },
  }),
  builtin({
    name: 'maphaskey',
    params: ['map map', 'any key', 'int caseMatters?'],
    returns: 'count',
    summary: 'Whether the map has the key.',
    run(_frame, map, key, caseMatters) {
      checkedKey(key);
      return (caseMatters ? hasExactKey(map, key) : mapGet(map, key) !== undefined) ? 1 : 0;
    },
  }),
  builtin({
    name: 'mapdelete',
    params: ['map map', 'any key'],
    returns: 'map',
    summary: 'The map without the key, or without each of a list of keys. Raises `E_RANGE` for one that is absent.',
    run(_frame, map, key) {
      if (key instanceof List) return withoutAll(map, key);
      const smaller = mapDelete(map, checkedKey(key));
      return smaller === map ? raise(E_RANGE) : smaller;
    },
  }),
];
