import { closeSync, existsSync, openSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { haveSameBytes, keepCopy, nextKeptName } from './kept-copies.ts';
import { storeRefusal } from './overwriting.ts';
import { InputError } from './read-text.ts';
import { realTarget } from './real-target.ts';
import { type Reservation, reserve } from './reservation.ts';
import { storeBeside } from './store/format.ts';
import { asWriteError } from './write-atomically.ts';
import { type SlicedFile, writeInSlices } from './write-in-slices.ts';

interface Checkpoint {
  readonly controller: AbortController;
  /** Never rejects. */
  readonly ended: Promise<void>;
  /** Whether a later state has been saved in its place. */
  isOvertaken: boolean;
}

/** The file that a server's checkpoints replace. No other server may write it meanwhile. */
export class OutputFile {
  /** Told when it first holds nothing that could be lost. */
  onMadeWay: (() => void) | undefined;
  /** Whether it holds something that this run did not start from. */
  private holdsOtherWork = false;
  /** Given up for each checkpoint, so that players who take every other descriptor cannot prevent it. */
  private spare: number | undefined;
  private running: Checkpoint | undefined;
  private next: Promise<void> | undefined;
  private isReleased = false;

  private constructor(
    readonly path: string,
    private readonly reservation: Reservation,
    private readonly log: (line: string) => void,
  ) {}

  /** Call it before WORLD is read, since the two may be one file. */
  static async take(
    path: string,
    store: string | undefined,
    log: (line: string) => void = () => {},
  ): Promise<OutputFile> {
    const isOfStore = store !== undefined && [realTarget(path), storeBeside(path)].includes(realTarget(store));
    const refusal = storeRefusal(path) ?? (isOfStore ? 'this is a store' : undefined);
    if (refusal)
      throw new InputError(path, null, `${refusal}, and a checkpoint would replace it; choose another OUTPUT`);
    // Any number of servers may write to a device.
    const isDevice = statSync(path, { throwIfNoEntry: false })?.isCharacterDevice();
    const reservation = isDevice ? { release() {} } : await reserve(path);
    if (reservation === null) throw new InputError(path, null, 'another server is saving to this file');
    const output = new OutputFile(path, reservation, log);
    output.takeSpare();
    return output;
  }

  /** Has the first checkpoint keep what the file holds now, unless `world` is the same. */
  protect(world: string | undefined): void {
    const { path } = this;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size === 0 || (world !== undefined && haveSameBytes(path, world))) return;
    this.holdsOtherWork = true;
    const kept = nextKeptName(realTarget(path));
    this.log(`### ${path} will be replaced at the next save, and was not read. What it holds will be kept as ${kept}`);
    this.log(`### To go on from it instead, give it as WORLD.`);
  }

  private makeWay(): void {
    this.dropSpare();
    try {
      const target = realTarget(this.path);
      if (this.holdsOtherWork && existsSync(target))
        this.log(`### The earlier ${this.path} is kept as ${keepCopy(target)}`);
    } catch (error) {
      throw asWriteError(this.path, error);
    }
    this.holdsOtherWork = false;
    this.onMadeWay?.();
    this.onMadeWay = undefined;
  }

  private takeSpare(): void {
    try {
      if (!this.isReleased) this.spare ??= openSync(devNull, 'r');
    } catch {
      // The next checkpoint may find one free.
    }
  }

  /** Runs `write`, which replaces the file. A checkpoint that is under way is given up for it. */
  replace(write: () => void): void {
    const { running } = this;
    running?.controller.abort();
    try {
      this.makeWay();
      write();
      if (running) running.isOvertaken = true;
    } finally {
      this.takeSpare();
    }
  }

  /** As `writeInSlices`. While one checkpoint is under way, all that are asked for share the next. */
  replaceInSlices(content: Omit<SlicedFile, 'path'>): Promise<void> | null {
    if (this.running !== undefined) {
      this.next ??= this.running.ended.then(async () => {
        this.next = undefined;
        // The last save has done its work.
        if (!this.isReleased) await this.replaceInSlices(content);
      });
      return this.next;
    }
    const controller = new AbortController();
    let writing: Promise<void> | null = null;
    try {
      this.makeWay();
      writing = writeInSlices({ ...content, path: this.path }, controller.signal);
    } finally {
      if (writing === null) this.takeSpare();
    }
    if (writing === null) return null;
    const end = (): void => {
      this.running = undefined;
      this.takeSpare();
    };
    const running = { controller, isOvertaken: false, ended: writing.then(end, end) };
    this.running = running;
    return writing.catch((error) => (running.isOvertaken ? undefined : Promise.reject(error)));
  }

  release(): void {
    this.isReleased = true;
    this.running?.controller.abort();
    this.dropSpare();
    this.reservation.release();
  }

  private dropSpare(): void {
    if (this.spare !== undefined) closeSync(this.spare);
    this.spare = undefined;
  }
}
