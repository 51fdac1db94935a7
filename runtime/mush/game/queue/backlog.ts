/** What the queue held when the game was saved, from the time it is read until the game starts. */
import { perWorld } from '../../../host/per-world.ts';
import { Attr } from '../../world/attribute.ts';
import { credit } from '../../world/money.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import type { Job, Queue } from './queue.ts';
import { adjust, type Semaphore } from './semaphores.ts';

export type SavedJob = Omit<Job, 'account'>;

/** How many notifications a semaphore has in hand, for lists that have not come yet. */
export type Surplus = readonly [name: string, count: number];

export function surplusesOf({ attributes }: MushObject): Surplus[] {
  const found: Surplus[] = [];
  for (const { name, flags, value } of attributes.values()) {
    if (flags & Attr.noDump && /^-\d{1,15}$/.test(value)) found.push([name, -Number(value)]);
  }
  return found;
}

/** Those that wait, oldest first, then those that are ready, in their turn. */
export function* inSavingOrder(queue: Queue): Generator<Job> {
  for (const job of queue.jobs.values()) if (job.due !== undefined || job.semaphore) yield job;
  yield* queue.ready.values();
}

const likeness = ({ entry }: SavedJob): string => `${entry.executor.id} ${entry.actions}`;

export class Backlog {
  jobs: SavedJob[] = [];
  private surpluses: [Semaphore, number][] = [];

  get isEmpty(): boolean {
    return this.jobs.length + this.surpluses.length === 0;
  }

  addSurplus(object: MushObject, [name, count]: Surplus): void {
    adjust({ object, name }, -count);
    this.surpluses.push([{ object, name }, count]);
  }

  /**
   * Queues the jobs, after `startUp`. A @startup is written for an empty queue, so it is given one, and what it sets
   * up wins: a job is dropped if it descends from a @startup that has run again, or one has queued just such a job.
   */
  resume(queue: Queue, startUp: () => ReadonlySet<MushObject>): void {
    const { jobs, surpluses } = this;
    for (const [semaphore, count] of surpluses) adjust(semaphore, count);
    for (const { pid } of jobs) queue.reserved.add(pid);
    const started = startUp();
    queue.reserved.clear();
    this.jobs = [];
    this.surpluses = [];
    for (const [semaphore, count] of surpluses) {
      if (!semaphore.object.attributes.has(semaphore.name)) adjust(semaphore, -count);
    }
    const again = new Map<string, number>();
    const queuedAgain = (job: SavedJob, change: number): number => {
      const count = again.get(likeness(job)) ?? 0;
      again.set(likeness(job), count + change);
      return count;
    };
    for (const job of queue.jobs.values()) queuedAgain(job, 1);
    for (const job of jobs) {
      const { executor } = job.entry;
      if (executor.type === 'garbage') continue;
      const isReplaced = job.startedBy && started.has(job.startedBy) ? true : queuedAgain(job, -1) > 0;
      if (isReplaced) credit(executor, executor.world.config.queue_cost);
      else queue.restore(job);
    }
  }
}

export const backlogOf = perWorld<World, Backlog>(() => new Backlog());
