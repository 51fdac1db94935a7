/** Opens SQLite for a store, and says in an operator's words why something failed. */
import { closeSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { InputError } from '../read-text.ts';
import type { SqliteDatabase, SqliteOptions } from '../sqlite/driver.ts';
import { findSqlite, SQLITE_NEEDS } from '../sqlite/library.ts';

/** `store` is the name for a message. */
export function openSqlite(path: string, options: SqliteOptions = {}, store = path): SqliteDatabase {
  const open = findSqlite();
  if (open !== undefined) return open(path, options);
  // A package cannot be loaded without a descriptor either.
  closeSync(openSync(devNull, 'r'));
  throw new InputError(store, null, `a store needs ${SQLITE_NEEDS}`);
}

export interface Failure {
  readonly code?: string;
  readonly message: string;
}

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^(SQLITE_FULL|ENOSPC)/, 'the disk is full'],
  [/^SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE)/, 'the disk refuses it: it is full, over a limit or failing'],
  [/^E[MN]FILE/, 'too many files are open; raise the limit with ulimit -n'],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|EACCES|EROFS)/, 'permission for it or its folder is denied'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program has locked it'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'it is damaged'],
];

/**
 * SQLite does not say why it could not open a file, so this looks whether descriptors are scarce. SQLite has by then
 * closed those that it did get. It travels as source.
 */
export function explained({ code, message }: Failure, load: NodeJS.Require): Failure {
  const DESCRIPTORS_FOR_A_STORE = 5;
  if (!/^(SQLITE_(CANTOPEN|READONLY|IOERR)|ERR_WORKER_INIT_FAILED)/.test(code ?? '')) return { code, message };
  const fs: typeof import('node:fs') = load('node:fs');
  const files: number[] = [];
  try {
    while (files.length < DESCRIPTORS_FOR_A_STORE) files.push(fs.openSync(load('node:os').devNull, 'r'));
    return { code, message };
  } catch (error) {
    const found = (error as NodeJS.ErrnoException).code ?? '';
    return { code: /^E[MN]FILE$/.test(found) ? found : code, message };
  } finally {
    for (const file of files) fs.closeSync(file);
  }
}

export function causeOf(failure: Failure): string {
  const { code = '', message } = explained(failure, createRequire(import.meta.url));
  const cause = CAUSES.find(([pattern]) => pattern.test(code));
  return cause ? `${cause[1]} (${code})` : message;
}

/** Turns what the system or SQLite throws at `work` into an `InputError`. */
export function whileWriting<Result>(store: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if ((error as Failure).code === undefined) throw error;
    throw new InputError(store, null, `the store cannot be written: ${causeOf(error as Failure)}`);
  }
}
