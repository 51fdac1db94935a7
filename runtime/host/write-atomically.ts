import { closeSync, fchmodSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { storeRefusal } from './overwriting.ts';
import { realTarget } from './real-target.ts';

/** Is given a function that takes the file's bytes, chunk by chunk. */
export type Producer = (write: (chunk: Uint8Array) => void) => void;

/** Its message names the file and the cause. */
export class WriteError extends Error {}

const WRITE_FAILURES = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the file would be larger than is allowed'],
  ['ENOENT', 'its folder does not exist'],
  ['EACCES', 'permission is denied'],
  ['EROFS', 'the file system is read-only'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'this path uses a file as if it were a folder'],
  ['EMFILE', 'too many files are open; raise the limit with ulimit -n'],
  ['ENFILE', 'too many files are open on this system'],
]);

/** Anything but a refusal by the system is given back as it is. */
export function asWriteError(path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  return new WriteError(`cannot write ${path}: ${WRITE_FAILURES.get(code) ?? message}`, { cause: error });
}

export function checkNotStore(path: string): void {
  const refusal = storeRefusal(path);
  if (refusal) throw new WriteError(`cannot write ${path}: ${refusal}`);
}

/**
 * Writes a temporary file beside `path`, syncs it and renames it, so that `path` is always whole: either as it was or
 * as it should be. A symbolic link is followed, and the old file's permissions are kept. Throws a `WriteError`.
 */
export function writeAtomically(path: string, produce: Producer): void {
  checkNotStore(path);
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old === undefined) replace(realTarget(path), undefined, produce);
    else if (old.isFile()) replace(realTarget(path), old.mode & 0o777, produce);
    // A device or a pipe cannot be replaced, and holds nothing to lose.
    else withFile(path, 'w', (file) => fill(file, produce));
  } catch (error) {
    throw asWriteError(path, error);
  }
}

function replace(path: string, mode: number | undefined, produce: Producer): void {
  const temporary = `${path}.#${process.pid}#`;
  try {
    rmSync(temporary, { force: true });
    withFile(temporary, 'wx', (file) => {
      if (mode !== undefined) fchmodSync(file, mode);
      fill(file, produce);
      fsyncSync(file);
    });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
  syncPath(dirname(path));
}

/** Waits until a file or a folder is on the disk. */
export function syncPath(path: string): void {
  try {
    withFile(path, 'r', fsyncSync);
  } catch (error) {
    // Not every system can sync a folder; the files in it are safe.
    if (!statSync(path).isDirectory()) throw error;
  }
}

function withFile(path: string, flags: string, use: (file: number) => void): void {
  const file = openSync(path, flags);
  try {
    use(file);
  } finally {
    closeSync(file);
  }
}

function fill(file: number, produce: Producer): void {
  produce((chunk) => {
    for (let done = 0; done < chunk.length; ) done += writeSync(file, chunk, done);
  });
}
