import { performance } from 'node:perf_hooks';
import { processorMs } from '../../host/clocks.ts';
import { heap } from '../../host/heap.ts';
import { gathering } from '../../host/net/gathering.ts';
import { Errors } from '../values/errors.ts';
import type { World } from '../world/world.ts';
import type { Frame } from './frame.ts';
import { Registers } from './registers.ts';
import type { Softcode } from './softcode.ts';
import type { Trace } from './trace.ts';

const CALLS_BETWEEN_CLOCK_READINGS = 256;
/** A call may keep several buffers of text, at two bytes a character. */
const BYTES_PER_BUFFER_CHARACTER = 16;

/** Most commands are over sooner than this, and so never pay for a system call. */
const FREE_MS = 2;

/** Thrown through the running softcode when its time is up, or it has filled the heap. */
export const OUT_OF_TIME = Symbol('out of time');

/** Measures processor time from its first reading, and asks the system only when the wall clock says it might be up. */
export class CpuClock {
  private started: number | undefined = undefined;
  private nextReading = 0;
  private hasFilledHeap = false;

  constructor(private readonly allowed: number) {}

  /** What the enactor is told once it is up. */
  get complaint(): string {
    return this.hasFilledHeap ? 'Memory usage exceeded.' : 'CPU usage exceeded.';
  }

  /** Softcode that fills the heap has no time left either. */
  get isUp(): boolean {
    const now = performance.now();
    gathering.sendOverdue(now);
    this.hasFilledHeap ||= heap.isOverrun(now);
    if (this.hasFilledHeap) return true;
    this.nextReading ||= now + FREE_MS;
    if (this.allowed === 0 || now < this.nextReading) return false;
    const spent = processorMs();
    this.started ??= spent;
    this.nextReading = now + this.allowed - (spent - this.started);
    return this.nextReading <= now;
  }
}

/** What all the softcode of one queue entry shares: its limits, its registers and its command. */
export class Evaluation {
  readonly world: World;

  /** `%c` and `%u`. */
  rawCommand = '';
  evaluatedCommand: { toString(): string } = '';
  /** How many more calls there may be before the limits are next looked at. Compiled code counts it down. */
  allowance = 0;
  /** The number of calls at which the allowance is used up. */
  private checkpoint = 0;
  /** Negative once it has been passed. */
  depthLimit: number;
  readonly recursionLimit: number;
  clock: CpuClock;
  timedOut = false;
  /** The innermost expression being traced. */
  trace: Trace | undefined = undefined;

  constructor(
    readonly softcode: Softcode,
    public registers = new Registers(),
  ) {
    this.world = softcode.world;
    const { config } = this.world;
    this.depthLimit = config.call_limit || 2 ** 30 - 1;
    this.recursionLimit = config.function_recursion_limit;
    this.clock = new CpuClock(config.queue_entry_cpu_time);
    this.advanceCheckpoint();
  }

  /** Function calls so far. */
  get calls(): number {
    return this.checkpoint - this.allowance;
  }

  /** Has the limits looked at before the next call. */
  interrupt(): void {
    this.checkpoint = this.calls;
    this.allowance = 0;
  }

  /** Whether no more functions may be called. */
  get isExhausted(): boolean {
    return this.depthLimit < 0 || this.calls >= this.world.config.function_invocation_limit;
  }

  checkClock(): void {
    if (this.clock.isUp) throw OUT_OF_TIME;
  }

  /** Whether a call may start, now that the checkpoint is reached. */
  passCheckpoint(): boolean {
    if (this.isExhausted) return false;
    this.checkClock();
    this.advanceCheckpoint();
    return true;
  }

  private advanceCheckpoint(): void {
    const { calls } = this;
    const { buffer_length, function_invocation_limit } = this.world.config;
    const bytesPerCall = buffer_length * BYTES_PER_BUFFER_CHARACTER;
    const isRoomy = heap.spare >= bytesPerCall * CALLS_BETWEEN_CLOCK_READINGS;
    const stretch = isRoomy ? CALLS_BETWEEN_CLOCK_READINGS : Math.max(heap.spare / bytesPerCall, 1) | 0;
    this.checkpoint = Math.min(calls + stretch, function_invocation_limit);
    this.allowance = this.checkpoint - calls;
  }
}

/** Compiled code has counted a call and the others that are sure to follow, and used up the allowance. */
export function refuses({ evaluation }: Frame, calls: number): boolean {
  evaluation.allowance += calls;
  if (evaluation.allowance <= 0 && !evaluation.passCheckpoint()) return true;
  evaluation.allowance -= calls;
  return false;
}

/** Counts the call of which `argument` is the last argument. */
export function counted<T>({ evaluation }: Frame, argument: T): T {
  evaluation.allowance--;
  return argument;
}

/** The value of a call that was refused. */
export const refusal = ({ evaluation }: Frame): string =>
  evaluation.depthLimit < 0 ? Errors.callLimit : Errors.invocationLimit;

/** Notes that the call limit has been passed, which is for good. */
export function overflow({ evaluation }: Frame): string {
  evaluation.depthLimit = -1;
  evaluation.interrupt();
  return '';
}
