/** Converts between a connection's character set and a world's text. Telnet's own bytes are none of its business. */
import { approximateInAscii, approximateInLatin1, namesBeyondLatin1 } from './latin1.ts';
import { decodeBytes, decodeUtf8, decodeWindows1252, encodeUtf8, isAscii, isLatin1 } from './utf8.ts';

/** What a client has agreed to; `undefined` stands for one that has not said. */
export type Charset = 'utf-8' | 'latin-1' | 'ascii';

/** What a world's strings hold: a MOO's bytes, a MUSH's Latin-1, or the text of either with `--unicode`. */
export type TextForm = 'bytes' | 'latin-1' | 'unicode';

/** C1 controls, which a terminal may obey; marks that reorder the text after them; and spaces without width. */
const NEVER_TYPED = /[\x80-\x9f\u202a-\u202e\u2066-\u206f\u200b\u2060-\u2064\ufeff\ufff9-\ufffb]/g;

/**
 * Emoji and several scripts need joiners and selectors, but next to Latin letters they only make one name look like
 * another. A keycap is a digit, a selector and U+20E3.
 */
const NEEDLESS_INVISIBLES =
  /(?<=^|[\0-\x7f\p{sc=Latin}])(?!\ufe0f\u20e3)\p{Default_Ignorable_Code_Point}+|[\xad\u115f\u1160\u3164\uffa0]/gu;

/** A typed line without the characters that could mislead its readers or their terminals. */
export const withoutInvisibles = (text: string): string =>
  text.replace(NEVER_TYPED, '').replace(NEEDLESS_INVISIBLES, '');

const UTF8_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

const withoutStrayInvisibles = (bytes: string): string =>
  bytes.replace(UTF8_OR_BYTE, (found) => (withoutInvisibles(decodeUtf8(found) ?? found) === '' ? '' : found));

/** Bytes that are not UTF-8 stay as they are, but for the controls among them. */
function withoutInvisibleBytes(bytes: string): string {
  const text = decodeUtf8(bytes);
  if (text !== null) return encodeUtf8(withoutInvisibles(text));
  const kept = withoutStrayInvisibles(bytes);
  // Dropping a character can bring together the bytes of another, but only in a line that was made to do so.
  return withoutStrayInvisibles(kept) === kept ? kept : asciiOnly(kept);
}

/** All that ToastStunt keeps of a typed line. */
export const asciiOnly = (bytes: string): string => bytes.replace(/[^\t -~]+/g, '');

/**
 * A line that a client has typed, as a world's text. `onLoss` is given a sentence for the player when the world
 * cannot hold what was typed.
 */
export function fromClient(
  bytes: string,
  charset: Charset | undefined,
  form: TextForm,
  onLoss?: (notice: string) => void,
): string {
  if (isAscii(bytes)) return bytes;
  if (charset !== 'utf-8' && form === 'latin-1') return bytes;
  if (charset !== 'latin-1' && form === 'bytes') return withoutInvisibleBytes(bytes);
  const text = withoutInvisibles(charset === 'latin-1' ? decodeWindows1252(bytes) : decodeBytes(bytes));
  if (form === 'bytes') return encodeUtf8(text);
  if (form === 'unicode' || isLatin1(text)) return text;
  const composed = text.normalize('NFC');
  if (!isLatin1(composed)) {
    onLoss?.(`GAME: This game holds only Latin-1, so ${namesBeyondLatin1(composed)} in your line had to be replaced.`);
  }
  return approximateInLatin1(composed);
}

/** A world's string as JavaScript's text. A MUSH has UTF-8 among its Latin-1 wherever a client sent that unannounced. */
export function readable(text: string, form: TextForm): string {
  return form === 'unicode' ? text : decodeBytes(text);
}

/** A world's text as the bytes for a client. Without `--unicode`, one that has named no character set gets it as it is. */
export function toClient(text: string, charset: Charset | undefined, form: TextForm): string {
  if ((charset === undefined && form !== 'unicode') || isAscii(text)) return text;
  const unicode = readable(text, form);
  if (charset === 'latin-1') return approximateInLatin1(unicode);
  return charset === 'ascii' ? approximateInAscii(unicode) : encodeUtf8(unicode);
}
