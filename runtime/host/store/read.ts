import { existsSync, realpathSync } from 'node:fs';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../read-text.ts';
import { STORE_FORMAT } from './format.ts';
import { readSettings } from './settings.ts';
import { causeOf, openSqlite } from './sqlite.ts';

/** The tables of a store as they were at one moment. */
export class StoreReader {
  constructor(private readonly database: Sqlite.Database) {}

  settings(): unknown {
    return readSettings(this.database);
  }

  /** In order of id. */
  rows(table: string): IterableIterator<[id: number, data: Buffer]> {
    const statement = this.database.prepare<[], [number, Buffer]>(`SELECT id, data FROM "${table}" ORDER BY id`);
    return statement.raw().iterate();
  }

  row(table: string, id: number): Buffer {
    const data = this.database.prepare<[number], Buffer>(`SELECT data FROM "${table}" WHERE id = ?`).pluck().get(id);
    if (data === undefined) throw new Error(`it is damaged: the table "${table}" has no row ${id}`);
    return data;
  }
}

/** A server may be writing the store meanwhile. Throws an `InputError`, and nothing else, for one that cannot be used. */
export function readStore<Result>(path: string, read: (reader: StoreReader) => Result): Result {
  let database: Sqlite.Database | undefined;
  try {
    const real = realpathSync(path);
    // A server that was killed as it opened or closed the file leaves a journal, which only a writer can put away.
    database = openSqlite(real, { readonly: !existsSync(`${real}-journal`), fileMustExist: true });
    database.exec('BEGIN');
    const format = database.pragma('user_version', { simple: true }) as number;
    if (format > STORE_FORMAT) {
      const reason = `store format ${format} is from a newer Stampede; this one reads up to ${STORE_FORMAT}`;
      throw new InputError(path, null, reason);
    }
    return read(new StoreReader(database));
  } catch (error) {
    if (error instanceof InputError && error.line === null) throw error;
    const cause = error instanceof InputError ? `it is damaged: ${error.reason}` : causeOf(error as Error);
    throw new InputError(path, null, `the store cannot be read: ${cause}`);
  } finally {
    database?.close();
  }
}
