/** The text of a mush.cnf: reading its lines, and changing one. */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, readText } from '../../../host/read-text.ts';
import { encodeUtf8, isLatin1 } from '../../../host/text/utf8.ts';
import { writeAtomically } from '../../../host/write-atomically.ts';
import { fromGameText, readGameText } from '../../values/encoding.ts';

export interface Line {
  readonly file: string;
  readonly number: number;
  /** In lower case. */
  readonly keyword: string;
  readonly value: string;
}

const DEEPEST_INCLUDE = 10;
/** A `#` starts a comment unless it is a dbref. */
const COMMENT = /^\s*#.*|\s*#(?!-?\d).*/s;

/** Whether a line with this value would be read back as it is, and as one line. */
export const survivesWriting = (value: string): boolean => !/[\0-\x08\n-\x1f]|#(?!-?\d)/.test(value);

export function parseLines(text: string, file: string): Line[] {
  return text.split('\n').flatMap((line, index) => {
    const [, word, value] = /^\s*(\S+)\s*(.*?)\s*$/.exec(line.replace(COMMENT, '')) ?? [];
    return word ? [{ file, number: index + 1, keyword: word.toLowerCase(), value }] : [];
  });
}

/** The lines of a file and of those that it includes, which are found from `folder`. */
export function readLines(file: string, folder: string, depth = 0): Line[] {
  return parseLines(readGameText(file), file).flatMap((line) => {
    if (line.keyword !== 'include') return line;
    if (depth >= DEEPEST_INCLUDE)
      throw new InputError(file, line.number, 'files are included within each other too deeply');
    return readLines(resolve(folder, line.value), folder, depth + 1);
  });
}

/** Replaces line `number` of a file, keeping its comment, or without a number adds a line at the end. */
export function writeLine(file: string, text: string, number?: number): void {
  const bytes = readText(file);
  const lines = bytes.toString('latin1').replace(/\n$/, '').split('\n');
  const encoded = isUtf8(bytes) || !isLatin1(text) ? encodeUtf8(fromGameText(text)) : text;
  if (number === undefined) lines.push(encoded);
  else lines[number - 1] = encoded + (COMMENT.exec(lines[number - 1])?.[0] ?? '');
  const ending = /\r\0?\n/.test(readFileSync(file, 'latin1')) ? '\r\n' : '\n';
  writeAtomically(file, (write) => write(Buffer.from(lines.join(ending) + ending, 'latin1')));
}
