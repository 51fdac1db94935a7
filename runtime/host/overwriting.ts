/** What no command writes over. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { InputError } from './read-text.ts';
import { isReserved } from './reservation.ts';
import { isStorePart, storeLanguageOf } from './store/format.ts';

const HEAD_BYTES = 4096;
/** A textdump, a flatfile or a chat file, a mail file, and the two kinds of source file that `export` writes. */
const DATABASE_START = /^(\*\* LambdaMOO Database|\+V-?\d|\+\d+\r?\n\d)/;
const SOURCE_NAME = /\.(moo|mush)(\.gz)?$/i;

function startOf(path: string): string {
  const head = Buffer.alloc(HEAD_BYTES);
  const file = openSync(path, 'r');
  try {
    const bytes = head.subarray(0, readSync(file, head));
    const unpacked = bytes[0] === 0x1f ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;
    // Without these, text in UTF-16 or with a byte order mark reads as any other.
    return unpacked.toString('latin1', 0, 128).replace(/[\0\xef\xbb\xbf\xfe\xff]/g, '');
  } finally {
    closeSync(file);
  }
}

/** Whether it is a textdump, a flatfile, or a MUSH's mail or channels. */
export function isDatabase(path: string): boolean {
  try {
    return statSync(path).isFile() && DATABASE_START.test(startOf(path));
  } catch {
    // Whoever opens it says what is wrong with it.
    return false;
  }
}

/** Why `path` must not be replaced, if it belongs to a store. */
export function storeRefusal(path: string): string | undefined {
  if (storeLanguageOf(path)) return 'this is a store';
  return isStorePart(path) ? "this is one of a store's files" : undefined;
}

/** For a file that is to hold a world. `writer` is what would replace it. */
export async function checkReplaceable(path: string, writer: string): Promise<void> {
  const refusal = storeRefusal(path) ?? ((await isReserved(path)) ? 'a running server saves to this file' : undefined);
  if (refusal) throw new InputError(path, null, `${refusal}, and ${writer} would destroy it; choose another name`);
}

/** For a file that is to hold something other than a world, such as a log. */
export async function checkHoldsNoWorld(path: string, writer: string): Promise<void> {
  await checkReplaceable(path, writer);
  const isSource = SOURCE_NAME.test(path) && Boolean(statSync(path, { throwIfNoEntry: false })?.size);
  if (isSource || isDatabase(path))
    throw new InputError(path, null, `this holds a world, and ${writer} would destroy it; choose another name`);
}
