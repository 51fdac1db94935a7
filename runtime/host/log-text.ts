import { isUtf8 } from 'node:buffer';

/** A line for a log is a world's bytes, or text such as a path. Bytes that are not UTF-8 are taken for Latin-1. */
export function logText(line: string): string {
  if (/[\u0100-\uffff]/.test(line)) return line;
  const bytes = Buffer.from(line, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : line;
}
