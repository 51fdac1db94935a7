import { decodeBytes, isLatin1 } from './text/utf8.ts';

/** A line for a log is a world's bytes, or text such as a path. Bytes that are not UTF-8 are taken for Windows-1252. */
export function logText(line: string): string {
  return isLatin1(line) ? decodeBytes(line) : line;
}
