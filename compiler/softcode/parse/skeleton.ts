/**
 * Softcode builds much of itself as text: `#lambda`s, `s()`, the bodies of `@dolist`. Those texts differ in their
 * words but seldom in their punctuation and function names, so one piece of JavaScript can serve many of them.
 */
import { MOST_PARAMETERS, parameterHole } from '../holes.ts';

export interface Skeleton {
  /** The source with a hole in place of each run of words that the parser would only copy. */
  readonly source: string;
  /** What fills the holes. */
  readonly texts: string[];
}

const SPACE = 0x20;
const PERCENT = 0x25;

const characterSet = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, code) => Number(characters.includes(String.fromCharCode(code))));

const PUNCTUATION = characterSet('%{}[]()\\,>$#@ \x02\x03');
/** The next character is read as part of these. */
const TAKES_NEXT = characterSet('%\\$');
const TAKES_OPERAND = characterSet('qvwxiQVWXI');
/** An escape sequence ends at a letter, and an escaped space is trimmed only after a plain one. */
const UNSUITABLE = /[\x1b\ue000-\uefff]|[%\\] /;

const isWordAt = (source: string, at: number): boolean =>
  at < source.length && (source.charCodeAt(at) > 0xff || PUNCTUATION[source.charCodeAt(at)] === 0);

function startsRunAt(source: string, at: number): boolean {
  if (!isWordAt(source, at)) return false;
  if (at === 0) return true;
  const before = source.charCodeAt(at - 1);
  // A run cannot start at the second half of a surrogate pair.
  if (before > 0xff) return (before & 0xfc00) !== 0xd800;
  return TAKES_NEXT[before] === 0 && !(at > 1 && TAKES_OPERAND[before] === 1 && source.charCodeAt(at - 2) === PERCENT);
}

export function skeletonOf(source: string): Skeleton | undefined {
  if (UNSUITABLE.test(source)) return undefined;
  const texts: string[] = [];
  let skeleton = '';
  let copied = 0;
  for (let at = 0; at < source.length && texts.length < MOST_PARAMETERS; at++) {
    if (!startsRunAt(source, at)) continue;
    const start = at;
    let lastSpace = start;
    for (; at < source.length; at++) {
      if (isWordAt(source, at)) continue;
      if (source.charCodeAt(at) !== SPACE || !isWordAt(source, at + 1)) break;
      lastSpace = at;
    }
    // The word before a parenthesis may name a function.
    const end = source[at] === '(' ? lastSpace : at;
    if (end === start) continue;
    skeleton += source.slice(copied, start) + parameterHole(texts.push(source.slice(start, end)) - 1);
    copied = end;
  }
  return { source: skeleton + source.slice(copied), texts };
}
