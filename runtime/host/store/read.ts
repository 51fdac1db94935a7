import { copyFileSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../read-text.ts';
import type { SqliteDatabase } from '../sqlite/driver.ts';
import { FACTS_TABLE, type Facts } from './facts.ts';
import { heldStores, STORE_FORMAT } from './format.ts';
import { conditionOf } from './log.ts';
import { causeOf, openSqlite } from './sqlite.ts';
import { type Tables, tablesOf } from './tables.ts';

/** The tables of a store as they were at one moment. */
export class StoreReader {
  readonly format: number;
  /** Null for format 1, whose tables have only ids and data. */
  private readonly tables: Tables | null;

  constructor(private readonly database: SqliteDatabase) {
    this.format = Number(database.value('PRAGMA user_version'));
    this.tables = this.format === 1 ? null : tablesOf(createRequire(import.meta.url), database);
  }

  /** The id of the last commit. */
  get stamp(): string | undefined {
    return this.tables?.stamp().id;
  }

  get tableNames(): string[] {
    if (this.tables !== null) return [...this.tables.stamp().totals.keys()];
    const found = this.database.prepare("SELECT name FROM sqlite_master WHERE sql LIKE '%data BLOB NOT NULL)'");
    return Array.from(found.rows(), ([name]) => `${name}`);
  }

  facts(): Facts {
    const [row] = [...this.rows(FACTS_TABLE)];
    return row === undefined ? {} : JSON.parse(row[1].toString());
  }

  settings(): unknown {
    return this.facts().settings ?? {};
  }

  /** In order of id. Read them to the end, where a missing one is noticed. */
  *rows(table: string): Generator<[id: number, data: Buffer]> {
    if (this.tables !== null) return yield* this.tables.rows(table);
    if (!this.tableNames.includes(table)) return;
    for (const [id, data] of this.database.prepare(`SELECT id, data FROM "${table}" ORDER BY id`).rows())
      yield [Number(id), Buffer.from(data as Uint8Array)];
  }

  /** For a table of few rows. */
  row(table: string, id: number): Buffer {
    const data = new Map(this.rows(table)).get(id);
    if (data === undefined) throw new Error(`it is damaged: the table "${table}" has no row ${id}`);
    return data;
  }

  /** Throws if SQLite's own structures are damaged, which reading may not show, and writing would make worse. */
  checkStructure(): void {
    const verdict = `${this.database.value('PRAGMA quick_check(1)')}`;
    if (verdict !== 'ok') throw new Error(`it is damaged: ${verdict.split('\n').at(-1)}`);
  }

  checkEverything(): void {
    this.checkStructure();
    for (const table of this.tableNames) for (const _row of this.rows(table));
  }

  /** Writes the latest commit as a store that stands alone. Nothing can be read after it. */
  copyTo(path: string): void {
    this.database.exec('ROLLBACK');
    this.database.prepare('VACUUM INTO ?').run(path);
  }
}

/** A server may be writing the store meanwhile. Throws an `InputError`, and nothing else, for one that cannot be used. */
export function readStore<Result>(path: string, read: (reader: StoreReader) => Result, name = path): Result {
  let database: SqliteDatabase | undefined;
  let scratch: string | undefined;
  try {
    let file = realpathSync(path);
    const condition = heldStores.has(file) ? undefined : conditionOf(file);
    if (condition?.lostBytes) throw new Error(`it is damaged: its last ${condition.lostBytes} bytes are missing`);
    if (condition?.log === 'foreign' || condition?.log === 'missing') {
      // SQLite would apply a foreign log, and would make an empty one that hides the loss of the real one.
      scratch = mkdtempSync(join(tmpdir(), 'stampede-'));
      copyFileSync(file, join(scratch, 'store'));
      file = join(scratch, 'store');
    }
    // A server that was killed as it opened or closed the file may leave a journal, which only a writer can put away.
    database = openSqlite(file, { isReadOnly: !existsSync(`${file}-journal`), mustExist: true }, name);
    database.exec('BEGIN');
    const reader = new StoreReader(database);
    if (reader.format > STORE_FORMAT) {
      const reason = `store format ${reader.format} is from a newer Stampede; this one reads up to ${STORE_FORMAT}`;
      throw new InputError(name, null, reason);
    }
    if (reader.format === 1) reader.checkStructure();
    return read(reader);
  } catch (error) {
    if (error instanceof InputError && error.line === null) throw error;
    const cause = error instanceof InputError ? `it is damaged: ${error.reason}` : causeOf(error as Error);
    throw new InputError(name, null, `the store cannot be read: ${cause}`);
  } finally {
    database?.close();
    if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
  }
}
