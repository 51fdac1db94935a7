import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { readText } from '../../host/read-text.ts';

const fromUtf8 = (bytes: Buffer): string =>
  bytes.toString('utf8').replace(/[^\0-\xff]+/g, (run) => Buffer.from(run).toString('latin1'));

/**
 * The text of a file that people edit, for a game whose characters are Latin-1. A line that is valid UTF-8 is taken to
 * be that; a character that Latin-1 lacks stays as its bytes, as it would if it were pasted into the game.
 */
export function toLatin1(bytes: Buffer): string {
  if (isUtf8(bytes)) return fromUtf8(bytes);
  return bytes.toString('latin1').replace(/[^\n]+/g, (line) => {
    const own = Buffer.from(line, 'latin1');
    return isUtf8(own) ? fromUtf8(own) : line;
  });
}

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
  const text = readText(path);
  return UNICODE_MARK.test(headOf(path, 4).toString('latin1')) ? Buffer.from(toLatin1(text), 'latin1') : text;
}
