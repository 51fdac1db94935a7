/**
 * Keeps a store in step with a world, a batch at a time, in slices between tasks. First an image is taken of each thing
 * that has changed, and taken again if it changes again, until none is left: the images then show the world at one
 * moment. Then they are turned into rows, while the world goes on, and a thread commits the rows together.
 */

import { statSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { describeFault } from '../faults.ts';
import type { Claim } from './claim.ts';
import { FACTS_TABLE, type Facts, factsRow } from './facts.ts';
import type { Row } from './format.ts';
import { readStore } from './read.ts';
import { replaceStore } from './replace.ts';
import { whileWriting } from './sqlite.ts';
import { Writer } from './writer.ts';

/** Something as it was, whose rows are made later. `undefined` among them is only a chance to pause. */
export type Image = Iterable<Row | undefined>;

/** The latest image of each thing that has changed. */
export type Batch = Map<unknown, Image>;

/** What a language gives a store. */
export interface Journal {
  readonly tables: readonly string[];
  /** False in the middle of a task. */
  readonly isAtRest: boolean;
  /** Takes images of what has changed since its last, until `isLate`. Gives how many are left to take. */
  capture(batch: Batch, isLate: () => boolean): number;
}

const SLICE_MS = 5;
/** However busy the world is, a batch starts this often. */
const INTERVAL_MS = 150;
/** Slices grow by this much whenever they gain too little on the world's changes, so that they catch up with any world. */
const SLICE_GROWTH = 1.25;
/** Saving right after a task earns this share of the time that passes, and can save up one slice. */
const TIME_SHARE = 0.02;
/** What a batch costs the threads, beyond the time measured here. */
const BATCH_COST_MS = 0.05;
const REMINDER_MS = 60_000;
const FIRST_IMAGES = 500;

/** Empties the batch as it goes. An image may add others. */
export function* rowsOf(batch: Batch): Generator<Row | undefined> {
  for (const [key, image] of batch) {
    batch.delete(key);
    yield* image;
  }
}

/** For a world that is not running yet, so that no batch need hold all of it. */
function* allRows(journal: Journal): Generator<Row | undefined> {
  for (let isDone = false; !isDone; ) {
    const batch: Batch = new Map();
    isDone = journal.capture(batch, () => batch.size >= FIRST_IMAGES) === 0;
    yield* rowsOf(batch);
  }
}

export class Store {
  /** Hears when saving begins to fail, and with null when it works again. */
  onTrouble: (cause: string | null) => void = () => {};
  private readonly writer: Writer;
  private readonly batch: Batch = new Map();
  /** Set once the batch is whole. */
  private rows: Iterator<Row | undefined> | null = null;
  /** How many images the batch in hand lacked after the last slice. */
  private lacking = 0;
  private sliceMs = SLICE_MS;
  /** Told when a batch has been handed over. */
  private readonly waiters: (() => void)[] = [];
  private interval: NodeJS.Timeout | undefined;
  private immediate: NodeJS.Immediate | undefined;
  private credit = SLICE_MS;
  private creditedAt = 0;
  private warnedAt = 0;
  private isClosed = false;
  /** A defect of ours. What is on disk is then the last that is known to be whole. */
  private fault: string | null = null;

  /** Fills the file if it is new, for which `journal` must count everything as changed. */
  constructor(
    private readonly claim: Claim,
    private readonly journal: Journal,
    private readonly log: (line: string) => void,
  ) {
    const stamp = claim.prepare(journal.tables, () => allRows(journal));
    const setup = { path: claim.realPath, tables: [FACTS_TABLE, ...journal.tables], stamp };
    this.writer = new Writer(setup, () => this.report());
    // After this commit, any other server that has read the same store can no longer write it.
    this.learn({});
  }

  get isNew(): boolean {
    return this.claim.isNew;
  }

  get facts(): Facts {
    return this.claim.facts;
  }

  learn(facts: Facts): void {
    this.claim.facts = { ...this.claim.facts, ...facts };
    this.batch.set(FACTS_TABLE, [factsRow(this.claim.facts)]);
  }

  /** Why the file is behind the world, while it is. */
  get failure(): string | null {
    const cause = this.fault ?? this.writer.failure;
    return cause && `cannot write ${this.claim.path}: ${cause}`;
  }

  /** Nothing is saved unasked before this. */
  start(): void {
    this.interval ??= setInterval(() => {
      if (this.failure && performance.now() - this.warnedAt > REMINDER_MS) this.warn();
      if (this.immediate === undefined) this.work();
    }, INTERVAL_MS).unref();
  }

  /** Call it after a task. It saves at once if there is time to spare, since the next task may be a long one. */
  offer(now: number): void {
    this.credit = Math.min(this.credit + (now - this.creditedAt) * TIME_SHARE, SLICE_MS);
    this.creditedAt = now;
    if (this.credit <= 0 || this.immediate !== undefined || this.interval === undefined) return;
    this.work();
    this.credit -= performance.now() - now;
  }

  /** Puts the world as it is now on the disk, or rejects. Only between tasks. */
  async flush(): Promise<void> {
    if (this.rows !== null) this.advance(Number.POSITIVE_INFINITY);
    this.advance(Number.POSITIVE_INFINITY);
    await this.commit();
  }

  /** As `flush`, in slices, while the world goes on. */
  async catchUp(): Promise<void> {
    // The batch in hand may show an earlier moment.
    for (let batches = this.rows === null ? 1 : 2; batches > 0; batches--) {
      const handedOver = new Promise<void>((resolve) => this.waiters.push(resolve));
      this.workSoon();
      await handedOver;
    }
    await this.commit();
  }

  /** Saves nothing more: `flush` first. */
  async close(): Promise<void> {
    clearInterval(this.interval);
    clearImmediate(this.immediate);
    this.interval = undefined;
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.rows === null && this.batch.size === 1 && this.batch.has(FACTS_TABLE)) {
      // They were learnt after the last flush, and do not depend on the world's moment.
      this.writeRows(() => false);
      await this.writer.flush();
    }
    await this.writer.close();
    if (this.writer.hasLeftLog && !this.failure) this.takeInLog();
    await this.claim.release();
  }

  size(): number {
    const sizeOf = (suffix: string): number =>
      statSync(this.claim.realPath + suffix, { throwIfNoEntry: false })?.size ?? 0;
    return sizeOf('') + sizeOf('-wal');
  }

  /** A reader keeps SQLite from moving its log into the file, so the reader is left with the old file. */
  private takeInLog(): void {
    const { path, realPath } = this.claim;
    const copy = (temporary: string): void => readStore(path, (store) => store.copyTo(temporary));
    try {
      whileWriting(path, () => replaceStore(realPath, copy, false));
    } catch (error) {
      this.log(`*** STORE: ${(error as Error).message}`);
      this.log(`*** STORE: the latest changes are safe in ${path}-wal. Do not copy ${path} without it.`);
    }
  }

  private async commit(): Promise<void> {
    await this.writer.flush();
    if (this.failure) throw new Error(this.failure);
  }

  private work(): void {
    if (this.rows === null && !this.journal.isAtRest) return;
    if (!this.advance(performance.now() + this.sliceMs)) this.workSoon();
  }

  private workSoon(): void {
    this.immediate ??= setImmediate(() => {
      this.immediate = undefined;
      this.work();
    });
  }

  /** Says whether the batch has been handed over. */
  private advance(deadline: number): boolean {
    const isLate = (): boolean => performance.now() >= deadline;
    try {
      if (this.fault === null && !this.makeBatch(isLate)) return false;
    } catch (fault) {
      this.fault = `internal error: ${describeFault(fault)}`;
      this.report();
    }
    while (this.waiters.length > 0) this.waiters.shift()?.();
    return true;
  }

  private makeBatch(isLate: () => boolean): boolean {
    if (this.rows !== null) return this.writeRows(isLate);
    return this.takeImages(isLate) && (this.batch.size === 0 || this.writeRows(isLate));
  }

  private takeImages(isLate: () => boolean): boolean {
    const { lacking, batch } = this;
    const { size } = batch;
    this.lacking = this.journal.capture(batch, isLate);
    const gain = lacking - this.lacking;
    if (this.lacking === 0) this.sliceMs = SLICE_MS;
    else if (lacking > 0 && gain <= (batch.size - size) / 2) this.sliceMs *= SLICE_GROWTH;
    return this.lacking === 0;
  }

  private writeRows(isLate: () => boolean): boolean {
    this.rows ??= rowsOf(this.batch);
    for (let next = this.rows.next(); !next.done; next = this.rows.next()) {
      if (next.value !== undefined) this.writer.add(next.value);
      if (isLate()) return false;
    }
    this.writer.endBatch();
    this.credit = Math.max(this.credit - BATCH_COST_MS, -SLICE_MS);
    this.rows = null;
    return true;
  }

  private report(): void {
    if (this.failure) this.warn();
    else this.log(`STORE: ${this.claim.path} is being written again, and has caught up.`);
    this.onTrouble(this.failure);
  }

  private warn(): void {
    this.warnedAt = performance.now();
    this.log(`*** STORE: ${this.failure}. The file is as it was; changes since are only in memory.`);
  }
}
