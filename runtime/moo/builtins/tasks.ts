/** Builtins that suspend tasks, and that look at or act on those that wait. */
import { secondsLeft, ticksLeft } from '../tasks/budget.ts';
import type { Frame } from '../tasks/frame.ts';
import { NEVER } from '../tasks/task-records.ts';
import { stackList, visibleTo, wholeTrace } from '../tasks/traceback.ts';
import { park } from '../tasks/unwinding.ts';
import { variableMap } from '../tasks/variables.ts';
import { threadsOf } from '../tasks/wait-for.ts';
import { asInput, type Waiting } from '../tasks/waiting.ts';
import type { Int, Obj, Value } from '../values/index.ts';
import { Abort, E_INVARG, Float, isTrue, listOf, noteWork, pace, raise, valueBytes } from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { builtin } from './declare.ts';
import { checkActsFor } from './object-arguments.ts';

/** Two fields of `queued_tasks()` that no server has used for decades. */
const CLOCK_ID = 0;
const CLOCK_TICKS = 30000;
const FRAME_BYTES = 160;

const secondsOf = (delay: Int | Float): number => (delay instanceof Float ? delay.value : Number(delay));

function suspend(frame: Frame, seconds: number): undefined {
  return park(frame, () => frame.world.tasks.suspend(frame, seconds));
}

/** The older servers count from the whole second in which the wait began. */
function startOf({ state, due, description, task }: Waiting): Value {
  if (state === 'reading') return -1;
  if (state === 'external') return description;
  if (due / 1000 > Number.MAX_SAFE_INTEGER) return NEVER;
  return task.world.older ? Math.floor(due / 1000) : Math.round(due / 1000);
}

function bytesOf(waiting: Waiting): number {
  let bytes = 0;
  for (let frame: Frame | null = waiting.task.root; frame !== null; frame = frame.callee) {
    pace(FRAME_BYTES + (frame.saved?.variables.length ?? 0));
    bytes += FRAME_BYTES + frame.method.program.source.length;
    for (const value of frame.saved?.variables ?? []) bytes += valueBytes(value ?? 0);
  }
  return bytes;
}

function describe(waiting: Waiting, viewer: Obj, withVariables: boolean): Value {
  const { top, id } = waiting.task;
  const { definer, names, code } = top.method;
  // ToastStunt lists a fork that came from a file at line 1, though its tracebacks count from the true line.
  const line = waiting.state !== 'forked' ? top.line : code.fork === undefined ? 1 : (code.line as number);
  const place = [visibleTo(viewer, definer), names, line, visibleTo(viewer, top.self)];
  const row: Value[] = [id, startOf(waiting), CLOCK_ID, CLOCK_TICKS, waiting.owner, ...place, bytesOf(waiting)];
  if (withVariables && waiting.state !== 'external') row.push(variableMap(top));
  return listOf(row);
}

export const taskBuiltins = [
  builtin({
    name: 'suspend',
    params: ['number seconds?'],
    returns: 'any',
    waits: true,
    summary: 'Waits for that long, or until `resume()`, whose value it gives. The task gets fresh ticks and seconds.',
    run(frame, delay) {
      const seconds = delay === undefined ? Number.POSITIVE_INFINITY : secondsOf(delay);
      return seconds < 0 ? raise(E_INVARG) : suspend(frame, seconds);
    },
  }),
  builtin({
    name: 'yin',
    params: ['number seconds?', 'int ticks?', 'int secondsLeft?'],
    returns: 'any',
    waits: true,
    summary: 'Suspends only if fewer ticks (2,000) or seconds (2) than those given are left.',
    run(frame, delay, ticks = 2000, seconds = 2) {
      if (delay !== undefined) {
        const { options } = frame.world;
        if (secondsOf(delay) < 0 || ticks <= 0 || seconds <= 0) raise(E_INVARG);
        if (ticks >= options.ticks(true) || seconds >= options.int('fg_seconds', 5)) raise(E_INVARG);
      }
      return ticksLeft() < ticks || secondsLeft() < seconds ? suspend(frame, secondsOf(delay ?? 0)) : 0;
    },
  }),
  builtin({
    name: 'resume',
    params: ['int task', 'any value?'],
    returns: 'count',
    summary: 'Wakes a suspended task, whose `suspend()` gives the value, or raises it if it is an error.',
    run(frame, id, value) {
      const waiting = frame.world.tasks.find(Number(id));
      if (waiting?.state !== 'suspended') raise(E_INVARG);
      checkActsFor(frame, waiting.owner);
      frame.world.tasks.release(waiting, asInput(value ?? 0));
      return 0;
    },
  }),
  builtin({
    name: 'kill_task',
    params: ['int task'],
    returns: 'count',
    summary: 'Ends a waiting task, or the running one. No `finally` clause runs.',
    run(frame, id) {
      if (id === frame.task.id) throw new Abort('killed');
      const waiting = frame.world.tasks.find(Number(id)) ?? raise(E_INVARG);
      checkActsFor(frame, waiting.owner);
      frame.world.tasks.kill(waiting);
      return 0;
    },
  }),
  builtin({
    name: 'queued_tasks',
    params: ['int withVariables?', 'int countOnly?'],
    returns: 'any',
    summary:
      "The programmer's waiting tasks, or all for a wizard: `{id, start, 0, 30000, programmer, definer, verb, line, this, bytes}` each.",
    run({ world, programmer }, withVariables, countOnly) {
      const all = world.tasks.ordered();
      noteWork(all.length * 64);
      const shown = isWizard(programmer) ? all : all.filter(({ owner }) => owner === programmer);
      if (isTrue(countOnly ?? 0)) return shown.length;
      const detailed = countOnly === undefined && isTrue(withVariables ?? 0);
      return listOf(shown.map((waiting) => describe(waiting, programmer, detailed)));
    },
  }),
  builtin({
    name: 'task_stack',
    params: ['int task', 'any withLines?', 'any withVariables?'],
    returns: 'list',
    summary: 'The frames of a task that has started and now waits, as `callers()` gives them.',
    run(frame, id, withLines, withVariables) {
      const waiting = frame.world.tasks.find(Number(id));
      if (waiting === undefined || waiting.state === 'forked') raise(E_INVARG);
      checkActsFor(frame, waiting.task.top.programmer);
      const trace = wholeTrace(waiting.task.root, isTrue(withVariables ?? 0));
      return stackList(trace, frame.programmer, isTrue(withLines ?? 0));
    },
  }),
  builtin({
    name: 'task_id',
    params: [],
    returns: 'int',
    summary: 'The number of the running task.',
    run: (frame) => frame.task.id,
  }),
  builtin({
    name: 'task_local',
    params: [],
    returns: 'any',
    wizardOnly: true,
    summary: 'The value that the running task carries; at first an empty map.',
    run: (frame) => frame.task.local,
  }),
  builtin({
    name: 'set_task_local',
    params: ['any value'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Sets the value that `task_local()` gives for the rest of this task.',
    run(frame, value) {
      frame.task.local = value;
      return 0;
    },
  }),
  builtin({
    name: 'set_thread_mode',
    params: ['int threaded?'],
    returns: 'count',
    summary: 'Sets whether slow builtins called by this verb let other tasks run. Without an argument, tells.',
    run(frame, threaded) {
      if (threaded === undefined) return Number(frame.threaded);
      frame.threaded = threaded !== 0;
      return 0;
    },
  }),
  builtin({
    name: 'threads',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary: 'The numbers of the slow builtins that are at work for suspended tasks.',
    run: (frame) => listOf([...threadsOf(frame.world).running]),
  }),
  builtin({
    name: 'thread_pool',
    params: ['str action', 'str pool', 'int size?'],
    returns: 'count',
    wizardOnly: true,
    summary:
      'Checks a request to resize the `"MAIN"` pool. Node fixes its pool at start-up, so the size has no effect.',
    run(_frame, action, pool, size = 0) {
      if (pool !== 'MAIN') raise(E_INVARG, 'Invalid thread pool', pool);
      if (action !== 'INIT') raise(E_INVARG, 'Invalid function', action);
      return size < 0 ? raise(E_INVARG, 'Invalid number of threads', size) : 1;
    },
  }),
];
