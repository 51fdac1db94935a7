import { compareCaseless } from '../values/capitals.ts';

const NOT_ASCII = /[^\0-\x7f]/;

const LONGEST_NAME = 40;
const MOST_NAMES = 5000;
/** Softcode asks for the same few names again and again, and a lookup costs a fraction of a conversion. */
const capitalNames = new Map<string, string>();

/** Capitals within Latin-1: unlike `toUpperCase`, leaves ß, µ and ÿ alone. */
export function upper(text: string): string {
  if (text.length > LONGEST_NAME) return toCapitals(text);
  let capitals = capitalNames.get(text);
  if (capitals === undefined) {
    if (capitalNames.size >= MOST_NAMES) capitalNames.clear();
    capitals = toCapitals(text);
    capitalNames.set(text, capitals);
  }
  return capitals;
}

function toCapitals(text: string): string {
  return NOT_ASCII.test(text)
    ? text.replace(/[a-z\xe0-\xf6\xf8-\xfe]+/g, (run) => run.toUpperCase())
    : text.toUpperCase();
}

export const sameText = (a: string, b: string): boolean => a.length === b.length && compareCaseless(a, b) === 0;

/** Whether `start` is a non-empty abbreviation of `word`, ignoring case. */
export const abbreviates = (start: string, word: string): boolean =>
  start !== '' && sameText(start, word.slice(0, start.length));

export const words = (text: string): string[] =>
  text.includes(' ') || text === '' ? text.split(' ').filter((word) => word !== '') : [text];

/** Splits at the first `separator`; the second half is undefined without one. */
export function splitOnce(text: string, separator: string): [string, string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + separator.length)];
}

export const isInteger = (text: string): boolean => /^\s*[-+]?\d{1,10}$/.test(text) && Math.abs(Number(text)) < 2 ** 31;

/** `a`, `a and b`, `a, b, and c`. */
export function inEnglish(items: readonly string[]): string {
  return items.length <= 2 ? items.join(' and ') : `${items.slice(0, -1).join(', ')}, and ${items.at(-1)}`;
}

export const now = (): number => Math.floor(Date.now() / 1000);

/** Splits a list of names at spaces, keeping "quoted names" whole. */
export const nameList = (list: string): string[] =>
  list.includes('"') ? [...list.matchAll(/"([^"]*)"?|[^ ]+/g)].map(([word, quoted]) => quoted ?? word) : words(list);

export const quoteIfSpaced = (name: string): string => (name.includes(' ') ? `"${name}"` : name);
