/** A world that is about to be replaced stays, under a name that nothing writes again. */
import { closeSync, constants, copyFileSync, existsSync, linkSync, openSync, readSync, statSync } from 'node:fs';

const BLOCK_BYTES = 1 << 16;

const keptName = (path: string, number: number): string => `${path}.kept-${number}`;

function freeNumber(path: string): number {
  let number = 1;
  while (existsSync(keptName(path, number))) number++;
  return number;
}

/** The name that `keepCopy` would choose now. */
export const nextKeptName = (path: string): string => keptName(path, freeNumber(path));

export function haveSameBytes(a: string, b: string): boolean {
  const [ours, theirs] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (!ours?.isFile() || !theirs?.isFile() || ours.size !== theirs.size) return false;
  const files = [a, b].map((path) => openSync(path, 'r'));
  const blocks = files.map(() => Buffer.alloc(BLOCK_BYTES));
  try {
    for (let at = 0; at < ours.size; at += BLOCK_BYTES) {
      for (const [which, file] of files.entries()) readSync(file, blocks[which], 0, BLOCK_BYTES, at);
      if (!blocks[0].equals(blocks[1])) return false;
    }
    return true;
  } finally {
    for (const file of files) closeSync(file);
  }
}

/** Gives the copy's name. Replace the file only by renaming another over it: the copy may be a hard link. */
export function keepCopy(path: string): string {
  const number = freeNumber(path);
  const [latest, kept] = [keptName(path, number - 1), keptName(path, number)];
  const [ours, theirs] = [path, latest].map((each) => statSync(each, { bigint: true, throwIfNoEntry: false }));
  // A replacement that failed has kept it already.
  if (ours?.ino === theirs?.ino && ours?.nlink !== 1n) return latest;
  try {
    linkSync(path, kept);
  } catch {
    copyFileSync(path, kept, constants.COPYFILE_EXCL);
  }
  return kept;
}
