/** Searches that stay linear. V8's own can take the product of the two lengths. */

import { hasPairs } from '../../host/text/code-points.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import { replaceEach } from './text-builder.ts';

export function couldBeSlow(text: string, part: string): boolean {
  return part.length > 16 && text.length * part.length > 2 ** 22;
}

/** Knuth, Morris and Pratt's method. */
function linearIndex(text: string, part: string, start: number): number {
  const fallbacks = new Int32Array(part.length + 1);
  const advance = (matched: number, code: number): number => {
    let kept = matched;
    while (kept > 0 && part.charCodeAt(kept) !== code) kept = fallbacks[kept];
    return part.charCodeAt(kept) === code ? kept + 1 : 0;
  };
  for (let i = 1; i < part.length; i++) fallbacks[i + 1] = advance(fallbacks[i], part.charCodeAt(i));
  for (let i = start, matched = 0; i < text.length; i++) {
    matched = advance(matched, text.charCodeAt(i));
    if (matched === part.length) return i + 1 - matched;
  }
  return -1;
}

function reverseUnits(text: string): string {
  if (isLatin1(text)) return Buffer.from(text, 'latin1').reverse().toString('latin1');
  return Buffer.from(text, 'utf16le').reverse().swap16().toString('utf16le');
}

export function reverseCharacters(text: string): string {
  const reversed = reverseUnits(text);
  return hasPairs(text) ? replaceEach(reversed, /[\udc00-\udfff][\ud800-\udbff]/g, reverseUnits) : reversed;
}

/** As `indexOf`. */
export function indexExact(text: string, part: string, start: number): number {
  return couldBeSlow(text, part) ? linearIndex(text, part, start) : text.indexOf(part, start);
}

/** As `lastIndexOf`. */
export function lastIndexExact(text: string, part: string, start: number): number {
  if (!couldBeSlow(text, part)) return text.lastIndexOf(part, start);
  const last = text.length - part.length;
  const found = linearIndex(reverseUnits(text), reverseUnits(part), Math.max(last - start, 0));
  return found < 0 ? -1 : last - found;
}
