import { performance } from 'node:perf_hooks';
import { useUnicode } from './text/world-text.ts';

/** A pending call. */
export class Timer {
  /** Place in the scheduler's heap; -1 once it has run or been cancelled. */
  position = -1;

  constructor(
    /** Milliseconds since the epoch. */
    readonly due: number,
    readonly serial: number,
    readonly action: () => void,
  ) {}
}

/** How long jobs may follow one another before sockets get a turn. */
const TURN_MS = 4;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

const earlier = (a: Timer, b: Timer): boolean => a.due < b.due || (a.due === b.due && a.serial < b.serial);

/**
 * Runs the jobs of one world, one at a time and each to its end. Node's own timers and immediates
 * cost a whole turn of the event loop each, which `suspend(0)` and `@wait 0` cannot afford.
 */
export class Scheduler {
  private ready: (() => void)[] = [];
  private readonly timers: Timer[] = [];
  private readonly startListeners: (() => void)[] = [];
  private readonly turnListeners: (() => void)[] = [];
  private serial = 0;
  private immediate: NodeJS.Immediate | undefined = undefined;
  private timeout: NodeJS.Timeout | undefined = undefined;
  private timeoutDue = Number.POSITIVE_INFINITY;
  private running = false;
  private stopped = false;
  /** Its world's setting, which each turn puts in force. */
  isUnicode = false;

  /** `onFault` gets whatever a job throws, so that one job cannot stop the world. */
  constructor(private readonly onFault: (fault: unknown) => void) {}

  /** Runs `action` soon, after the jobs already waiting. */
  defer(action: () => void): void {
    if (this.stopped) return;
    this.ready.push(action);
    this.arm();
  }

  /** Runs `action` at `due`, in milliseconds since the epoch. Equal times run in the order given. */
  schedule(due: number, action: () => void): Timer {
    const timer = new Timer(due, this.serial++, action);
    this.timers.push(timer);
    this.settle(timer, this.timers.length - 1);
    this.arm();
    return timer;
  }

  cancel(timer: Timer): void {
    if (timer.position < 0) return;
    const last = this.timers.pop() as Timer;
    if (last !== timer) this.settle(last, timer.position);
    timer.position = -1;
  }

  /** Calls `listener` whenever the scheduler is about to run jobs. */
  beforeTurn(listener: () => void): void {
    this.startListeners.push(listener);
  }

  /** Calls `listener` whenever the scheduler hands control back, which is always between jobs. */
  afterTurn(listener: () => void): void {
    this.turnListeners.push(listener);
  }

  /** Drops all pending work and lets the process exit. */
  stop(): void {
    this.stopped = true;
    clearImmediate(this.immediate);
    clearTimeout(this.timeout);
  }

  private turn(): void {
    this.running = true;
    useUnicode(this.isUnicode);
    for (const listener of this.startListeners) this.attempt(listener);
    const deadline = performance.now() + TURN_MS;
    let late = false;
    while (!late && !this.stopped && this.collectDue()) {
      const jobs = this.ready;
      this.ready = [];
      for (let done = 1; done <= jobs.length && !late && !this.stopped; done++) {
        this.attempt(jobs[done - 1]);
        late = performance.now() >= deadline;
        if (late) this.ready = jobs.slice(done).concat(this.ready);
      }
    }
    for (const listener of this.turnListeners) this.attempt(listener);
    this.running = false;
    this.arm();
  }

  /** Runs the timers that are due, and says whether any job is then ready. */
  private collectDue(): boolean {
    const now = this.timers.length > 0 ? Date.now() : 0;
    const newest = this.serial;
    const deadline = now + TURN_MS;
    while (!this.stopped && this.timers.length > 0 && this.timers[0].due <= now && this.timers[0].serial < newest) {
      const timer = this.timers[0];
      this.cancel(timer);
      this.attempt(timer.action);
      if (Date.now() > deadline) break;
    }
    return this.ready.length > 0;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (fault) {
      this.onFault(fault);
    }
  }

  private arm(): void {
    if (this.running || this.stopped || this.immediate) return;
    const due = this.timers.length > 0 ? this.timers[0].due : Number.POSITIVE_INFINITY;
    if (this.ready.length > 0 || due <= Date.now()) {
      this.immediate = setImmediate(() => {
        this.immediate = undefined;
        this.turn();
      });
    } else if (due < this.timeoutDue) {
      clearTimeout(this.timeout);
      this.timeoutDue = due;
      const expire = (): void => {
        this.timeoutDue = Number.POSITIVE_INFINITY;
        this.turn();
      };
      this.timeout = setTimeout(expire, Math.min(Math.ceil(due - Date.now()), LONGEST_TIMEOUT_MS));
    }
  }

  /** Puts `timer` into the heap's hole at `start` and sifts it to its place. */
  private settle(timer: Timer, start: number): void {
    const heap = this.timers;
    let hole = start;
    const fillFrom = (position: number): void => {
      heap[hole] = heap[position];
      heap[hole].position = hole;
      hole = position;
    };
    while (hole > 0 && earlier(timer, heap[(hole - 1) >> 1])) fillFrom((hole - 1) >> 1);
    for (let child = hole * 2 + 1; child < heap.length; child = hole * 2 + 1) {
      if (child + 1 < heap.length && earlier(heap[child + 1], heap[child])) child++;
      if (!earlier(heap[child], timer)) break;
      fillFrom(child);
    }
    heap[hole] = timer;
    timer.position = hole;
  }
}
