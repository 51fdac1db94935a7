import { joinList, splitList } from '../values/lists.ts';
import { settings } from '../values/settings.ts';
import { clip, text, type Value } from '../values/value.ts';

/**
 * An array is a list not yet printed. Its items are words without markup, and with spaces between them they fit
 * the buffer, so printing it and splitting it again would give the same items. Whoever is given one may change it.
 */
export type Listed = Value | Value[];

export const printList = (list: Listed): Value => (typeof list === 'object' ? joinList(list) : list);

/** The items of a list, in an array that is the caller's to change. */
export function itemsOf(list: Listed, delimiter: string): Value[] {
  if (typeof list === 'object' && delimiter === ' ') return list;
  return splitList(text(printList(list)), delimiter);
}

/** Like `itemsOf`, where a list of nothing but spaces has no items. */
export function nonBlankItems(list: Listed, delimiter: string): Value[] {
  const items = itemsOf(list, delimiter);
  return items.length === 1 && items[0] === '' ? [] : items;
}

export function printedLength(value: number): number {
  if ((value | 0) !== value || value < 0 || value > 999_999) return `${value}`.length;
  if (value < 1000) return value < 10 ? 1 : value < 100 ? 2 : 3;
  return value < 10_000 ? 4 : value < 100_000 ? 5 : 6;
}

const NOT_IN_A_WORD = /[ \x02\x1b]/;

/** Builds a list within the buffer, and leaves it unprinted for as long as it can. */
export class Collector {
  private items: Value[] | undefined;
  private printed = '';
  private count = 0;
  private length = -1;

  /** Without `asList`, whoever gets the result would only print it. */
  constructor(
    private readonly separator: string,
    asList = true,
  ) {
    this.items = asList && separator === ' ' ? [] : undefined;
  }

  get isFull(): boolean {
    return this.printed.length >= settings.buffer_length;
  }

  add(value: Value): void {
    const { items } = this;
    if (items !== undefined) {
      const isWord = typeof value === 'number' || (value !== '' && !NOT_IN_A_WORD.test(value));
      this.length += 1 + (typeof value === 'number' ? printedLength(value) : value.length);
      if (isWord && this.length < settings.buffer_length) {
        items.push(value);
        return;
      }
      this.printed = joinList(items);
      this.count = items.length;
      this.items = undefined;
    }
    if (this.printed.length < settings.buffer_length)
      this.printed += this.count++ === 0 ? value : this.separator + value;
  }

  dropSpace(): void {
    if (this.printed.endsWith(' ')) this.printed = this.printed.slice(0, -1);
  }

  finish(): Listed {
    return this.items ?? clip(this.printed);
  }
}
