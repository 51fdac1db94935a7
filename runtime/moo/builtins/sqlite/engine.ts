/** The program of the process that holds one database. It travels as source, so it uses nothing from outside. */
import type Sqlite from 'better-sqlite3';
import type { Statement } from './statements.ts';

export type Cell = null | bigint | number | string | Uint8Array;

export type Request =
  | { readonly kind: 'open'; readonly library: string; readonly path: string; readonly isScratch: boolean }
  | { readonly kind: 'run'; readonly statement: Statement; readonly mostBytes: number }
  | { readonly kind: 'close' };

export interface Reply {
  readonly error?: string;
  readonly columns?: string[];
  readonly rows?: Cell[][];
  readonly bytes?: number;
  readonly lastRowId?: bigint;
}

export function serveDatabase(load: NodeJS.Require): void {
  let database: Sqlite.Database;
  let lastRowId: Sqlite.Statement;

  // A long query blocks this thread, so another notices when the server has died.
  const { Worker } = load('node:worker_threads');
  const watch = () => {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 1000);
  };
  new Worker(`(${watch})()`, { eval: true, execArgv: [] }).unref();

  function regexp(pattern: unknown, subject: unknown): bigint {
    if (pattern === null || subject === null)
      throw new Error(`SQLite REGEXP called with invalid ${pattern === null ? 'pattern' : 'string'}.`);
    const [, flags = '', source] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(`${pattern}`) as string[];
    return BigInt(new RegExp(source, flags).test(`${subject}`));
  }

  function open(library: string, path: string, isScratch: boolean): Reply {
    const Database: typeof Sqlite = load(library);
    database = new Database(path, { timeout: 0 }).defaultSafeIntegers().unsafeMode();
    database.function('regexp', { deterministic: true }, regexp);
    database.pragma('foreign_keys = OFF');
    if (isScratch) database.exec('PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE');
    return {};
  }

  /** This build of SQLite does not take an unknown `"name"` for a string, as the usual one does. */
  function prepare(tokens: string[]): Sqlite.Statement {
    try {
      return database.prepare(tokens.join(''));
    } catch (error) {
      const text = /^no such column: "(.*)" - should this be/s.exec((error as Error).message)?.[1];
      const token = `"${text?.replaceAll('"', '""')}"`;
      if (text === undefined || !tokens.includes(token)) throw error;
      return prepare(tokens.map((one) => (one === token ? `'${text.replaceAll("'", "''")}'` : one)));
    }
  }

  function run({ tokens, bindings }: Statement, mostBytes: number): Reply {
    const statement = prepare(tokens);
    if (!statement.reader) return { rows: [], lastRowId: BigInt(statement.run(bindings).lastInsertRowid) };
    const rows: Cell[][] = [];
    let bytes = 0;
    for (const row of statement.raw().iterate(bindings) as Iterable<Cell[]>) {
      for (const cell of row) bytes += 16 + (typeof cell === 'string' || cell instanceof Uint8Array ? cell.length : 0);
      bytes += 32;
      if (bytes > mostBytes) return { bytes };
      rows.push(row);
    }
    if (lastRowId?.database !== database) lastRowId = database.prepare('SELECT last_insert_rowid()').pluck();
    return { rows, bytes, columns: statement.columns().map(({ name }) => name), lastRowId: lastRowId.get() as bigint };
  }

  function answer(request: Request): Reply {
    try {
      if (request.kind === 'open') return open(request.library, request.path, request.isScratch);
      if (request.kind === 'run') return run(request.statement, request.mostBytes);
      database?.close();
      return {};
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  process.on('message', (request: Request) => process.send?.(answer(request)));
  process.on('disconnect', () => {
    answer({ kind: 'close' });
    process.exit();
  });
  // A signal from the terminal is for the server, which may still need the database.
  process.on('SIGINT', () => {});
}
