/**
 * A game's text at its boundaries. Without `--unicode` its characters are Latin-1. A line that has any other is kept
 * whole as the bytes of its UTF-8, as it is when a client sends it unannounced, and `readable` undoes that.
 */
import { closeSync, openSync, readSync } from 'node:fs';
import { readText } from '../../host/read-text.ts';
import { namesBeyondLatin1 } from '../../host/text/latin1.ts';
import { sourceText } from '../../host/text/source-text.ts';
import { encodeUtf8, isLatin1 } from '../../host/text/utf8.ts';
import { readable, type TextForm } from '../../host/text/wire.ts';
import { admitted, worldText } from '../../host/text/world-text.ts';

export const textFormOf = (isUnicode: boolean): TextForm => (isUnicode ? 'unicode' : 'latin-1');

/** JavaScript's text as a game's. */
export function toGameText(text: string): string {
  if (worldText.isUnicode) return admitted(text);
  return isLatin1(text) ? text : text.replace(/[^\n]+/g, (line) => (isLatin1(line) ? line : encodeUtf8(line)));
}

/** A game's text as JavaScript's. */
export const fromGameText = (text: string): string => readable(text, textFormOf(worldText.isUnicode));

/** Text that a format has spelled, with a question mark for each of the `controls` and for what the game cannot hold. */
export function printable(text: string, controls: RegExp): string {
  const safe = text.replace(controls, '?');
  return worldText.isUnicode ? admitted(safe) : safe.replace(/[^\0-\xff]/gu, '?');
}

/** What to tell the operator about text that `toGameText` keeps as bytes, if it does. */
export function noticeOfBytes(text: string): string | undefined {
  if (worldText.isUnicode || isLatin1(text)) return undefined;
  const remedy = 'softcode counts and changes those one by one unless the game has --unicode';
  return `Latin-1 lacks ${namesBeyondLatin1(text)}, so the line is kept as the bytes of its UTF-8; ${remedy}`;
}

/** The text of a file that people edit. */
export const readGameText = (path: string): string => toGameText(sourceText(readText(path), path));

/** The first bytes of a file, as they are on disk. */
export function headOf(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  const file = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

const UNICODE_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/;

/** A database's text is bytes and stays so, unless an editor has saved it as Unicode and marked it as that. */
export function readDatabaseFile(path: string): Buffer {
  const isMarked = (): boolean => UNICODE_MARK.test(headOf(path, 4).toString('latin1'));
  const bytes = readText(path);
  return !worldText.isUnicode && isMarked() ? Buffer.from(toGameText(sourceText(bytes, path)), 'latin1') : bytes;
}
