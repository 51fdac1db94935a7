import { isUtf8 } from 'node:buffer';

/**
 * The text of a file that people edit, for a game whose characters are Latin-1. A file that is valid UTF-8 is taken to
 * be that; a character that Latin-1 lacks stays as its bytes, as it would if it were pasted into the game.
 */
export function toLatin1(bytes: Buffer): string {
  if (!isUtf8(bytes)) return bytes.toString('latin1');
  return bytes.toString('utf8').replace(/[^\0-\xff]+/g, (run) => Buffer.from(run).toString('latin1'));
}
