/** Keeps the paths that MOOcode gives inside a folder. Paths are bytes here. */
import { lstatSync, realpathSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { encodeUtf8 } from '../../../host/text/utf8.ts';
import { bytesOf } from '../../../host/text/world-text.ts';

const asPath = (bytes: string): Buffer => Buffer.from(bytes, 'latin1');

/** Where the path leads, or the nearest folder above it that exists. Null for a link that leads nowhere. */
function destination(path: string): string | null {
  for (let candidate = path; ; candidate = dirname(candidate)) {
    try {
      lstatSync(asPath(candidate));
    } catch {
      if (candidate === dirname(candidate)) return null;
      continue;
    }
    try {
      return realpathSync.native(asPath(candidate), 'latin1');
    } catch {
      return null;
    }
  }
}

const LONGEST_PATH = 4096;

/**
 * The path of `name` under `folder`. Null when the name has a part that starts with a dot after a slash, starts with
 * two dots, or leaves the folder by a symbolic link. Unless `followsLast`, the last part may itself be such a link.
 */
export function confine(folder: string, name: string, followsLast = true): Buffer | null {
  if (name.startsWith('..') || name.includes('/.') || name.includes('\0') || name.length > LONGEST_PATH) return null;
  if (sep !== '/' && /[\\:]/.test(name)) return null;
  const root = encodeUtf8(resolve(folder));
  const path = `${root}/${bytesOf(name)}`;
  const plain = resolve(path);
  const isFollowed = followsLast || plain === root || name.endsWith('/');
  const [inside, reached] = [destination(root), destination(isFollowed ? plain : dirname(plain))];
  if (inside === null || reached === null) return null;
  return `${reached}${sep}`.startsWith(inside.endsWith(sep) ? inside : inside + sep) ? asPath(path) : null;
}
