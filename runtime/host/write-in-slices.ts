/** Writes a checkpoint a few milliseconds at a time, so that players are served meanwhile. */
import { close, fchmodSync, fsync, openSync, rmSync, statSync, writeFile } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { performance } from 'node:perf_hooks';
import { setImmediate as afterOthers } from 'node:timers/promises';
import { promisify } from 'node:util';
import { realTarget } from './real-target.ts';
import { asWriteError, checkNotStore, writeAtomically } from './write-atomically.ts';

/**
 * Work that may be paused after any step. While it is chasing a world that changes, a step says how many things it
 * still lacks.
 */
export type Steps<Result = void> = Generator<number | undefined, Result>;

/** The buffer may be used again afterwards. */
type Write = (chunk: Uint8Array) => void;

export interface SlicedFile {
  readonly path: string;
  /** How many objects the world has. */
  readonly objects: number;
  steps(write: Write): Steps;
  /** Called before each slice. */
  enter(): void;
}

const SLICE_MS = 4;
/** Slices grow by this much whenever they gain too little on the world's changes, so that they catch up with any world. */
const SLICE_GROWTH = 1.25;
/** A file that takes no more than this is written at once: nobody notices, and the next command finds it there. */
const [SMALL_OBJECTS, SMALL_STEPS, SMALL_BYTES] = [500, 2000, 1 << 19];

let writes = 0;

export function finishSteps<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** A temporary file that is open, and the file that it is to replace. */
interface Draft {
  readonly descriptor: number;
  readonly temporary: string;
  readonly target: string;
  readonly mode: number | undefined;
}

class SlicedWrite {
  private readonly steps: Steps;
  private chunks: Buffer[] = [];
  private bytes = 0;
  private isDone = false;
  private lacking = 0;
  private sliceMs = SLICE_MS;

  constructor(private readonly file: SlicedFile) {
    this.steps = file.steps((chunk) => {
      this.chunks.push(Buffer.from(chunk));
      this.bytes += chunk.length;
    });
  }

  /** Null if the file has been written already. */
  start(signal: AbortSignal): Promise<void> | null {
    const { path } = this.file;
    let isHandedOver = false;
    try {
      checkNotStore(path);
      const old = statSync(path, { throwIfNoEntry: false });
      // A device or a pipe is written directly.
      if (old?.isFile() === false) this.advance(() => false);
      else if (this.file.objects <= SMALL_OBJECTS)
        this.advance((count) => count >= SMALL_STEPS || this.bytes >= SMALL_BYTES);
      if (this.isDone) {
        writeAtomically(path, (write) => write(this.takeChunks()));
        return null;
      }
      const target = realTarget(path);
      const temporary = `${target}.#${process.pid}-${++writes}#`;
      rmSync(temporary, { force: true });
      const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
      isHandedOver = true;
      // Without its file, even a rename that is already under way cannot overtake a later save.
      signal.addEventListener('abort', () => rmSync(temporary, { force: true }));
      return this.carryOn({ descriptor, temporary, target, mode: old?.mode }, signal);
    } catch (error) {
      throw asWriteError(path, error);
    } finally {
      if (!isHandedOver) this.steps.return();
    }
  }

  private async carryOn({ descriptor, temporary, target, mode }: Draft, signal: AbortSignal): Promise<void> {
    try {
      try {
        if (mode !== undefined) fchmodSync(descriptor, mode & 0o777);
        await this.fill(descriptor, signal);
      } finally {
        this.steps.return();
        await promisify(close)(descriptor);
      }
      await rename(temporary, target);
    } catch (error) {
      await rm(temporary, { force: true });
      throw asWriteError(this.file.path, error);
    }
    // Not every system can sync a folder; the files in it are safe.
    const folder = await open(dirname(target)).catch(() => null);
    await folder?.sync().catch(() => {});
    await folder?.close();
  }

  private async fill(descriptor: number, signal: AbortSignal): Promise<void> {
    for (;;) {
      if (this.bytes > 0) await promisify(writeFile)(descriptor, this.takeChunks());
      if (this.isDone) return promisify(fsync)(descriptor);
      await afterOthers();
      if (signal.aborted) throw new Error('the checkpoint was given up');
      const [lacked, deadline] = [this.lacking, performance.now() + this.sliceMs];
      const count = this.advance(() => performance.now() >= deadline);
      if (this.lacking === 0) this.sliceMs = SLICE_MS;
      else if (lacked > 0 && lacked - this.lacking <= count / 2) this.sliceMs *= SLICE_GROWTH;
    }
  }

  /** Gives how many steps it took. */
  private advance(shouldPause: (count: number) => boolean): number {
    this.file.enter();
    for (let count = 1; ; count++) {
      const next = this.steps.next();
      this.isDone = next.done ?? false;
      this.lacking = next.value ?? 0;
      if (this.isDone || shouldPause(count)) return count;
    }
  }

  private takeChunks(): Buffer {
    const { chunks } = this;
    [this.chunks, this.bytes] = [[], 0];
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  }
}

/**
 * As `writeAtomically`. Gives null if the file was small and has been written. From the moment of `signal` it no
 * longer touches the file.
 */
export function writeInSlices(file: SlicedFile, signal: AbortSignal): Promise<void> | null {
  return new SlicedWrite(file).start(signal);
}
