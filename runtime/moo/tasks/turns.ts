import { performance } from 'node:perf_hooks';
import { describeFault } from '../../host/faults.ts';
import { E_INVARG, type List, limits, NOTHING, type Obj, Raised, recordOf, type Value, Waif } from '../values/index.ts';
import { findCallableVerb, type Verb } from '../world/verb.ts';
import type { World } from '../world/world.ts';
import { NO_WORDS } from './frame.ts';
import type { Job } from './lanes.ts';
import type { Method } from './method.ts';
import type { TaskQueue } from './queue.ts';
import { reportEnd, reportLag } from './reports.ts';
import { Task, type TaskResult } from './task.ts';

/** A call that the server makes. */
export interface ServerCall {
  readonly player: Obj;
  readonly target: Value;
  readonly name: string;
  readonly args: List;
  readonly argstr?: string;
}

const NO_VERB: TaskResult = { kind: 'returned', value: 0 };
/** `task_lag_threshold` cannot be lower. */
const LEAST_LAG_MS = 100;
/** How long one turn may hold the world still; later waits let the others run. */
const LONGEST_HOLD_MS = 5000;

/** Runs tasks for one turn each, and deals with how the turns end. */
export class Turns {
  /** Shows a line to a player. The server sets it. */
  tell: (player: Obj, line: string) => void = () => {};
  /** Called after every turn, and when a waiting task is killed. Use `TaskQueue.later` to run tasks from one. */
  readonly listeners: ((task: Task, result: TaskResult) => void)[] = [];
  /** The task that is running, or that holds the world still. */
  current: Task | null = null;
  /** `performance.now()` as last read. */
  clock = 0.5;
  private began = 0.5;
  /** When the last turn that held the world still began. */
  private heldSince = -0.5;
  private hold: Promise<Value | Raised> | null = null;
  /** To MOOcode, a task that holds the world has not suspended, so it goes on with the ticks that it had. */
  private heldTicks = 0;
  private readonly watchers = new Map<Task, (result: TaskResult) => void>();

  constructor(
    readonly world: World,
    private readonly queue: TaskQueue,
  ) {}

  readClock(): number {
    this.clock = performance.now();
    return this.clock;
  }

  /** Runs a job and gives its result. If it holds the world, it is finished later and the result is `undefined`. */
  perform<Result>(job: Job<Result>): Result | undefined {
    try {
      const step = job.next();
      if (step.done) return step.value;
      this.queue.pause();
      step.value.then(() => {
        this.perform(job);
        this.queue.unpause();
      });
    } catch (fault) {
      this.logFault(fault);
    }
    return undefined;
  }

  /** As `perform`, for a caller that can wait for the result. */
  finish<Result>(job: Job<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      function* settle(): Job {
        try {
          resolve(yield* job);
        } catch (fault) {
          reject(fault);
        }
      }
      this.perform(settle());
    });
  }

  /** Null when the verb does not compile, which the player is told. */
  methodOf(verb: Verb, player: Obj): Method | null {
    try {
      return verb.method ?? this.world.compiler.bind(verb);
    } catch (thrown) {
      const { message } = thrown instanceof Raised ? thrown : this.logFault(thrown);
      this.world.log(`*** ${message}`);
      this.tell(player, message);
      return null;
    }
  }

  /** Null when there is no such verb, or it does not compile. */
  prepare({ player, target, name, args, argstr }: ServerCall, id?: number): Task | null {
    const verb = findCallableVerb(target instanceof Waif ? target.classObject.record : recordOf(target), name);
    const method = verb && this.methodOf(verb, player);
    if (method === null) return null;
    const { world } = this;
    const words = argstr ? { ...NO_WORDS, argstr } : NO_WORDS;
    return new Task(world, id ?? this.queue.newId(), {
      method,
      self: target,
      name,
      args,
      player,
      caller: NOTHING,
      words,
    });
  }

  /** A missing verb returns 0. */
  *call(call: ServerCall, id?: number): Job<TaskResult> {
    const task = this.prepare(call, id);
    return task === null ? NO_VERB : yield* this.run(task, true);
  }

  /** With `useHandlers` false, as for the handlers themselves, errors go straight to the player. */
  *run(task: Task, foreground: boolean, input: Value | Raised = 0, useHandlers = true): Job<TaskResult> {
    this.began = this.readClock();
    const result = this.advance(task, foreground, input);
    return this.endsQuietly(task, result) ? result : yield* this.conclude(task, foreground, result, useHandlers);
  }

  *runWatched(task: Task, onEnd: (result: TaskResult) => void): Job {
    this.watchers.set(task, onEnd);
    yield* this.run(task, true);
  }

  /** As `run`, without the cost of a job in the usual case. The clock must have just been read. */
  runInBackground(task: Task, input: Value | Raised): void {
    this.began = this.clock;
    const result = this.advance(task, false, input);
    if (!this.endsQuietly(task, result)) this.perform(this.conclude(task, false, result, true));
  }

  /** The milliseconds since the running task's turn began. */
  get elapsed(): number {
    return performance.now() - this.began;
  }

  /** The first time is always allowed, or a stalled machine would make a login wait, which loses it. */
  get mayHold(): boolean {
    return this.heldSince !== this.began || this.elapsed < LONGEST_HOLD_MS;
  }

  /** Makes the running task, which is about to park, go on with `outcome` before anything else happens. */
  holdFor(outcome: Promise<Value | Raised>): void {
    this.hold = outcome;
    this.heldTicks = limits.ticks + limits.reserve;
    this.heldSince = this.began;
  }

  noteKilled(task: Task): void {
    this.announce(task, { kind: 'aborted', reason: 'killed', trace: [] });
  }

  /** Logs a defect of ours, and gives the error that a task gets in its place. */
  logFault(fault: unknown): Raised {
    this.world.log(`*** INTERNAL ERROR: ${describeFault(fault)}`);
    return new Raised(E_INVARG, 'Internal server error', 0);
  }

  private advance(task: Task, foreground: boolean, input: Value | Raised, ticksKept?: number): TaskResult {
    this.current = task;
    const result = task.run(foreground, input, ticksKept);
    if (this.hold === null) this.current = null;
    this.readClock();
    return result;
  }

  /** Finishes the usual turn, which needs no report. */
  private endsQuietly(task: Task, result: TaskResult): boolean {
    if (result.kind !== 'returned' && result.kind !== 'parked') return false;
    if (this.hold !== null || this.clock - this.began >= LEAST_LAG_MS) return false;
    this.announce(task, result);
    return true;
  }

  private *conclude(task: Task, foreground: boolean, first: TaskResult, useHandlers: boolean): Job<TaskResult> {
    const { began } = this;
    let result = first;
    while (this.hold !== null) {
      let input: Value | Raised = 0;
      const settled = this.hold.then((outcome) => {
        input = outcome;
      });
      this.hold = null;
      yield settled;
      result = this.advance(task, foreground, input, this.heldTicks);
    }
    const elapsed = this.clock - began;
    if (elapsed >= LEAST_LAG_MS) yield* reportLag(this, task, result, elapsed / 1000, useHandlers);
    if (result.kind === 'faulted') this.logFault(result.fault);
    if (!this.watchers.has(task)) yield* reportEnd(this, task, result, useHandlers);
    this.announce(task, result);
    return result;
  }

  private announce(task: Task, result: TaskResult): void {
    for (let i = 0; i < this.listeners.length; i++) this.listeners[i](task, result);
    if (this.watchers.size === 0 || result.kind === 'parked') return;
    this.watchers.get(task)?.(result);
    this.watchers.delete(task);
  }
}
