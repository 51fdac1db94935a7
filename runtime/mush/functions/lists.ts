import { characterFrom, countCharacters, offsetOf } from '../../host/text/code-points.ts';
import { group } from '../eval/declare.ts';
import { Errors } from '../values/errors.ts';
import { delimiterArgument, joinList, splitList, splitPlain } from '../values/lists.ts';
import { MarkedText } from '../values/marked-text.ts';
import { hasMarkup, stripMarkup } from '../values/markup.ts';
import {
  integerArgument,
  numberArgument,
  numberValue,
  parseInteger,
  parseNumber,
  smallInteger,
} from '../values/numbers.ts';
import { settings } from '../values/settings.ts';
import { cut } from '../values/text-operations.ts';
import { define, definePlain } from './define.ts';

const SPACE = 0x20;

function skipSpaces(list: string, from: number): number {
  while (from < list.length && list.charCodeAt(from) === SPACE) from++;
  return from;
}

function endWithoutSpaces(list: string): number {
  let end = list.length;
  while (end > 0 && list.charCodeAt(end - 1) === SPACE) end--;
  return end;
}

/** Where the text after the next delimiter starts, or 0. */
function afterNext(list: string, delimiter: string, from: number): number {
  const at = list.indexOf(delimiter, from);
  return at < 0 ? 0 : at + delimiter.length;
}

/** Where the item after `skipped` others starts in a list without markup, or -1. */
function startOfItem(list: string, delimiter: string, skipped: number): number {
  const isSpace = delimiter === ' ';
  let start = isSpace ? skipSpaces(list, 0) : 0;
  for (let left = skipped; left > 0; left--) {
    start = afterNext(list, delimiter, start);
    if (start === 0) return -1;
    if (isSpace) start = skipSpaces(list, start);
  }
  return start;
}

/** One item, found without splitting the list. */
function itemAt(list: string, delimiter: string, index: number): string {
  const marked = hasMarkup(list) ? MarkedText.parse(list) : undefined;
  const bare = marked ? marked.text : list;
  const start = startOfItem(bare, delimiter, index);
  if (start < 0) return '';
  const next = bare.indexOf(delimiter, start);
  const end = next < 0 ? bare.length : next;
  return marked ? marked.slice(start, end) : list.slice(start, end);
}

function countDelimiters(list: string, delimiter: string): number {
  let count = 0;
  for (let at = list.indexOf(delimiter); at >= 0; at = list.indexOf(delimiter, at + 1)) count++;
  return count;
}

export function countItems(list: string, delimiter: string): number {
  if (delimiter !== ' ') return list === '' ? 0 : countDelimiters(list, delimiter) + 1;
  let count = 0;
  for (let start = 0; start < list.length; ) {
    const end = list.indexOf(' ', start);
    if (end !== start) count++;
    start = end < 0 ? list.length : end + 1;
  }
  return count;
}

/** The index for a position that counts from 1, or from the end when negative; -1 when there is no such item. */
function indexOf(position: number | undefined, size: number): number {
  if (!position || Math.abs(position) > size) return -1;
  return position < 0 ? size + position : position - 1;
}

/** The position of an item that is not empty and holds no delimiter, found without splitting the list; or 0. */
function positionOf(list: string, item: string, delimiter: string): number {
  for (let at = list.indexOf(item); at >= 0; at = list.indexOf(item, at + item.length)) {
    const end = at + item.length;
    const isWhole =
      (at === 0 || list.endsWith(delimiter, at)) && (end === list.length || list.startsWith(delimiter, end));
    if (isWhole) return countItems(list.slice(0, end), delimiter);
  }
  return 0;
}

function indexesOf(positions: string, size: number): number[] {
  const indexes: number[] = [];
  for (const position of splitPlain(positions)) {
    const index = indexOf(parseInteger(position), size);
    if (index >= 0) indexes.push(index);
  }
  return indexes;
}

function extract(list: string, position: number, length: number, delimiter: string): string {
  if (position > 0 && length === 1) return itemAt(list, delimiter, position - 1);
  const items = splitList(list, delimiter);
  const start = indexOf(position, items.length);
  const end = length < 0 ? indexOf(length, items.length) + 1 : start + length;
  return start < 0 ? '' : items.slice(start, end).join(delimiter);
}

function numbersBetween(start: number, end: number, step: number, separator: string): string {
  const limit = settings.buffer_length;
  const stride = start <= end ? step : -step;
  const numbers = [numberValue(start + 0)];
  // A number takes at least one character, so no more than these can fit.
  for (let next = start + stride; (stride > 0 ? next <= end : next >= end) && numbers.length < limit; next += stride) {
    numbers.push(numberValue(next));
  }
  return separator.length > 1 ? joinList(numbers, separator) : numbers.join(separator);
}

export const lists = group('Lists', {
  words: definePlain('list[, delimiter]', 'The number of items.', (_, list, delimiter) =>
    countItems(list, delimiterArgument(delimiter)),
  ),
  items: definePlain(
    'list, delimiter',
    'The number of items, empty ones included.',
    (_, list, delimiter) => countDelimiters(list, characterFrom(delimiter, 0) || ' ') + 1,
  ),
  first: define(
    'list[, delimiter]',
    'The first item.',
    (_, list, delimiter) => list && itemAt(list, delimiterArgument(delimiter), 0),
  ),
  rest: define('list[, delimiter]', 'All but the first item.', (_, list, delimiterText) => {
    if (list === '') return '';
    const delimiter = delimiterArgument(delimiterText);
    const trimmed = delimiter === ' ' ? list.slice(skipSpaces(list, 0), endWithoutSpaces(list)) : list;
    const bare = stripMarkup(trimmed);
    const next = afterNext(bare, delimiter, 0);
    return next === 0 ? '' : cut(trimmed, delimiter === ' ' ? skipSpaces(bare, next) : next);
  }),
  last: define('list[, delimiter]', 'The last item.', (_, list, delimiterText) => {
    if (list === '') return '';
    const delimiter = delimiterArgument(delimiterText);
    const trimmed = delimiter === ' ' ? list.slice(0, endWithoutSpaces(list)) : list;
    const at = stripMarkup(trimmed).lastIndexOf(delimiter);
    return cut(trimmed, at < 0 ? 0 : at + delimiter.length);
  }),
  extract: define(
    'list[, first[, length[, delimiter]]]',
    'A run of items. Negative numbers count from the end.',
    (_, list, first = '1', length = '1', delimiterText) => {
      const delimiter = delimiterArgument(delimiterText);
      return extract(
        list,
        integerArgument(first, Errors.integers),
        integerArgument(length, Errors.integers),
        delimiter,
      );
    },
  ),
  elements: define(
    'list, positions[, delimiter[, separator]]',
    'The items at some positions, in that order.',
    (_, list, positions, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      const only = smallInteger(positions);
      if (only > 0) return itemAt(list, delimiter, only - 1);
      const items = splitList(list, delimiter);
      return joinList(
        indexesOf(positions, items.length).map((index) => items[index]),
        separator ?? delimiter,
      );
    },
  ),
  index: define(
    'list, delimiter, first, length',
    'A run of items, empty ones counted, without spaces at its ends.',
    (_, list, delimiterText, first, length) => {
      const delimiter = characterFrom(delimiterText, 0) || ' ';
      const position = integerArgument(first, Errors.integers);
      const count = integerArgument(length, Errors.integers);
      if (position < 1 || count < 1) return '';
      let start = 0;
      for (let left = position - 1; left > 0; left--) {
        start = afterNext(list, delimiter, start);
        if (start === 0) return '';
      }
      start = skipSpaces(list, start);
      let end = list.indexOf(delimiter, start);
      for (let left = count - 1; left > 0 && end >= 0; left--) end = list.indexOf(delimiter, end + 1);
      const run = end < 0 ? list.slice(start) : list.slice(start, end);
      return run.slice(0, endWithoutSpaces(run));
    },
  ),
  member: definePlain('list, item[, delimiter]', 'The position of an item, or 0.', (_, list, item, delimiterText) => {
    const delimiter = delimiterArgument(delimiterText);
    if (item.includes(delimiter)) return '#-1 CAN ONLY TEST ONE ELEMENT';
    if (list === item) return 1;
    return item === '' ? splitPlain(list, delimiter).indexOf(item) + 1 : positionOf(list, item, delimiter);
  }),
  wordpos: definePlain(
    'list, position[, delimiter]',
    'Which item holds the character at a position counted from 1.',
    (_, list, positionText, delimiterText) => {
      const position = integerArgument(positionText);
      const delimiter = delimiterArgument(delimiterText);
      if (position < 1 || position > countCharacters(list)) return '#-1';
      const upTo = list.slice(0, offsetOf(list, position));
      return countItems(upTo, delimiter) + (delimiter === ' ' && upTo.endsWith(' ') ? 1 : 0);
    },
  ),
  revwords: define(
    'list[, delimiter[, separator]]',
    'The items in reverse order.',
    (_, list, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      return joinList(splitList(list, delimiter).reverse(), separator ?? delimiter);
    },
  ),
  remove: define(
    'list, items[, delimiter]',
    'Removes the first occurrence of each of some items.',
    (_, list, unwanted, delimiterText) => {
      const delimiter = delimiterArgument(delimiterText);
      if (unwanted !== '' && !unwanted.includes(delimiter) && !hasMarkup(list) && !hasMarkup(unwanted)) {
        const items = splitPlain(list, delimiter);
        const index = items.indexOf(unwanted);
        if (index >= 0) items.splice(index, 1);
        return items.join(delimiter);
      }
      const left = new Map<string, number>();
      for (const item of splitPlain(stripMarkup(unwanted), delimiter)) left.set(item, (left.get(item) ?? 0) + 1);
      const kept = splitList(list, delimiter).filter((item) => {
        const count = left.get(stripMarkup(item));
        if (count) left.set(stripMarkup(item), count - 1);
        return !count;
      });
      return kept.join(delimiter);
    },
  ),
  ldelete: define(
    'list, positions[, delimiter[, separator]]',
    'Removes the items at some positions.',
    (_, list, positions, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      const items = splitList(list, delimiter);
      const unwanted = new Set(indexesOf(positions, items.length));
      return joinList(
        items.filter((_item, index) => !unwanted.has(index)),
        separator ?? delimiter,
      );
    },
  ),
  lreplace: define(
    'list, positions, item[, delimiter[, separator]]',
    'Replaces the items at some positions.',
    (_, list, positions, item, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      const items = splitList(list, delimiter);
      for (const index of indexesOf(positions, items.length)) items[index] = item;
      return joinList(items, separator ?? delimiter);
    },
    { aliases: ['replace'] },
  ),
  linsert: define(
    'list, position, item[, delimiter]',
    'Inserts an item before a position, or after a negative one.',
    (_, list, positionText, item, delimiterText) => {
      const delimiter = delimiterArgument(delimiterText);
      const items = splitList(list, delimiter);
      const position = parseInteger(positionText) ?? 0;
      const index = indexOf(position, items.length || 1);
      return index < 0 ? list : items.toSpliced(position < 0 ? index + 1 : index, 0, item).join(delimiter);
    },
    { aliases: ['insert'] },
  ),
  splice: define(
    'list, others, item[, delimiter]',
    'Replaces an item with what another list has in the same place.',
    (_, list, others, item, delimiterText) => {
      const delimiter = delimiterArgument(delimiterText);
      const find = stripMarkup(item);
      if (find === '') return '#-1 NEED A WORD';
      if (find.includes(delimiter)) return '#-1 TOO MANY WORDS';
      const items = splitList(list, delimiter);
      const replacements = splitList(others, delimiter);
      if (items.length !== replacements.length) return '#-1 NUMBER OF WORDS MUST BE EQUAL';
      return items.map((old, index) => (stripMarkup(old) === find ? replacements[index] : old)).join(delimiter);
    },
  ),
  lnum: definePlain(
    'count[, end[, separator[, step]]]',
    'The numbers below a count, or from one number to another.',
    (_, first, last, separator = ' ', step = '') => {
      const number = numberArgument(first);
      if (last !== undefined)
        return numbersBetween(number, numberArgument(last), Math.abs(parseNumber(step) || 1), separator);
      if (number === 0) return '';
      return number < 1 ? '#-1 NUMBER OUT OF RANGE' : numbersBetween(0, number - 1, 1, ' ');
    },
  ),
});
