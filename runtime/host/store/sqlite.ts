import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { locatePackage } from '../background.ts';
import { InputError } from '../read-text.ts';

/** Where better-sqlite3 is installed. `path` is the store that needs it. */
export function sqliteLibrary(path: string): string {
  const library = locatePackage('better-sqlite3');
  if (library !== undefined) return library;
  throw new InputError(path, null, 'a store needs the package better-sqlite3, which is not installed');
}

export function openSqlite(path: string, options: Sqlite.Options = {}): Sqlite.Database {
  const Database: typeof Sqlite = createRequire(import.meta.url)(sqliteLibrary(path));
  return new Database(path, options);
}

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^(SQLITE_FULL|ENOSPC)/, 'the disk is full'],
  [/^SQLITE_IOERR_(WRITE|SHMSIZE|TRUNCATE)/, 'the disk refuses it: it is full, over a limit or failing'],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|EACCES|EROFS)/, 'permission for it or its folder is denied'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program has locked it'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'it is damaged'],
];

export function causeOf({ code = '', message }: { code?: string; message: string }): string {
  const cause = CAUSES.find(([pattern]) => pattern.test(code));
  return cause ? `${cause[1]} (${code})` : message;
}
