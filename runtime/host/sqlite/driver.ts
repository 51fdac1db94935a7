/** One interface over `node:sqlite` and better-sqlite3. */
import type BetterSqlite from 'better-sqlite3';

/** A `number` is bound as a float, and a `bigint` as an integer. */
export type SqliteValue = null | number | bigint | string | Uint8Array;

export interface SqliteOptions {
  readonly isReadOnly?: boolean;
  readonly mustExist?: boolean;
  /** How long to wait for another program's lock. By default, five seconds. */
  readonly timeoutMs?: number;
  /** Gives every integer as a `bigint`, which also tells it from a float. */
  readonly hasBigIntegers?: boolean;
  /** Turns off SQLite's defensive mode, which the libraries turn on and most programs do not. */
  readonly isUnguarded?: boolean;
}

export interface SqliteStatement {
  /** Empty for a statement that gives no rows. */
  readonly columns: readonly string[];
  run(...values: SqliteValue[]): { readonly changes: number; readonly lastRowId: bigint };
  rows(...values: SqliteValue[]): IterableIterator<SqliteValue[]>;
}

/** An error from SQLite has its message, and a `code` such as `SQLITE_BUSY`. */
export interface SqliteDatabase {
  exec(sql: string): void;
  /** Give it one statement: one library ignores any others, and the other throws. */
  prepare(sql: string): SqliteStatement;
  /** The first cell of the first row, if there is one. */
  value(sql: string, ...values: SqliteValue[]): SqliteValue | undefined;
  /** Defines a deterministic function that takes as many arguments as `body` does. */
  define(name: string, body: (...values: SqliteValue[]) => SqliteValue): void;
  /** May be called more than once. */
  close(): void;
}

export type SqliteOpener = (path: string, options?: SqliteOptions) => SqliteDatabase;

/** As much of a `DatabaseSync` as differs from better-sqlite3. Node 20's types lack it. */
interface BuiltInStatement extends BetterSqlite.Statement {
  setReadBigInts(isOn: boolean): void;
  setReturnArrays(isOn: boolean): void;
}

/** Null if this Node has no SQLite, or one too old to give rows as arrays. It travels as source. */
export function builtInSqlite(load: NodeJS.Require): { DatabaseSync: typeof BetterSqlite } | null {
  // Node 22 calls the module experimental, which is not something that a user can act on.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    const sqlite = load('node:sqlite');
    return sqlite.StatementSync.prototype.setReturnArrays ? sqlite : null;
  } catch {
    return null;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/**
 * `library` is what `builtInSqlite` gave, or else better-sqlite3. This travels as source to threads
 * and child processes, so it uses nothing from outside.
 */
export function sqliteOpener(
  load: NodeJS.Require,
  library: typeof BetterSqlite | { DatabaseSync: typeof BetterSqlite },
): SqliteOpener {
  const PRIMARY_CODES = `OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT
    NOTFOUND FULL CANTOPEN PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT
    RANGE NOTADB`.split(/\s+/);
  const EXTENDED_CODES = new Map([
    [778, 'IOERR_WRITE'],
    [1546, 'IOERR_TRUNCATE'],
    [4874, 'IOERR_SHMSIZE'],
  ]);
  const isBuiltIn = 'DatabaseSync' in library;

  function named(error: unknown): unknown {
    const { errcode } = error as { errcode?: number };
    if (errcode === undefined) return error;
    const name = EXTENDED_CODES.get(errcode) ?? PRIMARY_CODES[errcode & 0xff];
    return Object.assign(error as Error, { code: `SQLITE_${name}` });
  }

  function attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw named(error);
    }
  }

  function connect(given: string, options: SqliteOptions): BetterSqlite.Database {
    const { isReadOnly = false, mustExist = false, timeoutMs = 5000, isUnguarded = false } = options;
    // One library would take a name that starts with "file:" for a URI.
    const path = given === ':memory:' || given === '' ? given : load('node:path').resolve(given);
    if (mustExist) load('node:fs').statSync(path);
    const settings = isBuiltIn ? { readOnly: isReadOnly, defensive: !isUnguarded } : { readonly: isReadOnly };
    const Database = isBuiltIn ? library.DatabaseSync : library;
    const database = new Database(path, { ...settings, timeout: timeoutMs });
    return isBuiltIn ? database : database.unsafeMode(isUnguarded);
  }

  function prepare(database: BetterSqlite.Database, sql: string, hasBigIntegers: boolean): SqliteStatement {
    const statement = database.prepare(sql) as BuiltInStatement;
    const columns = isBuiltIn || statement.reader ? statement.columns().map(({ name }) => name) : [];
    if (isBuiltIn) {
      statement.setReadBigInts(hasBigIntegers);
      statement.setReturnArrays(true);
    } else {
      statement.safeIntegers(hasBigIntegers);
      if (columns.length > 0) statement.raw();
    }
    // Node binds an empty array that has no memory behind it as NULL.
    const bindable = (value: SqliteValue): SqliteValue =>
      value instanceof Uint8Array && value.length === 0 ? new Uint8Array(1).subarray(1) : value;
    return {
      columns,
      run(...values) {
        const { changes, lastInsertRowid } = attempt(() => statement.run(...values.map(bindable)));
        return { changes: Number(changes), lastRowId: BigInt(lastInsertRowid) };
      },
      *rows(...values) {
        try {
          if (columns.length === 0) statement.run(...values.map(bindable));
          else yield* statement.iterate(...values.map(bindable)) as Iterable<SqliteValue[]>;
        } catch (error) {
          throw named(error);
        }
      },
    };
  }

  return (path, options = {}) => {
    const { hasBigIntegers = false } = options;
    const database = attempt(() => connect(path, options));
    let isOpen = true;
    const opened: SqliteDatabase = {
      exec: (sql) => void attempt(() => database.exec(sql)),
      prepare: (sql) => attempt(() => prepare(database, sql, hasBigIntegers)),
      value(sql, ...values) {
        for (const [cell] of opened.prepare(sql).rows(...values)) return cell;
        return undefined;
      },
      define(name, body) {
        const settings = { deterministic: true, safeIntegers: hasBigIntegers, useBigIntArguments: hasBigIntegers };
        database.function(name, settings, body as (...values: unknown[]) => unknown);
      },
      close() {
        if (isOpen) attempt(() => database.close());
        isOpen = false;
      },
    };
    return opened;
  };
}
