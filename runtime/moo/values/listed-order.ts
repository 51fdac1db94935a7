/**
 * Stunt lists a map's float keys after its string keys, and ToastStunt before them. Our trees always have ToastStunt's
 * order, so that a map can be searched whichever world is running.
 */
import { compareKeys } from './compare.ts';
import { errorStyle } from './errors.ts';
import { Float, type Value } from './types.ts';

export const listsFloatsLast = (): boolean => errorStyle.server === 'stunt';

const isText = (key: Value): boolean => typeof key === 'string';
const isFloat = (key: Value): boolean => key instanceof Float;

/** Puts `items`, which stand in the tree's order of `keys`, in Stunt's. */
export function withFloatsLast(keys: readonly Value[], items: Value[]): Value[] {
  const start = keys.findIndex(isFloat);
  const end = keys.findLastIndex(isText) + 1;
  if (start < 0 || end === 0) return items;
  const middle = keys.findLastIndex(isFloat) + 1;
  return items.slice(0, start).concat(items.slice(middle, end), items.slice(start, middle), items.slice(end));
}

/** The order in which programs see a map's keys. */
export function compareAsListed(a: Value, b: Value): number {
  const isMixed = (isFloat(a) && isText(b)) || (isText(a) && isFloat(b));
  return isMixed && listsFloatsLast() ? compareKeys(b, a) : compareKeys(a, b);
}
