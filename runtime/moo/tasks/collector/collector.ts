/**
 * Ends the anonymous objects and waifs that nothing reaches. ToastStunt counts references and calls `recycle` as soon
 * as the task that dropped the last one stops. We mark from the world after each turn instead, as often as a small
 * share of the time allows, and only while some `recycle` verb could tell the difference.
 */
import { performance } from 'node:perf_hooks';
import { processorMs } from '../../../host/clocks.ts';
import { heap } from '../../../host/heap.ts';
import { Anon, EMPTY_LIST, NOTHING, type Value } from '../../values/index.ts';
import { destroyObject } from '../../world/objects.ts';
import { ObjectFlag } from '../../world/record.ts';
import { findCallableVerb } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import type { Job } from '../lanes.ts';
import { DeadGraph, findDead, type Mortal } from './reachability.ts';
import { Witnesses } from './witnesses.ts';

/** Marking earns this share of the time that passes, and can save up `MOST_CREDIT_MS`. */
const TIME_SHARE = 0.02;
const MOST_CREDIT_MS = 40;
/** Marking that no verb waits for leaves this much for marking that one does. */
const RESERVE_MS = 36;
/** Where no program can see a death, marking waits this long, or until this many have been made. */
const UNSEEN_GAP_MS = 30_000;
const MOST_UNSEEN = 100;
/** With more dead than this, cycles and chains end at once, as after `run_gc()`. */
const MOST_LINGERING = 2000;
/** Growth by this many, or by as many as there were, forces a collection whatever the time. */
const LEAST_FORCED_GROWTH = 20_000;

/** With more mortals than this, even asking each for its `recycle` verb must keep to marking's share of the time. */
const FEW = 1000;

/** A mark that no marking has. */
const ENDING = -1;

/** Whether a collection has ended it, and no later one has found it alive. */
export const isDoomed = ({ mark }: Mortal): boolean => mark === ENDING;

function recycleVerbName(mortal: Mortal): string {
  return mortal instanceof Anon ? 'recycle' : ':recycle';
}

function hasRecycleVerb(mortal: Mortal): boolean {
  const record = mortal instanceof Anon ? mortal.record : mortal.classObject.record;
  return findCallableVerb(record, recycleVerbName(mortal)) !== null;
}

export class Collector {
  /** Values, or arrays and plain objects of them, that something outside the world holds. */
  readonly roots = new Set<unknown>();
  /** The dead that the last collection left, since other dead hold them. */
  lingering = 0;
  /** The dead waifs whose `recycle` verbs are about to run. */
  waifsEnding = 0;
  /** Set by a store, to hear which waifs are no longer among the world's. */
  onDoomed: ((doomed: readonly Mortal[]) => void) | null = null;
  private isListening = false;
  private isQueued = false;
  private hasTimer = false;
  private wantsEverything = false;
  /** Whether a program could notice a death; true too when that is unknown. */
  private isWatched = false;
  private verbGeneration = 0;
  private witnesses: Witnesses | null = null;
  private created = 0;
  private survivors = 0;
  private credit = MOST_CREDIT_MS;
  private creditedAt = 0;
  private markedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly world: World) {}

  noteCreated(mortal: Mortal): void {
    this.created++;
    this.isWatched ||= hasRecycleVerb(mortal);
    this.listen();
  }

  /** Call it after loading anonymous objects or waifs. Those that are dead end after the first turn. */
  noteLoaded(): void {
    this.collectEverything();
    this.listen();
  }

  /** `run_gc()`: when the running task stops, all the dead end, cycles included. */
  collectEverything(): void {
    this.wantsEverything = true;
  }

  /** Asks for a collection soon, because a program has looked at the counts. */
  noteObserved(): void {
    this.isWatched = true;
  }

  /** What a textdump must list, so that the dead that have not ended yet end after it is loaded. */
  pendingFinalization(): Value[] {
    // As on ToastStunt, a checkpoint also ends cycles.
    this.collectEverything();
    return this.population === 0 ? [] : new DeadGraph(findDead(this.world, this.roots)).tops();
  }

  private get population(): number {
    return this.world.anonymous.size + this.world.waifs.length;
  }

  private listen(): void {
    if (this.isListening) return;
    this.isListening = true;
    this.world.tasks.turns.listeners.push(() => this.consider());
  }

  /** Queues a collection if one is due. It happens by itself after every turn. */
  consider(): void {
    if (this.isQueued) return;
    if (this.population === 0) {
      this.wantsEverything = false;
      return;
    }
    const { tasks, verbGeneration } = this.world;
    // A new verb may be a `recycle`. Asking the few classes is far cheaper than marking the world.
    if (verbGeneration !== this.verbGeneration && !this.isWatched)
      this.isWatched = this.population > FEW || this.hasWatched();
    this.verbGeneration = verbGeneration;
    if (!this.isWatched && !this.wantsEverything && this.created === 0) return;
    if (this.created === 0 && !this.wantsEverything && this.witnesses?.vouchForAll) return;
    const now = tasks.turns.clock;
    this.credit = Math.min(this.credit + (now - this.creditedAt) * TIME_SHARE, MOST_CREDIT_MS);
    this.creditedAt = now;
    const isForced = this.wantsEverything || this.created > Math.max(this.survivors, LEAST_FORCED_GROWTH);
    if (!isForced && this.canWait(now)) return;
    if (isForced || this.credit > (this.isWatched ? 0 : RESERVE_MS)) {
      this.isQueued = true;
      tasks.later(() => this.collect());
    } else if (this.isWatched && !this.hasTimer) {
      this.hasTimer = true;
      tasks.scheduler.schedule(Date.now() + 1 - this.credit / TIME_SHARE, () => {
        this.hasTimer = false;
        tasks.turns.readClock();
        this.consider();
      });
    }
  }

  /** Whether a marking would only free a little memory. On the older servers, an anonymous object also holds quota. */
  private canWait(now: number): boolean {
    const { settings, anonymous } = this.world;
    if (this.isWatched || heap.isShort || (settings.legacy && anonymous.size > 0)) return false;
    return this.created < MOST_UNSEEN && now < this.markedAt + UNSEEN_GAP_MS;
  }

  private *collect(): Job {
    const { world } = this;
    const [started, usedBefore] = [performance.now(), processorMs()];
    this.markedAt = started;
    const witnesses = new Witnesses();
    const dead = findDead(world, this.roots, witnesses);
    this.witnesses = dead.length === 0 ? witnesses : null;
    const takesAll = this.wantsEverything || dead.length > MOST_LINGERING;
    // A verb may revive what its object holds, so that waits for the next marking.
    const doomed = takesAll ? dead : new DeadGraph(dead).unheld((mortal) => !hasRecycleVerb(mortal));
    this.lingering = dead.length - doomed.length;
    this.wantsEverything = false;
    this.created = 0;
    this.verbGeneration = world.verbGeneration;
    if (doomed.length > 0) {
      for (const mortal of doomed) mortal.mark = ENDING;
      world.waifs = world.waifs.filter(({ mark }) => mark !== ENDING);
      this.onDoomed?.(doomed);
    }
    this.isWatched = this.hasWatched();
    // Waiting for the processor must not count, or a busy machine would put off every `recycle` verb for seconds.
    this.credit -= Math.min(performance.now() - started, processorMs() - usedBefore);
    const watched = doomed.filter(hasRecycleVerb);
    this.waifsEnding = watched.filter((mortal) => !(mortal instanceof Anon)).length;
    try {
      for (const mortal of watched) yield* this.finalize(mortal);
      for (const mortal of doomed) if (mortal instanceof Anon && mortal.record) destroyObject(world, mortal.record);
    } finally {
      this.waifsEnding = 0;
      this.survivors = this.population;
      this.isQueued = false;
    }
    if (watched.length > 0) this.consider();
  }

  private hasWatched(): boolean {
    if (this.world.waifs.some(hasRecycleVerb)) return true;
    for (const { self } of this.world.anonymous) if (hasRecycleVerb(self as Anon)) return true;
    return false;
  }

  private *finalize(mortal: Mortal): Job {
    const { world } = this;
    if (mortal instanceof Anon) {
      if (mortal.record === null || (mortal.record.flags & ObjectFlag.RECYCLED) !== 0) return;
      mortal.record.flags |= ObjectFlag.RECYCLED;
      world.touch(mortal.record);
    }
    yield* world.tasks.turns.call({ player: NOTHING, target: mortal, name: recycleVerbName(mortal), args: EMPTY_LIST });
    if (mortal instanceof Anon && mortal.record !== null) destroyObject(world, mortal.record);
  }
}

declare module '../../values/attachments.ts' {
  interface Attachments {
    collector: Collector;
  }
}
