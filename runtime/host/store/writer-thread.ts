/** The thread that writes a store, so that no player waits for the disk. It travels as source, and uses nothing from outside. */
import type Sqlite from 'better-sqlite3';

export interface WriterSetup {
  readonly library: string;
  readonly path: string;
  readonly tables: readonly string[];
}

export type Order =
  /** `index` has three numbers for each row: its table, its id, and its length in `bytes` or -1 to delete it. */
  | { readonly kind: 'rows'; readonly index: number[]; readonly bytes: Uint8Array; readonly endsBatch: boolean }
  | { readonly kind: 'flush' | 'close' };

export interface Report {
  /** Why the last commit failed, if it did. */
  readonly failure: { readonly code?: string; readonly message: string } | null;
  /** Whether this answers a `flush` or a `close`. */
  readonly isAnswer: boolean;
}

export function writeBatches(load: NodeJS.Require): void {
  const LEAST_GAP_MS = 50;
  const RETRY_MS = 1000;
  const { parentPort, workerData } = load('node:worker_threads');
  const { statSync } = load('node:fs');
  const { library, path, tables } = workerData as WriterSetup;
  const Database: typeof Sqlite = load(library);
  const inode = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.ino;
  const original = inode();
  /** The rows of the batch that is arriving. */
  let arriving: Extract<Order, { kind: 'rows' }>[] = [];
  /** By table, what whole batches have brought. It stays until it is committed, so a full disk loses nothing. */
  const pending = tables.map(() => new Map<number, Uint8Array | null>());
  let database: Sqlite.Database | undefined;
  let apply: (() => void) | undefined;
  let failure: Report['failure'] = null;
  let timer: NodeJS.Timeout | undefined;
  let notBefore = 0;

  function connect(): () => void {
    database ??= new Database(path, { fileMustExist: true, timeout: 500 });
    const opened = database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
      PRAGMA journal_size_limit = ${16 << 20}`);
    const puts = tables.map((table) => opened.prepare(`INSERT OR REPLACE INTO "${table}" VALUES (?, ?)`));
    const deletes = tables.map((table) => opened.prepare(`DELETE FROM "${table}" WHERE id = ?`));
    return opened.transaction(() => {
      for (const [table, rows] of pending.entries()) {
        for (const id of Float64Array.from(rows.keys()).sort()) {
          const data = rows.get(id);
          if (data) puts[table].run(id, data);
          else deletes[table].run(id);
        }
      }
    }).immediate;
  }

  function commit(isAnswer = false): void {
    clearTimeout(timer);
    timer = undefined;
    const before = failure;
    try {
      if (inode() !== original) throw new Error('it has been moved or deleted; put it back');
      apply ??= connect();
      // A log that could not grow can be used again from its start, once the file has taken in what it holds.
      if (failure) emptyLog();
      apply();
      for (const rows of pending) rows.clear();
      failure = null;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      failure = { code, message };
      timer = setTimeout(commit, RETRY_MS);
    }
    notBefore = performance.now() + LEAST_GAP_MS;
    if (isAnswer || before?.message !== failure?.message) parentPort.postMessage({ failure, isAnswer });
  }

  function emptyLog(): void {
    try {
      database?.pragma('wal_checkpoint(TRUNCATE)');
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
    try {
      if (!failure) database?.pragma('journal_mode = DELETE');
    } catch {
      // It is whole with its log.
    }
    database?.close();
    parentPort.postMessage({ failure, isAnswer: true });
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
