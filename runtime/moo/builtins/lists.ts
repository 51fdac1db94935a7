/** Lists, and lists used as sets. */

import { characterAtPosition, countCharacters } from '../../host/text/code-points.ts';
import { asIfOnThread } from '../tasks/wait-for.ts';
import {
  append,
  checkList,
  E_INVARG,
  E_RANGE,
  equals,
  exactPositionInList,
  exactPositionOf,
  type Int,
  insertAt,
  isInt,
  List,
  listFrom,
  listOf,
  MooMap,
  mapGet,
  mapValues,
  noteWork,
  pace,
  pacedCopy,
  paceReading,
  positionInList,
  positionOf,
  raise,
  removeAt,
  replaceAt,
  reverseCharacters,
  toArray,
  type Value,
} from '../values/index.ts';
import { builtin } from './declare.ts';

/** `before` is how many elements stay in front of the new one; any amount is allowed. */
function insert(list: List, value: Value, before: number): List {
  return before >= list.length ? append(list, value) : insertAt(list, Math.max(before, 0), value);
}

function offsetOf(position: Int, length: number): number {
  return typeof position === 'number' && position >= 1 && position <= length ? position - 1 : raise(E_RANGE);
}

function allPositionsOf(value: Value, { items, length }: List): List {
  noteWork(length);
  const positions: Value[] = [];
  for (let i = 0; i < length; i++) if (equals(value, items[i])) positions.push(i + 1);
  return listOf(positions);
}

function elementOf(row: Value, position: Int): Value {
  if (row instanceof List) return row.items[offsetOf(position, row.length)];
  if (typeof row !== 'string') raise(E_INVARG);
  paceReading(row.length);
  return characterAtPosition(row, offsetOf(position, countCharacters(row))) as string;
}

function checkedPosition(position: Value): Int {
  if (!isInt(position)) raise(E_INVARG);
  return position > 0 ? position : raise(E_RANGE);
}

function slice(rows: List, index: Value, fallback: Value | undefined): List {
  if (typeof index === 'string') {
    const found = toArray(rows).map((row) =>
      row instanceof MooMap ? (mapGet(row, index) ?? fallback) : raise(E_INVARG),
    );
    return checkList(listOf(found.filter((value) => value !== undefined)));
  }
  if (!(index instanceof List)) {
    const position = checkedPosition(index);
    return listFrom(toArray(rows), (row) => elementOf(row, position));
  }
  if (index.length === 0) raise(E_RANGE);
  const positions = toArray(index).map(checkedPosition);
  let result = listOf([]);
  for (const row of toArray(rows)) {
    pace(positions.length);
    const picked = listFrom(positions, (at) => elementOf(row, at));
    result = append(result, picked);
  }
  return result;
}

export const listBuiltins = [
  builtin({
    name: 'listappend',
    params: ['list list', 'any value', 'int after?'],
    returns: 'list',
    summary: 'The list with the value put after that position, or at the end.',
    run: (_frame, list, value, after) =>
      after === undefined ? append(list, value) : insert(list, value, Number(after)),
  }),
  builtin({
    name: 'listinsert',
    params: ['list list', 'any value', 'int before?'],
    returns: 'list',
    summary: 'The list with the value put before that position, or at the start.',
    run: (_frame, list, value, before) => insert(list, value, before === undefined ? 0 : Number(before) - 1),
  }),
  builtin({
    name: 'listdelete',
    params: ['list list', 'int position'],
    returns: 'list',
    summary: 'The list without that element.',
    run: (_frame, list, position) => removeAt(list, offsetOf(position, list.length)),
  }),
  builtin({
    name: 'listset',
    params: ['list list', 'any value', 'int position'],
    returns: 'list',
    summary: 'The list with that element replaced.',
    run: (_frame, list, value, position) => replaceAt(list, offsetOf(position, list.length), value),
  }),
  builtin({
    name: 'setadd',
    params: ['list list', 'any value'],
    returns: 'list',
    summary: 'The list with the value at its end, unless it is already there.',
    run: (_frame, list, value) => (positionInList(value, list) > 0 ? checkList(list) : append(list, value)),
  }),
  builtin({
    name: 'setremove',
    params: ['list list', 'any value'],
    returns: 'list',
    summary: 'The list without the first element that equals the value.',
    run(_frame, list, value) {
      const position = positionInList(value, list);
      return position > 0 ? removeAt(list, position - 1) : checkList(list);
    },
  }),
  builtin({
    name: 'is_member',
    params: ['any value', 'any collection', 'int caseMatters?'],
    returns: 'count',
    summary: 'As `in`, for a list or the values of a map, but case matters unless the last argument is 0.',
    run(_frame, value, collection, caseMatters) {
      if (collection instanceof List)
        return caseMatters === 0 ? positionInList(value, collection) : exactPositionInList(value, collection);
      const find = caseMatters === 0 ? positionOf : exactPositionOf;
      return collection instanceof MooMap ? find(value, mapValues(collection), collection.size) : raise(E_INVARG);
    },
  }),
  builtin({
    name: 'all_members',
    params: ['any value', 'list list'],
    returns: 'list',
    summary: 'The position of every element that equals the value.',
    waits: true,
    run: (frame, value, list) => asIfOnThread(frame, () => allPositionsOf(value, list)),
  }),
  builtin({
    name: 'reverse',
    params: ['any sequence'],
    returns: 'any',
    summary: 'The list or string backwards.',
    run(_frame, sequence) {
      if (sequence instanceof List) return new List(pacedCopy(sequence).reverse(), sequence.length, sequence.bytes);
      if (typeof sequence !== 'string') raise(E_INVARG);
      noteWork(sequence.length);
      pace(sequence.length, sequence.length);
      return reverseCharacters(sequence);
    },
  }),
  builtin({
    name: 'slice',
    params: ['list rows', 'any index?', 'any fallback?'],
    returns: 'list',
    summary:
      'One column of a list of lists, strings or maps: by position (1 unless given), by a list of positions, ' +
      'or by a string key. A map without the key gives the fallback, or nothing.',
    run: (_frame, rows, index, fallback) => slice(rows, index ?? 1, fallback),
  }),
];
