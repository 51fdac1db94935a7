/**
 * The order of pasted lines and of what they queue. PennMUSH reads 8 KB, runs the lines that are then complete, runs
 * `queue_chunk` queued entries, and reads again. Installers rely on that, so the same is done here.
 */
import { processorMs } from '../../host/clocks.ts';
import type { Game } from '../game/game.ts';

const READ_BYTES = 8192;
/** After this long, other connections get a turn. */
const TURN_MS = 250;
/** A turn lets the queue run, so it waits this much processor time for the end of a read. */
const OVERTIME_MS = 500;

/** The lines that one of PennMUSH's reads would have completed. */
interface Read {
  lines: string[];
  bytes: number;
  /** How many of the lines have been run. */
  done: number;
}

/** What a connection has sent and the game has not yet run. */
export class TypedLines {
  private reads: Read[] = [];

  get isWaiting(): boolean {
    return this.reads.length > 0;
  }

  get bytes(): number {
    return this.reads.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** `decode` is given the bytes piece by piece, and gives the lines that each piece completes. */
  receive(bytes: string, decode: (piece: string) => string[]): void {
    for (let at = 0; at < bytes.length; ) {
      let read = this.reads.at(-1);
      if (!read || read.done > 0 || read.bytes === READ_BYTES) {
        read = { lines: [], bytes: 0, done: 0 };
        this.reads.push(read);
      }
      const piece = bytes.slice(at, at + READ_BYTES - read.bytes);
      read.lines = read.lines.concat(decode(piece));
      read.bytes += piece.length;
      at += piece.length;
    }
  }

  clear(): void {
    this.reads = [];
  }

  /** Runs lines until there are none, or it is time for others to have a turn. */
  run({ queue, world: { config } }: Game, handle: (line: string) => void): void {
    const deadline = Date.now() + TURN_MS;
    const readyAtFirst = queue.ready.size;
    let overtimeBegan: number | undefined;
    while (this.reads.length > 0) {
      const [read] = this.reads;
      if (read.done < read.lines.length) handle(read.lines[read.done++]);
      if (read.done === read.lines.length) {
        this.reads.shift();
        if (this.reads.length > 0) queue.hurry(config.queue_chunk);
      }
      // PennMUSH's typing quota lets the queue drain before a long paste can fill it and be halted as a runaway.
      const isQueueFilling = queue.ready.size - readyAtFirst >= config.player_queue_limit;
      if (this.reads.length === 0 || isQueueFilling) return;
      if (Date.now() < deadline) continue;
      // On a busy machine the clock runs on without us, and an installer must still see the same order.
      overtimeBegan ??= processorMs();
      if (this.reads[0].done === 0 || processorMs() - overtimeBegan >= OVERTIME_MS) return;
    }
  }
}
