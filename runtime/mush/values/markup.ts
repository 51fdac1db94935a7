import { characterFrom, countCharacters, offsetOf, pairs } from '../../host/text/code-points.ts';
import { upperText } from '../../host/text/letter-case.ts';
import { worldText } from '../../host/text/world-text.ts';

/**
 * Colour and HTML travel inside text, as PennMUSH stores them: `\x02cr\x03red\x02c/\x03`. A tag's first
 * letter is its kind (`c` colour, `p` HTML), and a `/` after that makes it a closing tag. Tags have no width.
 */
export const TAG_START = '\x02';
export const TAG_END = '\x03';
export const ESCAPE = '\x1b';
export const COLOR_END = '\x02c/\x03';
export const COLOR_END_ALL = '\x02c/a\x03';

const TAGS = /\x02[^\x03]*\x03?|\x1b[^m]*m?/g;

/** Up to this length a loop over the characters beats two calls to `indexOf`. */
const SHORT = 12;

export function hasMarkup(text: string): boolean {
  if (text.length > SHORT) return text.indexOf('\x02') >= 0 || text.indexOf('\x1b') >= 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x02 || code === 0x1b) return true;
  }
  return false;
}

export const stripMarkup = (text: string): string => (hasMarkup(text) ? withoutTags(text) : text);

function withoutTags(text: string): string {
  if (text.includes(ESCAPE)) return text.replace(TAGS, '');
  let bare = '';
  let copied = 0;
  for (let at = text.indexOf(TAG_START); at >= 0; at = text.indexOf(TAG_START, copied)) {
    bare += text.slice(copied, at);
    copied = text.indexOf(TAG_END, at) + 1 || text.length;
  }
  return bare + text.slice(copied);
}

/** Where the next tag or escape sequence starts, or the length of the text. */
export function nextTag(text: string, from: number, hasEscapes: boolean): number {
  const tag = text.indexOf(TAG_START, from);
  const end = tag < 0 ? text.length : tag;
  const sequence = hasEscapes ? text.slice(from, end).indexOf(ESCAPE) : -1;
  return sequence < 0 ? end : from + sequence;
}

/** The index after the tag or escape sequence that starts at `start`. */
export function skipTag(text: string, start: number): number {
  return text.indexOf(text.charCodeAt(start) === 0x02 ? TAG_END : 'm', start) + 1 || text.length;
}

export function visibleLength(text: string): number {
  if (!hasMarkup(text)) return text.length;
  if (text.includes(ESCAPE)) return stripMarkup(text).length;
  let { length } = text;
  for (let at = text.indexOf(TAG_START); at >= 0; ) {
    const end = skipTag(text, at);
    length -= end - at;
    at = text.indexOf(TAG_START, end);
  }
  return length;
}

/** As `visibleLength`, which counts code units, but in characters. */
export const visibleCount = (text: string): number =>
  pairs.seen ? countCharacters(stripMarkup(text)) : visibleLength(text);

/** The visible position, in code units, that follows that many characters. */
export const visibleOffset = (text: string, count: number): number =>
  pairs.seen ? offsetOf(stripMarkup(text), count) : count;

/** Wraps text in a colour. `codes` must be in their normal form. */
export const colored = (codes: string, text: string): string => `${TAG_START}c${codes}${TAG_END}${text}${COLOR_END}`;

/** Puts the first visible character in capitals. */
export function capitalize(text: string): string {
  let at = 0;
  while (text[at] === TAG_START || text[at] === ESCAPE) at = skipTag(text, at);
  const code = text.charCodeAt(at);
  if (code > 0x7f && worldText.isUnicode) {
    const first = characterFrom(text, at);
    return text.slice(0, at) + upperText(first) + text.slice(at + first.length);
  }
  const isLower = (code >= 0x61 && code <= 0x7a) || (code >= 0xe0 && code <= 0xfe && code !== 0xf7);
  return isLower ? text.slice(0, at) + String.fromCharCode(code - 0x20) + text.slice(at + 1) : text;
}
