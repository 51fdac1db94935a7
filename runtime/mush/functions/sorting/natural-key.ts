import { Errors } from '../../values/errors.ts';
import type { MushObject } from '../../world/object.ts';

const MOST_DIGITS = 20;

const isDigitAt = (text: string, at: number): boolean => at < text.length && (text.charCodeAt(at) ^ 0x30) <= 9;

function endOfDigits(text: string, from: number): number {
  while (isDigitAt(text, from)) from++;
  return from;
}

/** What text sorts by when its numbers count by their size, and its dbrefs by their objects' names. */
export function naturalKey(text: string, who: MushObject): string {
  let key = '';
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    if (!isDigitAt(text, at)) continue;
    let end = endOfDigits(text, at);
    if (at > 0 && text[at - 1] === '#') {
      key += text.slice(copied, at - 1) + (who.world.objects[Number(text.slice(at, end))]?.name ?? Errors.notVisible);
    } else {
      key += text.slice(copied, at);
      while (at < end && text[at] === '0') at++;
      // The count of digits goes first, so that a longer number is a larger one.
      key += (end - at < MOST_DIGITS ? String.fromCharCode(0x30, end - at) : '') + text.slice(at, end);
      if (end < text.length && text[end] === '.') {
        at = end + 1;
        end = endOfDigits(text, at);
        if (end > at) key += text.slice(at, end).padEnd(MOST_DIGITS, '0');
      }
    }
    copied = at = end;
  }
  return copied === 0 ? text : key + text.slice(copied);
}
