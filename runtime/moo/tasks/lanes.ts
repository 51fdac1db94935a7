/** Fairness: each player has a lane of work, and lanes take turns, those that have used the least time first. */
import type { Obj } from '../values/index.ts';
import type { Waiting } from './waiting.ts';

/**
 * Work that runs tasks one after another. It yields only when a task holds the whole world still
 * until a promise settles (see `waitFor`), so nothing else happens between its steps.
 */
export type Job<Result = void> = Generator<Promise<unknown>, Result, undefined>;

/** Where a lane's commands come from. They go before its background tasks. */
export interface InputSource {
  nextJob(): Job | null;
}

export class Lane {
  source: InputSource | null = null;
  /** Forked and suspended tasks, ready or not. */
  backgroundCount = 0;
  /** Milliseconds used since the lane became active. */
  usage = 0.5;
  active = false;
  next: Lane | null = null;
  private first: Waiting | null = null;
  private last: Waiting | null = null;

  constructor(readonly player: Obj) {}

  /** Whole seconds, so that short tasks simply take turns. */
  get rank(): number {
    return Math.floor(this.usage / 1000);
  }

  get hasReady(): boolean {
    return this.first !== null;
  }

  push(waiting: Waiting): void {
    waiting.ready = true;
    if (this.last === null) this.first = waiting;
    else this.last.next = waiting;
    this.last = waiting;
  }

  shift(): Waiting | null {
    let waiting = this.first;
    while (waiting?.killed) waiting = waiting.next;
    this.first = waiting === null ? null : waiting.next;
    if (this.first === null) this.last = null;
    if (waiting !== null) waiting.next = null;
    return waiting;
  }

  *ready(): Iterable<Waiting> {
    for (let waiting = this.first; waiting !== null; waiting = waiting.next) if (!waiting.killed) yield waiting;
  }
}

export class Lanes {
  readonly byPlayer = new Map<Obj, Lane>();
  /** The active lane whose turn it is. */
  head: Lane | null = null;
  private tail: Lane | null = null;

  of(player: Obj): Lane {
    let lane = this.byPlayer.get(player);
    if (lane === undefined) {
      lane = new Lane(player);
      this.byPlayer.set(player, lane);
    }
    return lane;
  }

  activate(lane: Lane): void {
    if (lane.active) return;
    lane.active = true;
    lane.usage = this.head === null ? 0 : this.head.rank * 1000;
    this.insert(lane);
  }

  /** Sends the head to the back of its rank, after a turn of `elapsed` milliseconds. */
  rotate(elapsed: number): void {
    const lane = this.removeHead();
    lane.usage += elapsed;
    this.insert(lane);
  }

  /** Drops the head, which has nothing to do. */
  retire(): void {
    const lane = this.removeHead();
    lane.active = false;
    this.release(lane);
  }

  /** Forgets a lane that nothing refers to. */
  release(lane: Lane): void {
    if (!lane.active && lane.source === null && lane.backgroundCount === 0) this.byPlayer.delete(lane.player);
  }

  private removeHead(): Lane {
    const lane = this.head as Lane;
    this.head = lane.next;
    lane.next = null;
    if (this.head === null) this.tail = null;
    return lane;
  }

  private insert(lane: Lane): void {
    const { rank } = lane;
    let before = this.tail;
    if (before !== null && before.rank > rank) {
      before = null;
      for (let other = this.head; other !== null && other.rank <= rank; other = other.next) before = other;
    }
    lane.next = before === null ? this.head : before.next;
    if (before === null) this.head = lane;
    else before.next = lane;
    if (lane.next === null) this.tail = lane;
  }
}
