import { HotCache } from '../../host/hot-cache.ts';
import { upperText } from '../../host/text/letter-case.ts';
import { decodeUtf8, isLatin1 } from '../../host/text/utf8.ts';
import { compareCaseless } from '../values/capitals.ts';

const NOT_ASCII = /[^\0-\x7f]/;

const LONGEST_NAME = 40;
const MOST_NAMES = 5000;
/** Softcode asks for the same few names again and again, and a lookup costs a fraction of a conversion. */
const capitalNames = new HotCache<string, string>(MOST_NAMES);

/** Capitals for comparing names. Unlike `toUpperCase`, it leaves ß, µ and ÿ alone, as Latin-1 has no capitals for them. */
export function upper(text: string): string {
  if (text.length > LONGEST_NAME) return toCapitals(text);
  let capitals = capitalNames.get(text);
  if (capitals === undefined) {
    capitals = toCapitals(text);
    capitalNames.set(text, capitals);
  }
  return capitals;
}

/** As `upper`, for a text that is unlikely to come again. */
export function toCapitals(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toUpperCase();
  if (!isLatin1(text)) return text.replace(/[^µÿŸ]+/g, upperText).replaceAll('Ÿ', 'ÿ');
  return text.replace(/[a-z\xe0-\xf6\xf8-\xfe]+/g, (run) => run.toUpperCase());
}

export const sameText = (a: string, b: string): boolean => a.length === b.length && compareCaseless(a, b) === 0;

/** Whether `start` is a non-empty abbreviation of `word`, ignoring case. */
export const abbreviates = (start: string, word: string): boolean =>
  start !== '' && sameText(start, word.slice(0, start.length));

export const words = (text: string): string[] =>
  text.includes(' ') || text === '' ? text.split(' ').filter((word) => word !== '') : [text];

/** As `trim`, which would also take the last byte of some characters in UTF-8 for a no-break space. */
export function trimBlanks(text: string): string {
  const trimmed = text.trim();
  if (trimmed === text || decodeUtf8(text) === null) return trimmed;
  return text.replace(/^[ \t-\r]+|(?<![ \t-\r])[ \t-\r]+$/g, '');
}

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
