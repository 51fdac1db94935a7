import { heap } from '../../host/heap.ts';
import { Scheduler } from '../../host/scheduler.ts';
import { E_INTRPT, E_QUOTA, isInt, type Obj, type Raised, raise, type Value } from '../values/index.ts';
import { outOfMemory } from '../world/holdings.ts';
import { isWizard, peekProperty } from '../world/record.ts';
import type { World } from '../world/world.ts';
import type { Frame } from './frame.ts';
import { type InputSource, type Job, type Lane, Lanes } from './lanes.ts';
import { type Invocation, Task, type TaskResult } from './task.ts';
import { Turns } from './turns.ts';
import { asInput, Waiting, type WaitState } from './waiting.ts';
import { WaitingTable } from './waiting-table.ts';

/** Bounds on a programmer's waiting tasks whatever `queued_task_limit` says, so that a fork bomb cannot fill the heap. */
const MOST_TASKS = { count: 100_000, bytesEach: 8192 };
const MOST_WIZARD_TASKS = { count: 1_000_000, bytesEach: 2048 };
/** How long tasks follow one another before timers and sockets are looked at. */
const BURST_MS = 1;

/** The tasks of a world that wait for their turn, and the loop that runs them. */
export class TaskQueue {
  readonly scheduler: Scheduler = new Scheduler((fault) => this.turns.logFault(fault));
  readonly lanes = new Lanes();
  readonly turns: Turns;
  /** Called when a task starts to wait or its wait changes, and with null when it runs again or is killed. */
  onChange: ((task: Task, waiting: Waiting | null) => void) | null = null;
  private readonly byId = new WaitingTable();
  private listed = 0;
  /** Due at once. They join their lanes when the running task has ended, so that its lane keeps its place. */
  private readonly arrivals: Waiting[] = [];
  private dormant: Waiting[] = [];
  private chores: (() => Job | undefined)[] = [];
  private pauses = 0;
  private pumping = false;

  constructor(readonly world: World) {
    this.turns = new Turns(world, this);
  }

  /** Lets restored tasks run. Until then they set no timer, so a world that is only read lets the process end. */
  start(): void {
    for (const waiting of this.dormant.sort(byDue)) if (!waiting.killed && !waiting.ready) this.arm(waiting, false);
    this.dormant = [];
  }

  /** No task runs again, and outside work is cancelled. The tasks can still be listed. */
  stop(): void {
    this.pauses++;
    this.scheduler.stop();
    for (const waiting of this.byId.values()) if (waiting.state === 'external') waiting.cancel?.();
  }

  /** Nothing queued runs until a matching `unpause`. */
  pause(): void {
    this.pauses++;
  }

  unpause(): void {
    this.pauses--;
    this.wake();
  }

  newId(): number {
    for (;;) {
      const id = (Math.random() * 0x7fffffff) | 0;
      if (id !== 0 && this.byId.get(id) === undefined) return id;
    }
  }

  /** Queues the task that `create` makes for a fresh id, and gives the id. `frame` is the one that forks. */
  fork(frame: Frame, delaySeconds: number, create: (id: number) => Task): number {
    this.checkLimit(frame.programmer);
    const task = create(this.newId());
    this.arm(this.add(task, 'forked', frame.programmer, Date.now() + delaySeconds * 1000), delaySeconds === 0);
    return task.id;
  }

  /** Queues the task of `frame`, which is about to park. The delay may be infinite. */
  suspend(frame: Frame, delaySeconds: number): void {
    this.checkLimit(frame.programmer);
    this.arm(this.add(frame.task, 'suspended', frame.programmer, Date.now() + delaySeconds * 1000), delaySeconds === 0);
  }

  /** Queues a task that is about to park behind those that are ready, to go on with `input`. No limit applies. */
  requeue(task: Task, input: Value | Raised): void {
    const waiting = new Waiting(task, 'suspended', task.top.programmer, Date.now());
    waiting.input = input;
    this.arm(this.list(waiting), true);
  }

  /** Whether the running task is keeping others waiting, or has run so long that it may be. */
  get hasOtherWork(): boolean {
    const { head } = this.lanes;
    if (this.arrivals.length > 0 || this.chores.length > 0 || head?.next || head?.hasReady) return true;
    return this.turns.elapsed > BURST_MS;
  }

  /** Lists a task that something else will wake, with `release` or by taking it and running it. */
  block(task: Task, state: 'reading' | 'external', owner: Obj, description: string, cancel: () => void): Waiting {
    const waiting = new Waiting(task, state, owner, Number.POSITIVE_INFINITY);
    waiting.description = description;
    waiting.cancel = cancel;
    return this.list(waiting);
  }

  /** Makes a suspended or blocked task ready, or changes the input of one that is. */
  release(waiting: Waiting, input: Value | Raised): void {
    const { task } = waiting;
    if (waiting.state !== 'suspended') this.byId.remove(waiting);
    const suspended = waiting.state === 'suspended' ? waiting : this.add(task, 'suspended', task.top.programmer, 0);
    suspended.input = input;
    if (!suspended.ready) {
      suspended.due = Date.now();
      this.makeReady(suspended);
    }
    this.onChange?.(task, suspended);
  }

  /** As `release`, when outside work has ended. However quick that was, the tasks that were due before it go first. */
  releaseLast(waiting: Waiting, input: Value | Raised): void {
    this.admitArrivals();
    this.release(waiting, input);
  }

  /** Removes a task from the queue, to run it. */
  take(waiting: Waiting): void {
    this.byId.remove(waiting);
    if (waiting.isBackground) {
      const lane = this.lanes.of(waiting.owner);
      lane.backgroundCount--;
      this.lanes.release(lane);
    }
    this.onChange?.(waiting.task, null);
  }

  kill(waiting: Waiting): void {
    waiting.killed = true;
    if (waiting.timer !== null) this.scheduler.cancel(waiting.timer);
    this.take(waiting);
    waiting.cancel?.();
    this.turns.noteKilled(waiting.task);
  }

  find(id: number): Waiting | undefined {
    return this.byId.get(id);
  }

  /** Every waiting task, in no particular order. */
  all(): Iterable<Waiting> {
    return this.byId.values();
  }

  /** Every waiting task: those that read, those that are ready, those that wait for a time, and the rest. */
  ordered(): Waiting[] {
    const all = this.byId.values().sort(byDue);
    const ready: Waiting[][] = [];
    for (let lane = this.lanes.head; lane !== null; lane = lane.next) ready.push([...lane.ready()]);
    return all
      .filter(({ state }) => state === 'reading')
      .concat(
        ready.flat(),
        all.filter((waiting) => waiting.isBackground && !waiting.ready),
        all.filter(({ state }) => state === 'external'),
      );
  }

  /** `due` is in milliseconds since the epoch. */
  restoreForked(task: Task, due: number): void {
    this.dormant.push(this.add(task, 'forked', task.root.programmer, due));
  }

  /** `due` may be infinite. The task raises `value` if that is an error. */
  restoreSuspended(task: Task, due: number, value: Value = 0): void {
    const waiting = new Waiting(task, 'suspended', task.top.programmer, due);
    waiting.input = asInput(value);
    this.dormant.push(this.list(waiting));
  }

  restoreInterrupted(task: Task): void {
    this.restoreSuspended(task, 0, E_INTRPT);
  }

  /** Runs a task in the foreground soon, and gives its last result however often it waits. Its errors go unreported. */
  complete(invocation: Invocation): Promise<TaskResult> {
    return new Promise((resolve) => {
      this.later(() => this.turns.runWatched(new Task(this.world, this.newId(), invocation), resolve));
    });
  }

  /** Does `chore` when no task is running, and before the next one. */
  later(chore: () => Job | undefined): void {
    this.chores.push(chore);
    this.wake();
  }

  /** Gives a player's lane its source of commands, or takes it away. */
  attach(player: Obj, source: InputSource | null): void {
    const lane = this.lanes.of(player);
    lane.source = source;
    this.lanes.release(lane);
  }

  /** Says that the source of a player's lane may have work. */
  activate(player: Obj): void {
    this.lanes.activate(this.lanes.of(player));
    this.wake();
  }

  private checkLimit(programmer: Obj): void {
    const count = this.lanes.byPlayer.get(programmer)?.backgroundCount ?? 0;
    const own = peekProperty(programmer.record, 'queued_task_limit');
    const limit = isInt(own) && own >= 0 ? own : this.world.options.int('queued_task_limit', -1);
    if (limit >= 0 && count >= limit) raise(E_QUOTA);
    const most = isWizard(programmer) ? MOST_WIZARD_TASKS : MOST_TASKS;
    const bytes = count * most.bytesEach;
    if (count >= most.count || bytes >= heap.roomFor(bytes)) raise(E_QUOTA);
    if (!this.world.holdings.admits(isWizard(programmer))) outOfMemory();
  }

  private add(task: Task, state: WaitState, owner: Obj, due: number): Waiting {
    return this.list(new Waiting(task, state, owner, due));
  }

  private list(waiting: Waiting): Waiting {
    waiting.serial = this.listed++;
    this.byId.add(waiting);
    if (waiting.isBackground) this.lanes.of(waiting.owner).backgroundCount++;
    this.onChange?.(waiting.task, waiting);
    return waiting;
  }

  private arm(waiting: Waiting, atOnce: boolean): void {
    if (atOnce) {
      this.arrivals.push(waiting);
      this.wake();
    } else if (waiting.due !== Number.POSITIVE_INFINITY) {
      // The clock counts whole milliseconds, and a task must never wake early.
      waiting.timer = this.scheduler.schedule(waiting.due + 1, () => this.makeReady(waiting));
    }
  }

  private makeReady(waiting: Waiting): void {
    if (waiting.timer !== null) this.scheduler.cancel(waiting.timer);
    const lane = this.lanes.of(waiting.owner);
    lane.push(waiting);
    this.lanes.activate(lane);
    this.wake();
  }

  private admitArrivals(): void {
    for (const waiting of this.arrivals) if (!waiting.killed && !waiting.ready) this.makeReady(waiting);
    this.arrivals.length = 0;
  }

  private wake(): void {
    if (this.pumping) return;
    this.pumping = true;
    this.scheduler.defer(this.pump);
  }

  private readonly pump = (): void => {
    let busy = true;
    try {
      const end = this.turns.readClock() + BURST_MS;
      do busy = this.pauses === 0 && this.step();
      while (busy && this.turns.clock < end);
    } finally {
      this.pumping = false;
      if (busy) this.wake();
    }
  };

  /** Does one piece of work, and says whether there was any. It leaves the clock fresh for the next. */
  private step(): boolean {
    const { arrivals, lanes, turns } = this;
    const started = turns.clock;
    if (this.chores.length > 0) {
      const job = this.chores.shift()?.();
      if (job !== undefined) turns.perform(job);
      turns.readClock();
      return true;
    }
    if (arrivals.length > 0) this.admitArrivals();
    for (; lanes.head !== null; lanes.retire()) {
      if (!this.serve(lanes.head)) continue;
      lanes.rotate(turns.clock - started);
      return true;
    }
    return false;
  }

  private serve(lane: Lane): boolean {
    const job = lane.source === null ? null : lane.source.nextJob();
    if (job !== null) {
      this.turns.perform(job);
      this.turns.readClock();
      return true;
    }
    const waiting = lane.shift();
    if (waiting === null) return false;
    this.take(waiting);
    this.turns.runInBackground(waiting.task, waiting.input);
    return true;
  }
}

function byDue(a: Waiting, b: Waiting): number {
  return a.due < b.due ? -1 : a.due > b.due ? 1 : a.serial - b.serial;
}

declare module '../values/attachments.ts' {
  interface Attachments {
    tasks: TaskQueue;
  }
}
