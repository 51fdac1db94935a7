/**
 * Decides when output is sent. A write to a socket costs as much as a simple command does, so what a
 * peer is told in one turn of the scheduler goes out in one write. While more of its own lines wait to be
 * run, as after a paste, its output waits for theirs, but never for long enough to be noticed.
 */
import { performance } from 'node:perf_hooks';

export interface Sender {
  /** Whether more output is about to follow. */
  expectsMore(): boolean;
  flush(): void;
}

const LONGEST_WAIT_MS = 30;

class Gathering {
  private waiting: Sender[] = [];
  /** When the oldest output must go, by `performance.now()`. */
  private due = Number.POSITIVE_INFINITY;
  private isReviewPending = false;
  private timer: NodeJS.Timeout | undefined;

  /** Call once for a sender that has output, and again only after it has been flushed. */
  add(sender: Sender): void {
    if (this.waiting.push(sender) === 1) this.due = performance.now() + LONGEST_WAIT_MS;
    this.reviewSoon();
  }

  /** Once the running code has returned, sends the output that has no reason to wait. */
  readonly reviewSoon = (): void => {
    if (this.isReviewPending || this.waiting.length === 0) return;
    this.isReviewPending = true;
    process.nextTick(this.review);
  };

  /** For code that runs for long without returning, whenever it reads the clock. */
  sendOverdue(now: number): void {
    if (now >= this.due) this.sendAll();
  }

  readonly sendAll = (): void => {
    const senders = this.waiting;
    this.waiting = [];
    this.due = Number.POSITIVE_INFINITY;
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const sender of senders) sender.flush();
  };

  private readonly review = (): void => {
    this.isReviewPending = false;
    const left = this.due - performance.now();
    if (left <= 0 || !this.waiting.some((sender) => sender.expectsMore())) {
      this.sendAll();
      return;
    }
    const senders = this.waiting;
    this.waiting = [];
    for (const sender of senders) {
      if (sender.expectsMore()) this.waiting.push(sender);
      else sender.flush();
    }
    // The lines that are expected may be held up, as by a checkpoint.
    this.timer ??= setTimeout(this.sendAll, left);
  };
}

export const gathering = new Gathering();
