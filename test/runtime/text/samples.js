import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Polish, Japanese and emoji. The last byte of `だ` in UTF-8 is that of a no-break space in Latin-1. */
export const TEXT = 'Zażółć gęślą 👩‍🚀🎉 日本語だ';
export const LENGTH = [...TEXT].length;

/** Text as the bytes of its UTF-8, which is how the tests' clients send and receive. */
export const utf8 = (text) => Buffer.from(text).toString('latin1');

/** The path of the file in a tree that has the text. */
export function fileWith(tree, text) {
  const paths = readdirSync(tree, { recursive: true }).map((name) => join(tree, name));
  return paths.find((path) => /\.(moo|mush)$/.test(path) && readFileSync(path, 'utf8').includes(text));
}
