import { Worker } from 'node:worker_threads';
import { sqliteScriptOf } from '../sqlite/library.ts';
import type { Row } from './format.ts';
import { causeOf, explained, whileWriting } from './sqlite.ts';
import { tablesOf } from './tables.ts';
import { type Order, type Report, type WriterSetup, writeBatches } from './writer-thread.ts';

const MESSAGE_BYTES = 1 << 18;
const MESSAGE_ROWS = 4096;

/** Hands batches of rows to the thread that commits them, each whole or not at all. */
export class Writer {
  /** Why the store is behind the world, while it is. */
  failure: string | null = null;
  /** Whether, after `close`, the latest commits are still only in SQLite's log. */
  hasLeftLog = false;
  private readonly thread: Worker;
  private readonly exited: Promise<unknown>;
  private readonly askers: (() => void)[] = [];
  private rows: Row[] = [];
  private bytes = 0;
  private isBatchOpen = false;
  private hasEnded = false;

  /** `onTrouble` is told when `failure` changes. */
  constructor(
    private readonly setup: WriterSetup,
    private readonly onTrouble: () => void,
  ) {
    const script = sqliteScriptOf(writeBatches, tablesOf, explained);
    this.thread = whileWriting(setup.path, () => new Worker(script, { eval: true, execArgv: [], workerData: setup }))
      .on('message', ({ failure, isAnswer, hasLeftLog = false }: Report) => {
        this.hasLeftLog = hasLeftLog;
        this.setFailure(failure && causeOf(failure));
        if (isAnswer) this.askers.shift()?.();
      })
      .on('error', (error) => this.setFailure(`its thread has failed: ${causeOf(error)}`))
      .on('exit', () => {
        this.hasEnded = true;
        for (const answer of this.askers.splice(0)) answer();
      });
    this.exited = new Promise((resolve) => this.thread.once('exit', resolve));
    this.thread.unref();
  }

  add(row: Row): void {
    this.isBatchOpen = true;
    this.bytes += row.data?.length ?? 0;
    if (this.rows.push(row) >= MESSAGE_ROWS || this.bytes >= MESSAGE_BYTES) this.send(false);
  }

  endBatch(): void {
    if (this.isBatchOpen) this.send(true);
    this.isBatchOpen = false;
  }

  /** Settles when the thread has tried to commit what it was given: see `failure`. */
  async flush(): Promise<void> {
    if (this.hasEnded) return;
    this.thread.ref();
    this.thread.postMessage({ kind: 'flush' } satisfies Order);
    await new Promise<void>((resolve) => this.askers.push(resolve));
    if (this.askers.length === 0 && !this.hasEnded) this.thread.unref();
  }

  /** Settles only when the thread is gone, since it holds descriptors of its own until then. */
  async close(): Promise<void> {
    if (!this.hasEnded) this.thread.postMessage({ kind: 'close' } satisfies Order);
    this.hasEnded = true;
    this.thread.ref();
    await this.exited;
  }

  private send(endsBatch: boolean): void {
    const bytes = new Uint8Array(this.bytes);
    const index: number[] = [];
    let start = 0;
    for (const { table, id, data } of this.rows) {
      index.push(this.setup.tables.indexOf(table), id, data?.length ?? -1);
      if (data !== null) bytes.set(data, start);
      start += data?.length ?? 0;
    }
    this.rows = [];
    this.bytes = 0;
    this.thread.postMessage({ kind: 'rows', index, bytes, endsBatch } satisfies Order, [bytes.buffer]);
  }

  private setFailure(failure: string | null): void {
    if (failure === this.failure) return;
    this.failure = failure;
    this.onTrouble();
  }
}
