import type { Waiting } from './waiting.ts';

const LEAST_BUCKETS = 256;

/**
 * Waiting tasks by id. A `Map` that gains and loses an entry at every `suspend(0)` keeps reallocating its table in
 * the old generation, which made a fork several times dearer. Ids are random, so their low bits are hash enough.
 */
export class WaitingTable {
  private buckets = new Array<Waiting | null>(LEAST_BUCKETS).fill(null);
  private size = 0;

  get(id: number): Waiting | undefined {
    let waiting = this.buckets[id & (this.buckets.length - 1)];
    while (waiting !== null && waiting.task.id !== id) waiting = waiting.nextInBucket;
    return waiting ?? undefined;
  }

  add(waiting: Waiting): void {
    if (++this.size > this.buckets.length) this.resize(this.buckets.length * 4);
    this.link(waiting);
  }

  remove(waiting: Waiting): void {
    const { buckets } = this;
    const bucket = waiting.task.id & (buckets.length - 1);
    if (buckets[bucket] === waiting) buckets[bucket] = waiting.nextInBucket;
    else {
      let before = buckets[bucket] as Waiting;
      while (before.nextInBucket !== waiting) before = before.nextInBucket as Waiting;
      before.nextInBucket = waiting.nextInBucket;
    }
    waiting.nextInBucket = null;
    if (--this.size * 64 < buckets.length && buckets.length > LEAST_BUCKETS * 16) this.resize(buckets.length / 4);
  }

  values(): Waiting[] {
    const all: Waiting[] = [];
    for (const first of this.buckets)
      for (let waiting = first; waiting !== null; waiting = waiting.nextInBucket) all.push(waiting);
    return all;
  }

  private link(waiting: Waiting): void {
    const bucket = waiting.task.id & (this.buckets.length - 1);
    waiting.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = waiting;
  }

  private resize(count: number): void {
    const all = this.values();
    this.buckets = new Array(count).fill(null);
    for (const waiting of all) this.link(waiting);
  }
}
