/** Ticks and seconds. Ticks are handed out in slices, and the clock is read only between slices. */

import { performance } from 'node:perf_hooks';
import { processorMs } from '../../host/clocks.ts';
import { heap } from '../../host/heap.ts';
import { isInspected } from '../../host/load-code.ts';
import { gathering } from '../../host/net/gathering.ts';
import { Abort, errorStyle, LARGE_STRING, limits, pacing } from '../values/index.ts';
import type { ServerOptions } from '../world/options.ts';

const FIRST_SLICE = 2048;
const LONGEST_SLICE = 32768;
/** What one tick can allocate without being paced. Slices are short enough not to fill the heap that way. */
const MOST_BYTES_PER_TICK = 32768;
const SHORTEST_SLICE = 64;
/** A slice that takes longer than this is followed by a short one. */
const SLOW_SLICE_MS = 5;
/** As on ToastStunt, a task at first sees all its seconds, even if its verb had to be compiled. */
const TIMER_GRAIN_MS = 100;
/** How often a long task's deadline is put off by the time in which it did not run, so that `seconds_left()` is fair. */
const CORRECTION_MS = 100;
/** Reading the processor's time is a system call, which a task that ends this soon is spared. */
const SHORT_TASK_MS = 10;
const LEAST_AFTER_FIRST_LOOK_MS = 500;
const IS_DEBUGGED = isInspected();

function safeSlice(): number {
  return Math.max(Math.min(heap.spare / MOST_BYTES_PER_TICK, LONGEST_SLICE), SHORTEST_SLICE) | 0;
}

class Clock {
  slice = FIRST_SLICE;
  firstSlice = Math.min(FIRST_SLICE, safeSlice());
  lastRead = 0.5;
  deadline = 0.5;
  lastCorrected = 0.5;
  /** The processor time at which the task is out of seconds; worked out only for tasks that run long. */
  processorDeadline = Number.NaN;
}

const clock = new Clock();

/** Gives a task that starts or resumes its ticks, seconds and size limits. */
export function startBudget(options: ServerOptions, foreground: boolean, ticksKept?: number): void {
  const ticks = ticksKept ?? Math.max(options.ticks(foreground), 100);
  const seconds = Math.max(foreground ? options.int('fg_seconds', 5) : options.int('bg_seconds', 3), 1);
  clock.slice = clock.firstSlice;
  clock.lastRead = performance.now();
  clock.deadline = clock.lastRead + seconds * 1000;
  clock.lastCorrected = clock.lastRead;
  // A pause in a debugger may come before the first look at the clock.
  clock.processorDeadline = IS_DEBUGGED ? processorMs() + seconds * 1000 : Number.NaN;
  takeSlice(ticks);
  applySizeLimits(options);
  errorStyle.server = options.world.older;
  pacing.look = lookWithinOperation;
}

/** What the server does between tasks is charged to none. */
export function endBudget(): void {
  pacing.look = null;
}

export function applySizeLimits(options: ServerOptions): void {
  limits.stringBytes = options.stringBytes;
  limits.quietStringBytes = Math.min(options.stringBytes, LARGE_STRING);
  limits.listBytes = options.listBytes;
  limits.listLength = options.listLength;
  limits.mapBytes = options.mapBytes;
  limits.catchable = options.sizeErrorsAreCatchable;
}

function takeSlice(available: number): void {
  limits.ticks = Math.min(available, clock.slice) | 0;
  limits.reserve = available - limits.ticks;
  limits.compared = 0;
}

/** Starts the next slice, or ends the task. */
export function refuel(): void {
  const available = limits.ticks + limits.reserve;
  if (available <= 0) throw new Abort('ticks');
  const now = performance.now();
  const isSlow = now - clock.lastRead > SLOW_SLICE_MS;
  clock.lastRead = now;
  gathering.sendOverdue(now);
  checkClock(now);
  const longest = safeSlice();
  clock.firstSlice = Math.min(FIRST_SLICE, longest);
  clock.slice = isSlow ? SHORTEST_SLICE : Math.min(clock.slice * 2, longest);
  takeSlice(available);
}

function lookWithinOperation(wants: number): void {
  clock.lastRead = performance.now();
  gathering.sendOverdue(clock.lastRead);
  checkClock(clock.lastRead, wants);
}

/** Ends the task if it is out of seconds, or has filled the heap. */
function checkClock(now = performance.now(), wants = 0): void {
  if (heap.isOverrun(now, wants)) throw new Abort('memory');
  if (Number.isNaN(clock.processorDeadline)) {
    if (now - clock.lastCorrected < SHORT_TASK_MS) return;
    // So far only the wall clock is known, and a busy machine may have kept the process waiting for all of that time.
    clock.processorDeadline = processorMs() + Math.max(clock.deadline - now, LEAST_AFTER_FIRST_LOOK_MS);
  }
  if (now >= clock.deadline || now - clock.lastCorrected > CORRECTION_MS) {
    // Seconds are processor time, as on ToastStunt: a busy machine must not end tasks.
    const owed = clock.processorDeadline - processorMs();
    if (owed <= 0 && now >= clock.deadline) throw new Abort('seconds');
    clock.deadline = Math.max(clock.deadline, now + owed);
    clock.lastCorrected = now;
  }
}

/** For code that has run on for long without a loop or a call. Its ticks are left for the next of those to judge. */
export function checkPace(): void {
  if (limits.ticks > 0) return;
  if (limits.ticks + limits.reserve > 0) refuel();
  else checkClock();
}

export function ticksLeft(): number {
  if (limits.ticks <= 0) refuel();
  return limits.ticks + limits.reserve;
}

/** As of the last slice's start. */
export function secondsLeft(): number {
  if (limits.ticks <= 0) refuel();
  return Math.max(Math.floor((clock.deadline - clock.lastRead + TIMER_GRAIN_MS) / 1000), 0);
}
