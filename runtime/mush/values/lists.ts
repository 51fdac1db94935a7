import { isLead } from '../../host/text/code-points.ts';
import { SECOND_COLUMN } from '../../host/text/stand-ins.ts';
import { Errors, fail } from './errors.ts';
import { MarkedText } from './marked-text.ts';
import { hasMarkup } from './markup.ts';
import { settings } from './settings.ts';
import { clip, type Value } from './value.ts';

/** Reads a delimiter argument: absent or empty means a space, and more than one character ends the function. */
export function delimiterArgument(text: string | undefined): string {
  if (text === undefined || text === '') return ' ';
  return text.length === 1 || isTwoUnitCharacter(text) ? text : fail(Errors.separator);
}

/** A surrogate pair, or a wide character among columns. */
export const isTwoUnitCharacter = (text: string): boolean =>
  text.length === 2 && (isLead(text.charCodeAt(0)) || text[1] === SECOND_COLUMN);

/** Splits text that has no markup. Runs of spaces count as one delimiter, and at either end as none. */
export function splitPlain(list: string, delimiter = ' '): string[] {
  if (list === '') return [];
  const items: string[] = [];
  const keepsEmpty = delimiter !== ' ';
  let start = 0;
  // `split` is slower than this, as it leaves compiled code for V8's runtime.
  for (let end = list.indexOf(delimiter); end >= 0; end = list.indexOf(delimiter, start)) {
    if (end > start || keepsEmpty) items.push(list.slice(start, end));
    start = end + delimiter.length;
  }
  if (start < list.length || keepsEmpty || items.length === 0) items.push(list.slice(start));
  return items;
}

/** Splits a list; each item keeps its own colour. The empty list has no items, a blank one has one. */
export function splitList(list: string, delimiter = ' '): string[] {
  if (!hasMarkup(list)) return splitPlain(list, delimiter);
  const marked = MarkedText.parse(list);
  const { text, runs } = marked;
  const items: string[] = [];
  for (let start = 0, run = 0; start <= text.length; ) {
    const next = text.indexOf(delimiter, start);
    const end = next < 0 ? text.length : next;
    while (run < runs.length && runs[run].end <= start) run++;
    const isBare = run < runs.length && runs[run].span === undefined && runs[run].end >= end;
    if (end > start || delimiter !== ' ') items.push(isBare ? text.slice(start, end) : marked.slice(start, end));
    start = end + delimiter.length;
  }
  return items.length > 0 ? items : [''];
}

/** Joins items, stopping at the end of the buffer. */
export function joinList(items: readonly Value[], separator = ' '): string {
  let list = items.length > 0 ? `${items[0]}` : '';
  for (let at = 1; at < items.length && list.length < settings.buffer_length; at++) list += separator + items[at];
  return clip(list);
}
