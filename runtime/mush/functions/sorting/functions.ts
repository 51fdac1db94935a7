import { findCallback } from '../../eval/callbacks.ts';
import { type EagerFunction, group } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { Errors, fail } from '../../values/errors.ts';
import { delimiterArgument, joinList, splitList, splitPlain } from '../../values/lists.ts';
import { stripMarkup } from '../../values/markup.ts';
import { strictInteger, strictNumber } from '../../values/numbers.ts';
import { define, definePlain } from '../define.ts';
import { inOrder } from './ranking.ts';
import { compareValues, detectType, isSortType, type Keyed, type Order, sortOrder } from './sort-order.ts';

const itemsOf = (list: Keyed[]): string[] => list.map(({ item }) => item);

function sortedBy(frame: Frame, items: string[], keys: string[], type: string | undefined): string[] {
  const order = sortOrder(type || detectType(keys));
  return itemsOf(inOrder(order.keyed(frame.executor, items, keys), order));
}

function withoutRepeats(list: Keyed[], order: Order): Keyed[] {
  const kept: Keyed[] = [];
  for (const each of list) if (kept.length === 0 || order.compare(kept[kept.length - 1], each) !== 0) kept.push(each);
  return kept;
}

function commonType(first: string[], second: string[]): string {
  const types = detectType(first) + detectType(second);
  return types[0] === types[1] ? types[0] : types === 'NF' || types === 'FN' ? 'F' : 'M';
}

/** Which items a set operation keeps: those in only the first list, in both, and in only the second. */
type Keeps = readonly [first: boolean, both: boolean, second: boolean];

function combine(frame: Frame, lists: string[][], order: Order, keeps: Keeps): string[] {
  const all = order.keyed(frame.executor, lists[0].concat(lists[1]));
  const first = withoutRepeats(inOrder(all.slice(0, lists[0].length), order), order);
  const second = withoutRepeats(inOrder(all.slice(lists[0].length), order), order);
  const result: string[] = [];
  for (let a = 0, b = 0; a < first.length || b < second.length; ) {
    const side = a === first.length ? 1 : b === second.length ? -1 : order.compare(first[a], second[b]);
    if (keeps[side + 1]) result.push((side > 0 ? second[b] : first[a]).item);
    if (side <= 0) a++;
    if (side >= 0) b++;
  }
  return result;
}

const setOperation = (summary: string, ...keeps: Keeps): EagerFunction =>
  define(
    'list, list[, delimiter[, type[, separator]]]',
    summary,
    (frame, first, second, delimiterText, type, separator) => {
      if (first === '' && second === '') return '';
      const delimiter = delimiterArgument(delimiterText);
      const lists = [splitList(first, delimiter), splitList(second, delimiter)];
      const bySpecification = frame.world.config.spec_results;
      const isSeparator =
        separator === undefined && type !== undefined && (bySpecification ? !isSortType(type) : type === '');
      const chosen = (!isSeparator && type) || (bySpecification ? 'A' : commonType(lists[0], lists[1]));
      return joinList(combine(frame, lists, sortOrder(chosen), keeps), isSeparator ? type : (separator ?? delimiter));
    },
  );

function compare(frame: Frame, first: string, second: string, type: string): number {
  const both = (test: (text: string) => unknown) => test(first) !== undefined && test(second) !== undefined;
  if (!/^[AINFD]$/.test(type)) fail('#-1 INVALID THIRD ARGUMENT');
  if (type === 'N' && !both(strictInteger)) fail(Errors.integers);
  if (type === 'F' && !both(strictNumber)) fail(Errors.numbers);
  if (type === 'D' && !both((text) => frame.world.parseObjid(text))) fail('#-1 INVALID DBREF');
  const order = sortOrder(type);
  const [a, b] = order.keyed(frame.executor, [first, second]);
  return order.compare(a, b);
}

function munge(frame: Frame, name: string, keys: string, list: string, delimiter: string): string[] {
  const rearrange = findCallback(frame, name);
  if (!rearrange) return [];
  const names = splitPlain(stripMarkup(keys), delimiter);
  const items = splitList(list, delimiter);
  if (names.length !== items.length) fail('#-1 LISTS MUST BE OF EQUAL SIZE');
  const waiting = new Map<string, string[]>();
  for (let index = names.length - 1; index >= 0; index--) {
    const others = waiting.get(names[index]);
    if (others) others.push(items[index]);
    else waiting.set(names[index], [items[index]]);
  }
  return splitPlain(stripMarkup(rearrange(keys, delimiter)), delimiter)
    .map((key) => waiting.get(key)?.pop())
    .filter((item) => item !== undefined);
}

export const sorting = group('Sorting and sets', {
  comp: definePlain(
    'first, second[, type]',
    'Compares two values: -1, 0 or 1. The type is `a`, `i`, `n`, `f` or `d`.',
    (frame, first, second, type) =>
      type === undefined ? compareValues(first, second) : compare(frame, first, second, type.charAt(0).toUpperCase()),
  ),
  sort: define(
    'list[, type[, delimiter[, separator]]]',
    'Sorts as text, numbers or dbrefs, or by a property of objects. `-` before the type reverses.',
    (frame, list, type, delimiterText, separator) => {
      if (list === '') return '';
      const delimiter = delimiterArgument(delimiterText);
      const items = splitList(list, delimiter);
      return joinList(sortedBy(frame, items, items, type), separator ?? delimiter);
    },
  ),
  sortkey: define(
    'attribute, list[, type[, delimiter[, separator]]]',
    'Sorts by what an attribute makes of each item.',
    (frame, name, list, type, delimiterText, separator) => {
      if (name === '' || list === '') return '';
      const delimiter = delimiterArgument(delimiterText);
      const keyOf = findCallback(frame, name);
      const items = splitList(list, delimiter);
      return keyOf
        ? joinList(
            sortedBy(
              frame,
              items,
              items.map((item) => keyOf(item)),
              type,
            ),
            separator ?? delimiter,
          )
        : '';
    },
  ),
  munge: define(
    'attribute, keys, list[, delimiter[, separator]]',
    'Rearranges a list as an attribute rearranges its keys.',
    (frame, name, keys, list, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      return joinList(munge(frame, name, keys, list, delimiter), separator ?? delimiter);
    },
  ),
  unique: define(
    'list[, type[, delimiter[, separator]]]',
    'Drops each item that equals the one before it.',
    (frame, list, type = 'A', delimiterText, separator) => {
      if (list === '') return '';
      const delimiter = delimiterArgument(delimiterText);
      const items = splitList(list, delimiter);
      const order = sortOrder(type || detectType(items));
      return joinList(itemsOf(withoutRepeats(order.keyed(frame.executor, items), order)), separator ?? delimiter);
    },
  ),
  setunion: setOperation('The items in either list, sorted.', true, true, true),
  setinter: setOperation('The items in both lists, sorted.', false, true, false),
  setdiff: setOperation('The items in only the first list, sorted.', true, false, false),
  setsymdiff: setOperation('The items in only one of the lists, sorted.', true, false, true),
});
