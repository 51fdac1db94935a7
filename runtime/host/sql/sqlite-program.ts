/** The program of an engine that holds one SQLite database, for either language. */
import type { SqliteDatabase, SqliteOpener, SqliteStatement, SqliteValue } from '../sqlite/driver.ts';
import type { ChannelOpener } from './channel.ts';
import type { NativePattern, PatternQuestion } from './sqlite-regexp.ts';

/** A value for a `?`, as JSON can hold it. A bare number is an integer, and `bytes` are Latin-1. */
export type Binding = null | number | string | { integer: string } | { real: number } | { bytes: string };

/** A cell as SQLite would give it in text. A blob is its bytes in Latin-1. */
export type Cell = null | string | { bytes: string };

export interface Opening {
  readonly path: string;
  /** The file is of no use once it is closed, so it need not survive a power cut. */
  readonly isScratch?: boolean;
  readonly isUnguarded?: boolean;
  readonly lockWaitMs?: number;
  readonly mostFileBytes?: number;
  /** Whether `REGEXP` with a NULL is an error. Otherwise it is NULL. */
  readonly regexpRefusesNull?: boolean;
}

/** One statement, which has only plain `?` for parameters. */
export type Statement = readonly [sql: string, ...bindings: Binding[]];

interface Running {
  readonly run: readonly Statement[];
  readonly mostBytes: number;
  /** Results whose decoding could take more of the server's heap than this are not sent, and count as cut. */
  readonly mostHeapBytes?: number;
  readonly namesColumns?: boolean;
}

export type SqliteRequest = { readonly open: Opening } | { readonly close: true } | Running;

export interface Rows {
  readonly columns?: readonly string[];
  readonly rows: Cell[][];
}

/** Statements run until one fails, or until their rows are too many. */
export interface SqliteReply {
  error?: string;
  /** SQLite's name for an error that came only once the statement was running, such as `SQLITE_CONSTRAINT`. */
  runningCode?: string;
  /** Of the statements that give rows. */
  results?: Rows[];
  isCut?: boolean;
  /** By the last statement that gives no rows. */
  changed?: number;
  lastRowId?: string;
}

/** It travels as source, so it uses nothing from outside. */
export function serveSqlite(load: NodeJS.Require, openSqlite: SqliteOpener, openChannel: ChannelOpener): void {
  const MOST_KEPT = 200;
  const REUSABLE = /^\s*(select|insert|update|delete|replace|with|values|begin|commit|end)\b/i;
  const channel = openChannel<SqliteRequest, SqliteReply>(load);
  const statements = new Map<string, SqliteStatement>();
  const patterns = new Map<string, NativePattern & { readonly native: RegExp }>();
  let opening: Opening | undefined;
  let database: SqliteDatabase;
  let isRunning = false;
  /** The size of the results of the request in hand. */
  let bytes = 0;

  function remember<Kept>(cache: Map<string, Kept>, key: string, kept: Kept): Kept {
    if (cache.size >= MOST_KEPT) cache.clear();
    if (key.length < 4096) cache.set(key, kept);
    return kept;
  }

  function toValue(binding: Binding): SqliteValue {
    if (typeof binding === 'number') return BigInt(binding);
    if (binding === null || typeof binding === 'string') return binding;
    if ('bytes' in binding) return Buffer.from(binding.bytes, 'latin1');
    return 'real' in binding ? binding.real : BigInt(binding.integer);
  }

  /** As C's `%.15g`, with a decimal point always. */
  function realText(real: number): string {
    if (!Number.isFinite(real)) return real < 0 ? '-Inf' : 'Inf';
    const rounded = Number(real.toPrecision(15));
    const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e15);
    const text = isPlain ? `${rounded}` : rounded.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
    return text.replace(/^-?\d+(?=$|e)/, '$&.0');
  }

  function toCell(value: SqliteValue): Cell {
    if (value === null || typeof value === 'string') return value;
    if (typeof value === 'bigint') return `${value}`;
    return typeof value === 'number' ? realText(value) : { bytes: Buffer.from(value).toString('latin1') };
  }

  function bytesOf(value: SqliteValue): string {
    const cell = toCell(value) ?? '';
    if (typeof cell !== 'string') return cell.bytes;
    return /[^\0-\x7f]/.test(cell) ? Buffer.from(cell).toString('latin1') : cell;
  }

  function ask<Answer>(question: PatternQuestion): Answer {
    const answer = channel.ask<{ value: Answer } | { error: string }>(question);
    if ('error' in answer) throw new Error(answer.error);
    return answer.value;
  }

  function regexp(patternValue: SqliteValue, subjectValue: SqliteValue): bigint | null {
    if (patternValue === null || subjectValue === null) {
      if (!opening?.regexpRefusesNull) return null;
      throw new Error(`SQLite REGEXP called with invalid ${patternValue === null ? 'pattern' : 'string'}.`);
    }
    const [pattern, subject] = [bytesOf(patternValue), bytesOf(subjectValue)];
    let known = patterns.get(pattern);
    if (known === undefined) {
      const answer = ask<NativePattern>({ pattern });
      known = remember(patterns, pattern, { ...answer, native: new RegExp(answer.source) });
    }
    const isSimple = subject.length <= known.longest && !(known.isForAscii && /[\x80-\xff]/.test(subject));
    return BigInt(isSimple ? known.native.test(subject) : ask<boolean>({ pattern, subject }));
  }

  function open(given: Opening): void {
    const { path, isScratch, isUnguarded, lockWaitMs = 0, mostFileBytes } = given;
    database = openSqlite(path, { timeoutMs: lockWaitMs, hasBigIntegers: true, isUnguarded });
    opening = given;
    database.define('regexp', regexp);
    database.exec('PRAGMA foreign_keys = OFF');
    if (isScratch)
      database.exec('PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL');
    if (mostFileBytes === undefined) return;
    database.exec(`PRAGMA max_page_count = ${mostFileBytes / Number(database.value('PRAGMA page_size'))}`);
  }

  function close(): void {
    statements.clear();
    patterns.clear();
    database?.close();
    opening = undefined;
  }

  /** These builds of SQLite do not take an unknown `"name"` for a string, as the usual one does. */
  function prepare(sql: string): SqliteStatement {
    try {
      return database.prepare(sql);
    } catch (error) {
      const text = /^no such column: "(.*)" - should this be/s.exec((error as Error).message)?.[1];
      if (text === undefined) throw error;
      const [name, string] = [`"${text.replaceAll('"', '""')}"`, `'${text.replaceAll("'", "''")}'`];
      const quoted = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|`[^`]*`|\[[^\]]*\]|(?:"[^"]*")+/g;
      const mended = sql.replace(quoted, (token) => (token === name ? string : token));
      if (mended === sql) throw error;
      return prepare(mended);
    }
  }

  /** A kept statement's columns may be out of date, and a pragma does its work while it is prepared. */
  function statementFor(sql: string, namesColumns?: boolean): SqliteStatement {
    if (namesColumns) return prepare(sql);
    return statements.get(sql) ?? (REUSABLE.test(sql) ? remember(statements, sql, prepare(sql)) : prepare(sql));
  }

  /** The text of the reply takes up to two bytes for each character, and its decoded values three times `bytes`. */
  function keepWithinHeap({ mostHeapBytes = Number.POSITIVE_INFINITY }: Running, reply: SqliteReply): void {
    const MOST_GROWTH = 15;
    if (reply.results === undefined || bytes * MOST_GROWTH <= mostHeapBytes) return;
    if (3 * bytes <= mostHeapBytes && 3 * bytes + 2 * JSON.stringify(reply).length <= mostHeapBytes) return;
    reply.results = undefined;
    reply.isCut = true;
  }

  function run({ run: batch, mostBytes, namesColumns }: Running, reply: SqliteReply): void {
    bytes = 0;
    for (const [sql, ...bindings] of batch) {
      isRunning = false;
      const statement = statementFor(sql, namesColumns);
      const values = bindings.map(toValue);
      isRunning = true;
      if (statement.columns.length === 0) {
        const { changes, lastRowId } = statement.run(...values);
        reply.changed = changes;
        reply.lastRowId = `${lastRowId}`;
        continue;
      }
      const rows: Cell[][] = [];
      reply.results ??= [];
      reply.results.push({ rows, columns: namesColumns ? statement.columns : undefined });
      bytes += 32 + (namesColumns ? statement.columns.join().length : 0);
      for (const row of statement.rows(...values)) {
        const room = mostBytes - bytes;
        for (const value of row) bytes += 16 + ((value as string | Uint8Array | null)?.length ?? 0);
        bytes += 32;
        if (bytes > mostBytes) {
          // Of a first row that is too long, the beginning is better than nothing.
          const cut = (value: SqliteValue) => (value as string | null)?.slice?.(0, room / row.length) ?? value;
          if (rows.length === 0) rows.push(row.map(cut).map(toCell));
          reply.isCut = true;
          return;
        }
        rows.push(row.map(toCell));
      }
      if (/returning/i.test(sql)) reply.lastRowId = `${database.value('SELECT last_insert_rowid()')}`;
    }
  }

  for (let request = channel.receive(); request !== undefined; request = channel.receive()) {
    const reply: SqliteReply = {};
    try {
      if ('run' in request) run(request, reply);
      else if ('open' in request) open(request.open);
      else close();
    } catch (error) {
      reply.error = (error as Error).message;
      if (isRunning) reply.runningCode = (error as { code?: string }).code ?? 'SQLITE_ERROR';
    }
    if ('run' in request) keepWithinHeap(request, reply);
    channel.reply(reply);
  }
  // The server has gone, perhaps without the time to tidy up.
  const scratch = opening?.isScratch ? opening.path : undefined;
  close();
  if (scratch !== undefined) load('node:fs').rmSync(scratch, { force: true });
  process.exit();
}
