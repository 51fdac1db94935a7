import { closeSync, existsSync, openSync, statSync } from 'node:fs';
import { devNull } from 'node:os';
import { haveSameBytes, keepCopy, nextKeptName } from './kept-copies.ts';
import { storeRefusal } from './overwriting.ts';
import { InputError } from './read-text.ts';
import { realTarget } from './real-target.ts';
import { type Reservation, reserve } from './reservation.ts';
import { storeBeside } from './store/format.ts';
import { asWriteError } from './write-atomically.ts';

/** The file that a server's checkpoints replace. No other server may write it meanwhile. */
export class OutputFile {
  /** Told when it first holds nothing that could be lost. */
  onMadeWay: (() => void) | undefined;
  /** Whether it holds something that this run did not start from. */
  private holdsOtherWork = false;
  /** Given up for each checkpoint, so that players who take every other descriptor cannot prevent it. */
  private spare: number | undefined;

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

  /** Call it just before the file is replaced, and `takeSpare` afterwards. */
  makeWay(): void {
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

  takeSpare(): void {
    try {
      this.spare ??= openSync(devNull, 'r');
    } catch {
      // The next checkpoint may find one free.
    }
  }

  /** Runs `write`, which replaces the file. */
  replace(write: () => void): void {
    try {
      this.makeWay();
      write();
    } finally {
      this.takeSpare();
    }
  }

  release(): void {
    this.dropSpare();
    this.reservation.release();
  }

  private dropSpare(): void {
    if (this.spare !== undefined) closeSync(this.spare);
    this.spare = undefined;
  }
}
