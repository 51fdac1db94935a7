import { truncated } from '../../host/text/code-points.ts';
import { stripMarkup } from './markup.ts';
import { leadingInteger, strictNumber } from './numbers.ts';
import { settings } from './settings.ts';

/**
 * Every softcode value is text, Latin-1 or Unicode, with markup inline. A `number` is text not yet printed.
 * It is already rounded, so that `String(value)` is exactly that text.
 */
export type Value = string | number;

export const text = (value: Value): string => (typeof value === 'string' ? value : `${value}`);

/** The text without its markup. */
export const plain = (value: Value): string => (typeof value === 'string' ? stripMarkup(value) : `${value}`);

/** Cuts text to the buffer. */
export const clip = (whole: string): string =>
  whole.length > settings.buffer_length ? truncated(whole, settings.buffer_length) : whole;

/** Like `clip`, for text that was to end in a space that is then dropped. */
export const clipTrimmed = (whole: string): string =>
  whole.length < settings.buffer_length ? whole : clip(whole).replace(/ $/, '');

/** Text followed by the result of `lcon()` or the like. */
export const appendContents = (before: string, contents: Value): string =>
  clip(contents === '' && before.endsWith(' ') ? before.slice(0, -1) : before + contents);

/** Blanks, zero and anything that starts with `#-` are false. */
export function isTrue(value: Value): boolean {
  if (value === 1 || value === 0) return value === 1;
  if (typeof value === 'number') return settings.tiny_booleans ? Math.trunc(value) !== 0 : value !== 0;
  return isTrueText(stripMarkup(value));
}

function isTrueText(bare: string): boolean {
  if (settings.tiny_booleans) return leadingInteger(bare) !== 0;
  if (bare === '' || bare.startsWith('#-')) return false;
  if (bare.charCodeAt(0) > 0x30) return true;
  const number = strictNumber(bare);
  return number === undefined ? /[^ ]/.test(bare) : number !== 0;
}
