import { Errors, fail } from './errors.ts';
import { MarkedText } from './marked-text.ts';
import { hasMarkup } from './markup.ts';
import { settings } from './settings.ts';
import { clip, type Value } from './value.ts';

/** Reads a delimiter argument: absent or empty means a space, and more than one character ends the function. */
export function delimiterArgument(text: string | undefined): string {
  if (text === undefined || text === '') return ' ';
  return text.length === 1 ? text : fail(Errors.separator);
}

/** Splits text that has no markup. Runs of spaces count as one delimiter, and at either end as none. */
export function splitPlain(list: string, delimiter = ' '): string[] {
  if (list === '') return [];
  const items = list.split(delimiter);
  if (delimiter !== ' ' || !items.includes('')) return items;
  const words = items.filter((item) => item !== '');
  return words.length > 0 ? words : [''];
}

/** Splits a list; each item keeps its own colour. The empty list has no items, a blank one has one. */
export function splitList(list: string, delimiter = ' '): string[] {
  if (!hasMarkup(list)) return splitPlain(list, delimiter);
  const marked = MarkedText.parse(list);
  const items: string[] = [];
  let start = 0;
  for (const { length } of marked.text.split(delimiter)) {
    if (length > 0 || delimiter !== ' ') items.push(marked.slice(start, start + length));
    start += length + 1;
  }
  return items.length > 0 ? items : [''];
}

/** Joins items, stopping at the end of the buffer. */
export function joinList(items: readonly Value[], separator = ' '): string {
  let list = items.length > 0 ? `${items[0]}` : '';
  for (let at = 1; at < items.length && list.length < settings.buffer_length; at++) list += separator + items[at];
  return clip(list);
}
