/** The files of source that people edit. Unlike a database's strings, their lines are always meant as text. */
import { isUtf8 } from 'node:buffer';
import { notePairs } from './code-points.ts';
import { convertedText } from './conversion.ts';

/** A file that is not UTF-8 is judged line by line, since lines get pasted in from anywhere. */
export function sourceText(bytes: Buffer, path: string): string {
  if (isUtf8(bytes)) return notePairs(bytes.toString('utf8'));
  const lines = bytes.toString('latin1').split('\n');
  return lines.map((line, index) => convertedText(line, () => `${path}:${index + 1}`)).join('\n');
}
