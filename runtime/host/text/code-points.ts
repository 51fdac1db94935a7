/**
 * Positions by code point. A character beyond U+FFFF, such as an emoji, takes a pair of JavaScript's code units. In
 * any string without one, which includes every string of bytes, a position is simply an offset.
 */

class Pairs {
  /** Whether any text with a pair has entered this process. Until then no string need be searched for one. */
  seen = false;
  /** The two strings that were last found to have none. */
  latestPlain = '';
  earlierPlain = '';
}

export const pairs = new Pairs();

const LEAD = /[\ud800-\udbff]/;

/** Whatever brings text into a world passes it through here. */
export function notePairs(text: string): string {
  if (!pairs.seen && LEAD.test(text)) pairs.seen = true;
  return text;
}

export const isLead = (unit: number): boolean => (unit & 0xfc00) === 0xd800;
export const isTrail = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Up to this length a loop is quicker than a pattern, and nothing is worth remembering. */
const SHORT = 8;
/** Up to this length a pattern is quicker than a look at all that is remembered. */
const MIDDLING = 64;
const NO_PAIRS: readonly number[] = [];

function isPlainUpTo(text: string, end: number): boolean {
  const stop = Math.min(end, text.length);
  for (let offset = 0; offset < stop; offset++) if (isLead(text.charCodeAt(offset))) return false;
  return true;
}

function findPairs(text: string): readonly number[] {
  const found: number[] = [];
  for (let offset = 0; offset < text.length; offset++) {
    if (isLead(text.charCodeAt(offset))) found.push(offset++ - found.length);
  }
  return found;
}

/** Loops index the same few strings again and again, so the pairs of the latest are remembered. */
const REMEMBERED = 8;
const rememberedTexts: string[] = new Array(REMEMBERED).fill('');
const rememberedPairs: (readonly number[])[] = new Array(REMEMBERED).fill(NO_PAIRS);
let newest = 0;

function recallPairs(text: string): readonly number[] {
  for (let age = 0; age < REMEMBERED; age++) {
    const slot = (newest - age) & (REMEMBERED - 1);
    if (rememberedTexts[slot].length !== text.length || rememberedTexts[slot] !== text) continue;
    // An equal copy is compared unit by unit, but the very same string at once.
    rememberedTexts[slot] = text;
    return rememberedPairs[slot];
  }
  newest = (newest + 1) & (REMEMBERED - 1);
  rememberedTexts[newest] = text;
  rememberedPairs[newest] = LEAD.test(text) ? findPairs(text) : NO_PAIRS;
  return rememberedPairs[newest];
}

/** Lets go of the remembered strings, which may be large. */
export function forgetTexts(): void {
  rememberedTexts.fill('');
  rememberedPairs.fill(NO_PAIRS);
  pairs.latestPlain = pairs.earlierPlain = '';
}

function notePlain(text: string): void {
  pairs.earlierPlain = pairs.latestPlain;
  pairs.latestPlain = text;
}

/** The positions of the characters that take two units, in order. */
function pairsIn(text: string): readonly number[] {
  if (text.length <= SHORT) return isPlainUpTo(text, SHORT) ? NO_PAIRS : findPairs(text);
  return isKnownPlain(text) ? NO_PAIRS : searchForPairs(text);
}

function isKnownPlain(text: string): boolean {
  if (text === pairs.latestPlain) pairs.latestPlain = text;
  else if (text === pairs.earlierPlain) notePlain(text);
  else return false;
  return true;
}

function searchForPairs(text: string): readonly number[] {
  const found = text.length <= MIDDLING && !LEAD.test(text) ? NO_PAIRS : recallPairs(text);
  if (found === NO_PAIRS) notePlain(text);
  return found;
}

export function hasPairs(text: string): boolean {
  return pairs.seen && pairsIn(text) !== NO_PAIRS;
}

export function countCharacters(text: string): number {
  return pairs.seen ? text.length - pairsIn(text).length : text.length;
}

/**
 * `a + b`. V8 joins strings without copying them, but a search would copy them after all, so a loop that asks the
 * length of a growing string must not need one.
 */
export function joined(a: string, b: string): string {
  const whole = a + b;
  if (pairs.seen && a === pairs.latestPlain && b.length <= MIDDLING && isPlainUpTo(b, MIDDLING))
    pairs.latestPlain = whole;
  return whole;
}

/** `text.substring(start, end)` by positions, or undefined if the text has fewer than `end` characters. */
export function charactersBetween(text: string, start: number, end: number): string | undefined {
  if (end > text.length) return undefined;
  if (!pairs.seen || (end <= SHORT && isPlainUpTo(text, end))) return text.substring(start, end);
  if (hasPairs(text)) return end > countCharacters(text) ? undefined : sliceCharacters(text, start, end);
  const part = text.substring(start, end);
  // A loop that eats a string from one end goes on with the larger part.
  if (2 * part.length > text.length) notePlain(part);
  return part;
}

/** How many pairs start before `limit`, which is a position if `growth` is 0 and an offset if it is 1. */
function pairsBefore(positions: readonly number[], limit: number, growth: 0 | 1): number {
  let low = 0;
  for (let high = positions.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (positions[middle] + growth * middle < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The offset of the character at a position. Both count from 0. */
export function offsetOf(text: string, position: number): number {
  if (!pairs.seen || (position <= SHORT && isPlainUpTo(text, position))) return position;
  return position + pairsBefore(pairsIn(text), position, 0);
}

/** The inverse of `offsetOf`. */
export function positionAt(text: string, offset: number): number {
  if (!pairs.seen || (offset <= SHORT && isPlainUpTo(text, offset))) return offset;
  return offset - pairsBefore(pairsIn(text), offset, 1);
}

/** `text.slice(start, end)` by positions that are not negative. */
export function sliceCharacters(text: string, start: number, end = text.length): string {
  return hasPairs(text) ? text.slice(offsetOf(text, start), offsetOf(text, end)) : text.slice(start, end);
}

/** The whole character that starts at an offset, or nothing at the end. */
export function characterFrom(text: string, offset: number): string {
  return text.slice(offset, offset + (isLead(text.charCodeAt(offset)) ? 2 : 1));
}

/** The whole character that the unit at an offset belongs to. */
export function characterAround(text: string, offset: number): string {
  if (!pairs.seen) return text[offset];
  return characterFrom(text, isTrail(text.charCodeAt(offset)) ? offset - 1 : offset);
}

/** Undefined beyond the end. */
export function characterAtPosition(text: string, position: number): string | undefined {
  const positions = position < SHORT && isPlainUpTo(text, position + 1) ? NO_PAIRS : pairsIn(text);
  if (positions === NO_PAIRS) return text[position];
  return characterFrom(text, position + pairsBefore(positions, position, 0)) || undefined;
}

/** At most that many units of the text, without cutting a character in two. */
export function truncated(text: string, units: number): string {
  if (text.length < units) return text;
  return text.slice(0, isLead(text.charCodeAt(units - 1)) ? units - 1 : units);
}

/** Whether a code stands for a character. Surrogates only make up others. */
export const isCodePoint = (code: number): boolean => code >= 0 && code <= 0x10ffff && (code & ~0x7ff) !== 0xd800;

export const characterOf = (code: number): string => notePairs(String.fromCodePoint(code));
