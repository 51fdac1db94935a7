import { TypeCode } from '../../../compiler/moo/vocabulary.ts';
import { foldAt } from '../../host/text/letter-case.ts';
import { worldText } from '../../host/text/world-text.ts';
import type { Frame } from '../tasks/frame.ts';
import { asIfOnThread } from '../tasks/wait-for.ts';
import {
  bytesAtMost,
  compareCaseless,
  compareKeys,
  E_INVARG,
  E_TYPE,
  EMPTY_LIST,
  type Err,
  isKey,
  type List,
  listFrom,
  listOf,
  noteWork,
  pace,
  pacedCopy,
  raise,
  typeOf,
  type Value,
} from '../values/index.ts';
import { builtin } from './declare.ts';

type Order = (a: Value, b: Value) => number;

/** For no more integers than this, a typed array costs more than it saves. */
const FEW = 24;
const QUICKLY_SORTED_BYTES = 2 ** 17;

function codeAt(text: string, position: number): number {
  return position < text.length ? text.charCodeAt(position) : 0;
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isBlank = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

function upperCase(code: number): number {
  return code >= 97 && code <= 122 ? code - 32 : code;
}

function digitsEnd(text: string, start: number): number {
  let end = start;
  while (isDigit(codeAt(text, end))) end++;
  return end;
}

/** Blanks are ignored. Runs of digits compare as whole numbers, or as fractions when one starts with 0. */
function compareNaturally(a: string, b: string): number {
  for (let i = 0, j = 0; ; ) {
    while (isBlank(codeAt(a, i))) i++;
    while (isBlank(codeAt(b, j))) j++;
    const x = codeAt(a, i);
    const y = codeAt(b, j);
    if (isDigit(x) && isDigit(y)) {
      const left = a.slice(i, digitsEnd(a, i));
      const right = b.slice(j, digitsEnd(b, j));
      if (x !== 48 && y !== 48 && left.length !== right.length) return left.length - right.length;
      if (left !== right) return left < right ? -1 : 1;
      i += left.length;
      j += right.length;
    } else {
      if (worldText.isUnicode && x > 127 && y > 127) {
        if (foldAt(a, i) !== foldAt(b, j)) return foldAt(a, i) - foldAt(b, j);
      } else if (x === 0 || upperCase(x) !== upperCase(y)) return upperCase(x) - upperCase(y);
      i++;
      j++;
    }
  }
}

function orderFor(sample: Value, natural: boolean): Order {
  if (typeof sample === 'string') return (natural ? compareNaturally : compareCaseless) as Order;
  return typeof sample === 'boolean' ? () => 0 : compareKeys;
}

/** For a sort that may take long. A natural comparison can read all of either string. */
function paced(order: Order): Order {
  return (a, b) => {
    pace(typeof a === 'string' ? 1 + ((a.length + (b as string).length) >> 2) : 1);
    return order(a, b);
  };
}

/** ToastStunt sorts on a thread; when threads are off, it gives the error as a value. */
function fail(frame: Frame, error: Err): Err {
  return frame.threaded ? raise(error) : error;
}

function isSmall(value: Value): boolean {
  return typeof value === 'number' && (value | 0) === value;
}

function insertionSort(numbers: number[]): number[] {
  for (let i = 1; i < numbers.length; i++) {
    const number = numbers[i];
    let at = i;
    for (; at > 0 && numbers[at - 1] > number; at--) numbers[at] = numbers[at - 1];
    numbers[at] = number;
  }
  return numbers;
}

function sorted(values: List, keys: Value[], hasOwnKeys: boolean, order: Order): Value[] {
  noteWork(keys.length * 16);
  if (hasOwnKeys) {
    const positions = keys.map((_key, position) => position).sort((a, b) => order(keys[a], keys[b]));
    return listFrom(positions, (position) => values.items[position]).items;
  }
  if (!keys.every(isSmall)) return keys.sort(order);
  if (keys.length <= FEW) return insertionSort(keys as number[]);
  const numbers = new Int32Array(keys as number[]).sort();
  for (let i = 0; i < numbers.length; i++) keys[i] = numbers[i];
  return keys;
}

function sort(frame: Frame, values: List, keyList: List | undefined, natural: boolean, reversed: boolean): Value {
  const hasOwnKeys = keyList !== undefined && keyList.length > 0;
  const keys = pacedCopy(hasOwnKeys ? keyList : values);
  if (keys.length === 0) return EMPTY_LIST;
  if (keys.length !== values.length) return fail(frame, E_INVARG);
  const type = typeOf(keys[0]);
  const isSortable = isKey(keys[0]) && type !== TypeCode.ANON && type !== TypeCode.WAIF;
  if (!isSortable || keys.some((key) => typeOf(key) !== type)) return fail(frame, E_TYPE);
  const order = orderFor(keys[0], natural);
  const isLarge = bytesAtMost(hasOwnKeys ? keyList : values) > QUICKLY_SORTED_BYTES;
  const items = sorted(values, keys, hasOwnKeys, isLarge ? paced(order) : order);
  return listOf(reversed ? items.reverse() : items);
}

export const sortingBuiltins = [
  builtin({
    name: 'sort',
    params: ['list values', 'list keys?', 'int natural?', 'int reversed?'],
    returns: 'any',
    summary:
      'Sorts values of one type, or by a parallel list of keys. Equal ones keep their order. ' +
      'In natural order, `"x2"` comes before `"x10"`.',
    waits: true,
    run: (frame, values, keys, natural, reversed) =>
      asIfOnThread(frame, () => sort(frame, values, keys, Boolean(natural), Boolean(reversed))),
  }),
];
