/** The thread that writes a store, so that no player waits for the disk. It travels as source, and uses nothing from outside. */
import type { SqliteDatabase, SqliteOpener } from '../sqlite/driver.ts';
import type { explained, Failure } from './sqlite.ts';
import type { Tables, tablesOf } from './tables.ts';

export interface WriterSetup {
  readonly path: string;
  readonly tables: readonly string[];
  /** The id of the commit that the world was read from. */
  readonly stamp: string;
}

export type Order =
  /** `index` has three numbers for each row: its table, its id, and its length in `bytes` or -1 to delete it. */
  | { readonly kind: 'rows'; readonly index: number[]; readonly bytes: Uint8Array; readonly endsBatch: boolean }
  | { readonly kind: 'flush' | 'close' };

export interface Report {
  /** Why the last commit failed, if it did. */
  readonly failure: Failure | null;
  /** Whether this answers a `flush`. */
  readonly isAnswer: boolean;
  readonly hasLeftLog?: boolean;
}

export function writeBatches(
  load: NodeJS.Require,
  open: SqliteOpener,
  layOut: typeof tablesOf,
  explain: typeof explained,
): void {
  const LEAST_GAP_MS = 50;
  const RETRY_MS = 1000;
  const { parentPort, workerData } = load('node:worker_threads');
  const fs: typeof import('node:fs') = load('node:fs');
  const { path, tables: names, stamp } = workerData as WriterSetup;
  const inode = (): number | undefined => fs.statSync(path, { throwIfNoEntry: false })?.ino;
  const original = inode();
  /** The rows of the batch that is arriving. */
  let arriving: Extract<Order, { kind: 'rows' }>[] = [];
  /** By table, what whole batches have brought. It stays until it is committed, so a full disk loses nothing. */
  const pending = names.map(() => new Map<number, Uint8Array | null>());
  /** The last commit of ours, and those since that have failed, but may yet have reached the disk. */
  let ownStamps = [stamp];
  let database: SqliteDatabase | undefined;
  let tables: Tables | undefined;
  /** Stays open as long as the database, since closing it would drop SQLite's locks. */
  let file: number | undefined;
  let failure: Report['failure'] = null;
  let timer: NodeJS.Timeout | undefined;
  let notBefore = 0;
  const rescuePath = `${path}.rescued-${Date.now()}`;
  let isRescued = false;

  function connect(): Tables {
    file ??= fs.openSync(path, 'r');
    // A connection that failed may have had to settle for reading.
    database?.close();
    database = open(path, { mustExist: true, timeoutMs: 500 });
    // The change of mode then leaves no journal, which a crash could leave beside a restored file.
    if (database.value('PRAGMA journal_mode') !== 'wal') database.exec('PRAGMA journal_mode = MEMORY');
    database.exec(`PRAGMA synchronous = FULL; PRAGMA journal_mode = WAL;
      PRAGMA journal_size_limit = ${16 << 20}; BEGIN IMMEDIATE; COMMIT`);
    return layOut(load, database);
  }

  /** A file that is in use says that it has a log, and no backup does. */
  function isOverwritten(): boolean {
    const mode = Buffer.alloc(1);
    fs.readSync(file as number, mode, 0, 1, 18);
    return mode[0] !== 2;
  }

  function* changes(): Generator<[string, number, Uint8Array | null]> {
    for (const [table, rows] of pending.entries())
      for (const id of Float64Array.from(rows.keys()).sort()) yield [names[table], id, rows.get(id) ?? null];
  }

  function apply(connected: SqliteDatabase, laidOut: Tables): void {
    connected.exec('BEGIN IMMEDIATE');
    try {
      if (!ownStamps.includes(laidOut.stamp().id)) throw new Error('another server has written it');
      const written = laidOut.write(changes());
      ownStamps.push(written);
      connected.exec('COMMIT');
      ownStamps = [written];
    } catch (error) {
      try {
        connected.exec('ROLLBACK');
      } catch {
        // After some failures SQLite has done that by itself.
      }
      throw error;
    }
  }

  /** A file that has lost its name can still be read through our connection, so the world need not end with us. */
  function rescue(): void {
    const temporary = `${rescuePath}-new`;
    let copy: SqliteDatabase | undefined;
    try {
      if (tables === undefined || isOverwritten()) return;
      fs.writeFileSync(temporary, '', { mode: 0o600 });
      database?.prepare('VACUUM INTO ?').run(temporary);
      copy = open(temporary, { mustExist: true });
      copy.exec('BEGIN');
      layOut(load, copy).write(changes());
      copy.exec('COMMIT');
      fs.renameSync(temporary, rescuePath);
      isRescued = true;
    } catch {
      // The failure that is reported then names no new copy.
    } finally {
      copy?.close();
      fs.rmSync(temporary, { force: true });
    }
  }

  function checkInPlace(isFlush: boolean): void {
    if (inode() === original) return;
    if (isFlush) rescue();
    const remedy = isRescued ? `restore ${rescuePath}, a copy of the world` : 'stop the server to have a copy written';
    throw new Error(`it has been moved or deleted; put it back, or ${remedy}`);
  }

  function commit(isAnswer = false): void {
    clearTimeout(timer);
    timer = undefined;
    const before = failure;
    try {
      checkInPlace(isAnswer);
      tables ??= connect();
      if (isOverwritten()) throw new Error('another file has been copied over it; stop the server before restoring');
      // A log that could not grow can be used again from its start, once the file has taken in what it holds.
      if (failure) emptyLog();
      if (pending.some(({ size }) => size > 0)) apply(database as SqliteDatabase, tables);
      for (const rows of pending) rows.clear();
      failure = null;
    } catch (error) {
      failure = explain(error as Failure, load);
      timer = setTimeout(commit, RETRY_MS);
    }
    notBefore = performance.now() + LEAST_GAP_MS;
    if (isAnswer || before?.message !== failure?.message) parentPort.postMessage({ failure, isAnswer });
  }

  function emptyLog(): void {
    try {
      database?.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The commit may fit all the same.
    }
  }

  function acceptBatch(): void {
    for (const { index, bytes } of arriving) {
      for (let at = 0, start = 0; at < index.length; at += 3) {
        const length = index[at + 2];
        // A row that may wait long is copied, so that it does not keep its whole message alive.
        const data = length < 0 ? null : bytes[failure ? 'slice' : 'subarray'](start, start + length);
        pending[index[at]].set(index[at + 1], data);
        start += Math.max(length, 0);
      }
    }
    arriving = [];
    timer ??= setTimeout(commit, Math.max(notBefore - performance.now(), 0));
  }

  /** Leaves one file that stands alone, unless someone is reading it. */
  function close(): void {
    clearTimeout(timer);
    let hasLeftLog = true;
    try {
      if (!failure) hasLeftLog = database?.value('PRAGMA journal_mode = MEMORY') !== 'memory';
      else if (tables && inode() === original && isOverwritten()) {
        // As it closes, SQLite writes its log into the file, unless that has been replaced by another.
        fs.copyFileSync(path, `${path}-new`);
        fs.renameSync(`${path}-new`, path);
      }
    } catch {
      // It is whole with its log.
    }
    database?.close();
    if (file !== undefined) fs.closeSync(file);
    parentPort.postMessage({ failure, isAnswer: false, hasLeftLog });
    parentPort.close();
  }

  parentPort.on('message', (order: Order) => {
    if (order.kind === 'rows') {
      arriving.push(order);
      if (order.endsBatch) acceptBatch();
    } else if (order.kind === 'flush') commit(true);
    else close();
  });
  commit();
}
