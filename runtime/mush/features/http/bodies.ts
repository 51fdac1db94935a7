/** A body's bytes and a game's text. */
import { truncated } from '../../../host/text/code-points.ts';
import { approximateInLatin1 } from '../../../host/text/latin1.ts';
import { decodeBytes, encodeUtf8 } from '../../../host/text/utf8.ts';
import { bytesOf, textOf, worldText } from '../../../host/text/world-text.ts';

/** The most bytes that a character takes. */
export const LONGEST_CHARACTER = 4;

const isUtf8 = (contentType: string): boolean => /charset="?utf-8/i.test(contentType);

/** Strangers send these bytes, so they lose what the game would take for colour or other markup. */
export function fromBody(bytes: string, contentType: string, longest: number): string {
  const isConverted = isUtf8(contentType) && !worldText.isUnicode;
  const text = isConverted ? approximateInLatin1(decodeBytes(bytes)) : textOf(bytes);
  return truncated(text.replace(/[\0\x02\x03\x1b]/g, ''), longest);
}

export const toBody = (text: string, contentType: string): string =>
  isUtf8(contentType) ? encodeUtf8(text) : bytesOf(text);
