/**
 * Strings without regard to case, which only ASCII letters have unless the world has `--unicode`. Short ones are
 * compared in place, and long ones folded natively.
 */

import { foldAt, foldText } from '../../host/text/letter-case.ts';
import { decodeBytes, encodeUtf8, isAscii, isLatin1 } from '../../host/text/utf8.ts';
import { admitted, worldText } from '../../host/text/world-text.ts';
import { caselessPattern } from './caseless-patterns.ts';
import { noteWork } from './limits.ts';
import { pace, paceReading } from './pace.ts';
import { couldBeSlow, indexExact, lastIndexExact } from './search.ts';

/** Beyond this, a native call beats a loop over the bytes. */
const SHORT = 20;
const SHORT_SEARCH = 40;
const SHORTEST_FOR_PATTERN = 12;
const FIRST_WINDOW = 256;

function fold(code: number): number {
  return (code - 65) >>> 0 < 26 ? code | 32 : code;
}

/** Keeps the length. `toLowerCase` would not, and would also change the bytes of UTF-8. */
export function foldCase(text: string): string {
  if (text.length > SHORT) return foldLongText(text);
  let hasUpper = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) return foldBeyondAscii(text);
    if (code >= 65 && code <= 90) hasUpper = true;
  }
  return hasUpper ? text.toLowerCase() : text;
}

function foldLongText(text: string): string {
  paceReading(text.length);
  return isAscii(text) ? text.toLowerCase() : foldBeyondAscii(text);
}

function foldBeyondAscii(text: string): string {
  if (worldText.isUnicode) return foldText(text);
  const bytes = Buffer.from(text, 'latin1');
  for (let i = 0; i < bytes.length; i++) bytes[i] = fold(bytes[i]);
  return bytes.toString('latin1');
}

/** Folded well enough to search it for `foldCase(part)`: what becomes of high bytes matters only if that has some. */
export function foldToSearch(text: string, part: string): string {
  for (let i = 0; i < part.length; i++) if (part.charCodeAt(i) > 127) return foldCase(text);
  return worldText.isUnicode && !isLatin1(text) ? foldText(text) : text.toLowerCase();
}

export function equalsCaseless(a: string, b: string): boolean {
  return a.length === b.length && matchesCaselessAt(a, b, 0);
}

/** Whether `part` stands in `text` at `start`, where it must fit. */
export function matchesCaselessAt(text: string, part: string, start: number): boolean {
  paceReading(part.length);
  for (let i = 0; i < part.length; i++) {
    const x = text.charCodeAt(start + i);
    const y = part.charCodeAt(i);
    if (x === y || ((x ^ y) === 32 && ((x | 32) - 97) >>> 0 < 26)) continue;
    if (!worldText.isUnicode || x < 128 || foldAt(text, start + i) !== foldAt(part, i)) return false;
  }
  return true;
}

export function compareCaseless(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  paceReading(a.length + b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y || fold(x) === fold(y)) continue;
    if (!worldText.isUnicode || x < 128 || y < 128) return fold(x) - fold(y);
    if (foldAt(a, i) !== foldAt(b, i)) return foldAt(a, i) - foldAt(b, i);
  }
  return a.length - b.length;
}

/** As `indexOf`: counted from 0, and -1 when absent. */
export function indexCaseless(text: string, part: string, start: number): number {
  if (part.length === 0) return start <= text.length ? start : -1;
  paceReading(text.length + part.length);
  const first = fold(part.charCodeAt(0));
  if (worldText.isUnicode && first > 127) return indexByWindows(text, foldCase(part), start);
  let from = start;
  if (first < 97 || first > 122) {
    // What has no case can be found natively, and is most often absent.
    from = text.indexOf(part[0], start);
    if (from < 0 || part.length === 1) return from;
    if (from + part.length <= text.length && matchesCaselessAt(text, part, from)) return from;
  }
  const last = text.length - part.length;
  const pattern = last - from > SHORTEST_FOR_PATTERN ? caselessPattern(text, part) : null;
  if (pattern !== null) {
    pattern.lastIndex = from;
    return pattern.test(text) ? pattern.lastIndex - part.length : -1;
  }
  noteWork(last - from);
  if (last - from > SHORT_SEARCH || part.length > SHORT) return indexByWindows(text, foldCase(part), from);
  for (let i = from; i <= last; i++) {
    if (fold(text.charCodeAt(i)) === first && matchesCaselessAt(text, part, i)) return i;
  }
  return -1;
}

/** Folds ever larger pieces, so that an early match in a long text stays cheap. */
function indexByWindows(text: string, folded: string, start: number): number {
  for (let from = start, size = FIRST_WINDOW; from + folded.length <= text.length; from += size, size *= 4) {
    const found = indexExact(foldToSearch(text.slice(from, from + size + folded.length), folded), folded, 0);
    if (found >= 0) return from + found;
  }
  return -1;
}

/** As `lastIndexOf`: the match starts at or before `start`. */
export function lastIndexCaseless(text: string, part: string, start: number): number {
  noteWork(start);
  if (couldBeSlow(text, part)) return start < 0 ? -1 : lastIndexExact(foldCase(text), foldCase(part), start);
  const first = part === '' ? -1 : fold(part.charCodeAt(0));
  // Beyond ASCII, the two cases of a letter may differ in any way.
  const isUndecided = first < 0 || first > 127;
  for (let i = Math.min(start, text.length - part.length); i >= 0; i--) {
    if ((isUndecided || fold(text.charCodeAt(i)) === first) && matchesCaselessAt(text, part, i)) return i;
    if (i % FIRST_WINDOW === FIRST_WINDOW - 1) pace(FIRST_WINDOW);
  }
  return -1;
}

/** JavaScript text as a MOO string: the bytes of its UTF-8, or with `--unicode` the text itself. */
export function toByteString(text: string): string {
  return worldText.isUnicode ? admitted(text) : encodeUtf8(text);
}

/** A MOO string as JavaScript text. */
export function fromByteString(bytes: string): string {
  return worldText.isUnicode ? bytes : decodeBytes(bytes);
}
