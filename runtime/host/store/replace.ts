/** Puts a whole new file in a store's place. Only the holder of its claim may. */
import { chmodSync, existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { keepCopy } from '../kept-copies.ts';
import { syncPath } from '../write-atomically.ts';
import { APPLICATION_IDS, type Language, type Row, STORE_FORMAT } from './format.ts';
import { openSqlite } from './sqlite.ts';
import { tablesOf } from './tables.ts';

function* changesIn(rows: Iterable<Row | undefined>): Generator<[string, number, Uint8Array | null]> {
  for (const row of rows) if (row) yield [row.table, row.id, row.data];
}

/** Makes a store where there is no file. Gives the id of its stamp. */
export function fillStore(
  path: string,
  language: Language,
  names: readonly string[],
  rows: Iterable<Row | undefined>,
): string {
  const database = openSqlite(path);
  try {
    database.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA page_size = 4096; BEGIN;
      PRAGMA application_id = ${APPLICATION_IDS[language]}; PRAGMA user_version = ${STORE_FORMAT}`);
    const tables = tablesOf(createRequire(import.meta.url), database);
    tables.create(names);
    const stamp = tables.write(changesIn(rows));
    database.exec('COMMIT');
    return stamp;
  } finally {
    database.close();
  }
}

/** Moves a log that must not be applied out of SQLite's way, and gives its new name. */
export function setLogAside(realPath: string): string {
  const kept = keepCopy(`${realPath}-wal`);
  for (const suffix of ['-wal', '-shm']) rmSync(realPath + suffix, { force: true });
  return kept;
}

/**
 * `make` writes the new file under the name that it is given, so a store that exists is always complete. With
 * `keepsOld`, the old file and its log stay as a store of another name, which is returned.
 */
export function replaceStore(realPath: string, make: (path: string) => void, keepsOld: boolean): string | undefined {
  const temporary = `${realPath}-new`;
  const old = statSync(realPath, { throwIfNoEntry: false });
  try {
    rmSync(temporary, { force: true });
    make(temporary);
    if (old) chmodSync(temporary, old.mode & 0o777);
    syncPath(temporary);
    const kept = keepsOld && old?.size ? keepCopy(realPath) : undefined;
    // The new file expects no log, so after a crash from here on the old one is known for another file's.
    renameSync(temporary, realPath);
    for (const suffix of ['-wal', '-journal']) {
      if (kept !== undefined && existsSync(realPath + suffix)) renameSync(realPath + suffix, kept + suffix);
    }
    for (const suffix of ['-wal', '-shm', '-journal']) rmSync(realPath + suffix, { force: true });
    syncPath(dirname(realPath));
    return kept;
  } finally {
    rmSync(temporary, { force: true });
  }
}
