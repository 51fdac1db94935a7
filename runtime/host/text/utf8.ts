/** Conversions between text and bytes. Bytes are held in a string, one to a code unit, as Node's `latin1` has them. */
import { isUtf8 } from 'node:buffer';
import { notePairs } from './code-points.ts';

const BEYOND_ASCII = /[^\0-\x7f]/;
const BEYOND_LATIN1 = /[^\0-\xff]/;

export const isAscii = (text: string): boolean => !BEYOND_ASCII.test(text);

/** Up to this length a loop is quicker than a pattern. */
const SHORT = 8;

/** V8 answers at once for a long string that it keeps in single bytes. */
export function isLatin1(text: string): boolean {
  if (text.length > SHORT) return !BEYOND_LATIN1.test(text);
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0xff) return false;
  return true;
}

export function encodeUtf8(text: string): string {
  return isAscii(text) ? text : Buffer.from(text, 'utf8').toString('latin1');
}

/** Null when the bytes are not UTF-8. */
export function decodeUtf8(bytes: string): string | null {
  if (isAscii(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isLatin1(bytes) && isUtf8(buffer) ? notePairs(buffer.toString('utf8')) : null;
}

/** What Windows-1252 has from 0x80 on, where Latin-1 has controls. Node 20's `TextDecoder` gets these wrong. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function decodeWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_EXTRAS[byte.charCodeAt(0) - 0x80]);
}

/**
 * Latin-1 that happens to be UTF-8 too: a capital or `ß` before one mark of punctuation, as in `«CAFÉ»`, or a
 * small letter before the no-break space and the guillemet of French.
 */
const LIKELY_LATIN1 = /^(?:[\xc6-\xdf][\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xb4\xbb]|[\xe0-\xef]\xa0\xbb)$/;

/** Decodes the stretches of UTF-8 among other bytes, and gives the rest to `decodeOther`. */
export function decodeMixed(bytes: string, decodeOther = decodeWindows1252): string {
  return bytes.replace(
    /[\x80-\xff]+/g,
    (run) => (LIKELY_LATIN1.test(run) ? null : decodeUtf8(run)) ?? decodeOther(run),
  );
}

/** Bytes whose encoding nobody has named: UTF-8 where they are that, and otherwise Windows-1252. */
export function decodeBytes(bytes: string): string {
  return decodeUtf8(bytes) ?? decodeMixed(bytes);
}
