/**
 * What a world's strings are. With `--unicode` they are JavaScript's own text. Without it, each code unit is a byte:
 * UTF-8 as a rule in a MOO, and Latin-1 in a MUSH.
 */
import { notePairs } from './code-points.ts';
import { decodeBytes, encodeUtf8 } from './utf8.ts';

class WorldText {
  /** The setting of the world that is being loaded or run, kept here so that operations on values need no context. */
  isUnicode = false;
}

export const worldText = new WorldText();

/** Called wherever control passes to a world: as it is made, at each turn of its scheduler, and by the library. */
export function useUnicode(isUnicode: boolean): void {
  // V8 takes a field for a constant until it is first stored to.
  if (worldText.isUnicode !== isUnicode) worldText.isUnicode = isUnicode;
}

/** Runs `action` with a setting, and then puts back the one before. */
export function withUnicode<Result>(isUnicode: boolean, action: () => Result): Result {
  const before = worldText.isUnicode;
  useUnicode(isUnicode);
  try {
    return action();
  } finally {
    useUnicode(before);
  }
}

/** How Node is to write a world's string as bytes. */
export const worldEncoding = (isUnicode = worldText.isUnicode): 'utf8' | 'latin1' => (isUnicode ? 'utf8' : 'latin1');

/** The bytes that a world's string stands for in a file, a hash or a binary string. */
export const bytesOf = (text: string, isUnicode = worldText.isUnicode): string => (isUnicode ? encodeUtf8(text) : text);

/** The inverse of `bytesOf`. What is not UTF-8 is read as Windows-1252. */
export const textOf = (bytes: string, isUnicode = worldText.isUnicode): string =>
  isUnicode ? decodeBytes(bytes) : bytes;

/** Text from outside, such as a program's or a driver's, as a string of a Unicode world. */
export const admitted = (text: string): string => notePairs(text.replace(/\p{Surrogate}/gu, '\ufffd'));
