import type { Scheduler, Timer } from '../../../host/scheduler.ts';
import { SHORT_OF_MEMORY } from '../../world/holdings.ts';
import { charge, credit, paysNothing } from '../../world/money.ts';
import { systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { wields } from '../../world/permissions.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { Entry } from './entry.ts';
import { JobList } from './job-list.ts';
import { adjust, type Semaphore } from './semaphores.ts';

/** An entry's place in the queue. With neither `due` nor `semaphore` it is ready to run. */
export interface Job {
  readonly pid: number;
  entry: Entry;
  /** Milliseconds since the epoch. */
  due?: number;
  semaphore?: Semaphore;
  /** Whose limit it counts towards. */
  readonly account: MushObject;
  /** Whose @startup it descends from. */
  readonly startedBy: MushObject | undefined;
}

const MOST_JOBS = 2 ** 15;
const LOAD_SECONDS = 900;

/** The action lists that are waiting to run, and what it costs to add one. */
export class Queue {
  /** By process id, oldest first. */
  readonly jobs = new JobList<Job>();
  /** In their turn. */
  readonly ready = new JobList<Job>();
  /** Process ids that new jobs must leave for saved ones. */
  readonly reserved = new Set<number>();
  /** Whose @startup the running code descends from. */
  startedBy: MushObject | undefined = undefined;
  private readonly timers = new Map<Job, Timer>();
  /** The jobs that wait on each object's semaphores, oldest first. */
  private readonly blocked = new Map<MushObject, Set<Job>>();

  /** How many jobs ran in each recent second. */
  private readonly history = new Map<number, number>();
  private lastPid = 0;
  /** How many action lists have started, typed lines among them. */
  runs = 0;

  constructor(
    private readonly world: World,
    private readonly scheduler: Scheduler,
    private readonly execute: (entry: Entry) => void,
  ) {}

  /** Queues `entry` to run when its turn comes, at `due`, or on a notification of `semaphore`, whichever is first. */
  add(entry: Entry, due?: number, semaphore?: Semaphore): Job | undefined {
    const job = this.admit(entry);
    if (job) this.place(job, due, semaphore);
    return job;
  }

  /** Queues a job from a saved game, whose deposit has been paid. */
  restore({ pid, entry, due, semaphore, startedBy }: Omit<Job, 'account'>): void {
    if (this.jobs.get(pid)) return;
    const account = this.world.config.owner_queues ? entry.executor.owner : entry.executor;
    const job = { pid, entry, account, startedBy, due: undefined, semaphore: undefined };
    account.jobsCharged++;
    this.jobs.add(job);
    entry.executor.jobCount++;
    this.place(job, due, semaphore);
  }

  private place(job: Job, due: number | undefined, semaphore: Semaphore | undefined): void {
    if (semaphore && adjust(semaphore, 1) > 0) {
      job.semaphore = semaphore;
      this.blocked.set(semaphore.object, (this.blocked.get(semaphore.object) ?? new Set()).add(job));
      if (due !== undefined) this.reschedule(job, due);
    } else if (due !== undefined && !semaphore) this.reschedule(job, due);
    else this.release(job);
  }

  reschedule(job: Job, due: number): void {
    this.stopTimer(job);
    job.due = due;
    this.timers.set(
      job,
      this.scheduler.schedule(due, () => this.release(job)),
    );
  }

  /** Makes a job ready, whatever it was waiting for. */
  release(job: Job): void {
    this.stopWaiting(job);
    this.ready.add(job);
    this.scheduler.defer(() => this.run(job));
  }

  /** Removes a job and returns its deposit. */
  cancel(job: Job): void {
    this.stopWaiting(job);
    this.ready.delete(job);
    if (this.jobs.delete(job)) {
      job.entry.executor.jobCount--;
      job.account.jobsCharged--;
    }
    credit(job.entry.executor, this.world.config.queue_cost);
  }

  /** Whether the job that is to run next was set off by `enactor`. */
  isNextFor(enactor: MushObject | undefined): boolean {
    return this.ready.size > 0 && this.ready.first?.entry.enactor === enactor;
  }

  /** Runs up to `most` ready jobs at once, and says how many there were. */
  hurry(most: number): number {
    let done = 0;
    for (let job = this.ready.first; job && done < most; job = this.ready.first) {
      done++;
      this.run(job);
    }
    return done;
  }

  /** The jobs that wait on `object`'s semaphore called `name`, or on any of them. */
  *waitingOn(object: MushObject, name?: string): Generator<Job> {
    for (const job of this.blocked.get(object) ?? []) if (name === undefined || job.semaphore?.name === name) yield job;
  }

  /** Ready, timed and semaphore jobs, each in the order in which they will run. */
  lists(): { ready: Job[]; timed: Job[]; semaphore: Job[] } {
    const all = this.jobs.values();
    return {
      ready: this.ready.values(),
      timed: all
        .filter(({ due, semaphore }) => due !== undefined && !semaphore)
        .sort((a, b) => (a.due as number) - (b.due as number)),
      semaphore: all.filter(({ semaphore }) => semaphore),
    };
  }

  /** Drops the jobs of an object, or of everything that a player owns. */
  halt(object: MushObject): void {
    if (!object.owner.is('QUIET')) notify(object.owner, `Halted: ${systemName(object)}(${object})`);
    if (object.type !== 'player' && object.jobCount === 0) return;
    for (const job of this.jobs.values())
      if (job.entry.executor === object || job.entry.executor.owner === object) this.cancel(job);
  }

  /** Jobs run per second, over the last `seconds`. */
  load(seconds: number): number {
    const since = now() - seconds;
    return [...this.history].reduce((sum, [second, count]) => (second > since ? sum + count : sum), 0) / seconds;
  }

  /** Notes that an action list is starting, for `load`. */
  recordRun(): void {
    this.runs++;
    const second = now();
    const count = this.history.get(second) ?? 0;
    this.history.set(second, count + 1);
    if (count === 0 && this.history.size > LOAD_SECONDS)
      this.history.delete(this.history.keys().next().value as number);
  }

  private run(job: Job): void {
    if (this.ready.get(job.pid) !== job) return;
    this.cancel(job);
    const outer = this.startedBy;
    this.startedBy = job.startedBy;
    try {
      this.execute(job.entry);
    } finally {
      this.startedBy = outer;
    }
  }

  private stopTimer(job: Job): void {
    const timer = job.due === undefined ? undefined : this.timers.get(job);
    if (!timer) return;
    this.scheduler.cancel(timer);
    this.timers.delete(job);
    job.due = undefined;
  }

  private stopWaiting(job: Job): void {
    this.stopTimer(job);
    if (!job.semaphore) return;
    const others = this.blocked.get(job.semaphore.object);
    others?.delete(job);
    if (others?.size === 0) this.blocked.delete(job.semaphore.object);
    adjust(job.semaphore, -1);
    job.semaphore = undefined;
  }

  private takeDeposit(executor: MushObject): boolean {
    if (paysNothing(executor)) return true;
    const { queue_cost, queue_loss, money_singular } = this.world.config;
    const label = `${systemName(executor)}(${executor})`;
    const loss = queue_loss > 0 && Math.random() * queue_loss < 1 ? 1 : 0;
    const paid = charge(executor, queue_cost + loss, true);
    if (!paid) notify(executor.owner, `Not enough money to queue command for ${label}.`);
    else if (loss && executor.owner.is('TRACK_MONEY'))
      notify(executor.owner, `GAME: Object ${label} lost a ${money_singular} to queue loss.`);
    return paid;
  }

  private admit(entry: Entry): Job | undefined {
    const { executor } = entry;
    const { config, objects } = this.world;
    if (executor.type === 'garbage' || (executor.halted && executor.type !== 'player')) return undefined;
    if (this.jobs.size + this.reserved.size >= MOST_JOBS) {
      notify(executor, 'Queue entry table full. Try again later.');
      return undefined;
    }
    if (!this.world.holdings.admits(executor.wizard)) {
      notify(executor, SHORT_OF_MEMORY);
      return undefined;
    }
    if (!this.takeDeposit(executor)) return undefined;
    const account = config.owner_queues ? executor.owner : executor;
    if (account.jobsCharged >= config.player_queue_limit + (wields(account, 'QUEUE') ? objects.length : 0)) {
      credit(executor, config.queue_cost);
      this.stopRunaway(executor);
      return undefined;
    }
    account.jobsCharged++;
    do this.lastPid = (this.lastPid % MOST_JOBS) + 1;
    while (this.jobs.get(this.lastPid) || (this.reserved.size > 0 && this.reserved.has(this.lastPid)));
    const job = { pid: this.lastPid, entry, account, startedBy: this.startedBy, due: undefined, semaphore: undefined };
    this.jobs.add(job);
    executor.jobCount++;
    return job;
  }

  private stopRunaway(executor: MushObject): void {
    notify(executor.owner, `Runaway object: ${systemName(executor)}(${executor}). Commands halted.`);
    this.halt(executor);
    this.world.setFlag(executor, 'HALT');
  }
}
