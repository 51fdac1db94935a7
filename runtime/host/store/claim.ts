import { accessSync, chmodSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../read-text.ts';
import type { Remembered } from '../remembered.ts';
import { syncPath } from '../write-atomically.ts';
import { APPLICATION_IDS, heldStores, type Language, type Row, STORE_FORMAT, storeLanguageOf } from './format.ts';
import { writeSettings } from './settings.ts';
import { causeOf, openSqlite } from './sqlite.ts';

const isEmpty = (path: string): boolean => (statSync(path, { throwIfNoEntry: false })?.size ?? 0) === 0;

function checkKind(path: string, language: Language): void {
  const refuse = (reason: string): never => {
    throw new InputError(path, null, reason);
  };
  if (!existsSync(dirname(path))) refuse('its folder does not exist');
  if (!existsSync(path)) return;
  if (!statSync(path).isFile()) refuse('a store is a file, and this is not');
  const found = isEmpty(path) ? language : storeLanguageOf(path);
  if (found === undefined) refuse('this is not a Stampede store, so it is left alone; name a new file to make one');
  else if (found !== language) refuse(`this store holds a ${found.toUpperCase()}, not a ${language.toUpperCase()}`);
}

/** The sole right to write one store. It is a lock on a file beside it, which ends with the process however that ends. */
export class Claim {
  readonly realPath: string;
  /** Whether there is no store yet. */
  readonly isNew: boolean;
  private readonly lock: Sqlite.Database;
  private settings: Remembered = {};

  constructor(
    readonly path: string,
    private readonly language: Language,
  ) {
    checkKind(path, language);
    this.realPath = existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
    this.lock = this.takeLock();
    this.isNew = isEmpty(path);
    heldStores.set(this.realPath, language);
  }

  /** Call it before the store is started. A new store is given them as it is created. */
  remember(settings: Remembered): void {
    this.settings = settings;
    if (this.isNew) return;
    const database = openSqlite(this.realPath);
    try {
      database.transaction(() => writeSettings(database, settings))();
    } catch (error) {
      throw new InputError(this.path, null, `the store cannot be written: ${causeOf(error as Error)}`);
    } finally {
      database.close();
    }
  }

  /** Writes the whole file under another name first, so that a store that exists is complete. */
  create(tables: readonly string[], rows: Iterable<Row | undefined>): void {
    const { realPath } = this;
    const temporary = `${realPath}-new`;
    try {
      // SQLite would apply the log of a deleted store to this one.
      for (const suffix of ['-new', '-wal', '-shm', '-journal']) rmSync(realPath + suffix, { force: true });
      this.fill(openSqlite(temporary), tables, rows);
      if (existsSync(realPath)) chmodSync(temporary, statSync(realPath).mode & 0o777);
      syncPath(temporary);
      renameSync(temporary, realPath);
      syncPath(dirname(realPath));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === undefined) throw error;
      throw new InputError(this.path, null, `the store cannot be written: ${causeOf(error as Error)}`);
    } finally {
      rmSync(temporary, { force: true });
    }
  }

  release(): void {
    if (this.lock.open) heldStores.delete(this.realPath);
    this.lock.close();
  }

  private fill(database: Sqlite.Database, tables: readonly string[], rows: Iterable<Row | undefined>): void {
    try {
      database.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA page_size = 8192; BEGIN;
        PRAGMA application_id = ${APPLICATION_IDS[this.language]}; PRAGMA user_version = ${STORE_FORMAT}`);
      const inserts = new Map<string, Sqlite.Statement>();
      for (const table of tables) {
        database.exec(`CREATE TABLE "${table}" (id INTEGER PRIMARY KEY, data BLOB NOT NULL)`);
        inserts.set(table, database.prepare(`INSERT OR REPLACE INTO "${table}" VALUES (?, ?)`));
      }
      for (const row of rows) if (row?.data) inserts.get(row.table)?.run(row.id, row.data);
      writeSettings(database, this.settings);
      database.exec('COMMIT');
    } finally {
      database.close();
    }
  }

  private takeLock(): Sqlite.Database {
    let lock: Sqlite.Database | undefined;
    try {
      // SQLite would open what it cannot write for reading only, and fail later.
      for (const each of [dirname(this.realPath), this.realPath].filter(existsSync)) accessSync(each, constants.W_OK);
      lock = openSqlite(`${this.realPath}-lock`, { timeout: 250 });
      return lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (error) {
      lock?.close();
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'SQLITE_BUSY') throw new InputError(this.path, null, 'another server is using this store');
      const reason =
        error instanceof InputError ? error.reason : `the store cannot be written: ${causeOf(error as Error)}`;
      throw new InputError(this.path, null, reason);
    }
  }
}
