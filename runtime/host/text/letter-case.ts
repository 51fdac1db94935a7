/**
 * Letter case beyond ASCII. Each character maps to exactly one of the same length, so positions never shift, and none
 * maps into ASCII or out of it, so the quick paths for ASCII stay right. `ß`, `İ` and `ı` are thus left as they are.
 */

function counterpart(character: string, changed: string): string {
  const fits = changed.length === character.length && changed.charCodeAt(0) > 0x7f;
  return fits ? changed : character;
}

const upperOf = (character: string): string => counterpart(character, character.toUpperCase());
const lowerOf = (character: string): string => counterpart(character, character.toLowerCase());

/** By way of the capital, so that both small sigmas come to the same. */
const foldOf = (character: string): string => lowerOf(upperOf(character));

/** Filled in as characters are met. */
let foldedUnits: Uint16Array | undefined;

/** The code that a character shares with those that differ from it only in case. */
export function foldCode(code: number): number {
  if (code < 0x80) return (code - 65) >>> 0 < 26 ? code | 32 : code;
  if (code > 0xffff) return foldOf(String.fromCodePoint(code)).codePointAt(0) as number;
  foldedUnits ??= new Uint16Array(0x10000);
  foldedUnits[code] ||= foldOf(String.fromCharCode(code)).charCodeAt(0);
  return foldedUnits[code];
}

const CASED = /([A-Za-z]+)|\p{Changes_When_Casemapped}/gu;

export const upperText = (text: string): string =>
  text.replace(CASED, (found, ascii?: string) => ascii?.toUpperCase() ?? upperOf(found));

/** A sigma at the end of a word takes its final form. */
export const lowerText = (text: string): string =>
  text
    .replace(/(?<=\p{Cased})Σ(?!\p{Cased})/gu, 'ς')
    .replace(CASED, (found, ascii?: string) => ascii?.toLowerCase() ?? lowerOf(found));

export const foldText = (text: string): string =>
  text.replace(CASED, (found, ascii?: string) => ascii?.toLowerCase() ?? foldOf(found));

/** The folded code of the character that the unit at an offset belongs to. */
export function foldAt(text: string, offset: number): number {
  const isSecondUnit = (text.charCodeAt(offset) & 0xfc00) === 0xdc00 && offset > 0;
  return foldCode(text.codePointAt(isSecondUnit ? offset - 1 : offset) as number);
}

/** Orders by code point. JavaScript's `<` puts emoji before the last few thousand characters below them. */
export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return (a.codePointAt(at) as number) - (b.codePointAt(at) as number);
  }
  return a.length - b.length;
}
