import type { Timer } from '../../host/scheduler.ts';
import { Err, type Obj, Raised, type Value } from '../values/index.ts';
import type { Task } from './task.ts';

/** `reading` waits for a connection's input, and `external` for a promise. A restart interrupts both. */
export type WaitState = 'forked' | 'suspended' | 'reading' | 'external';

/** A task that is not running, and what it waits for. */
export class Waiting {
  /** What the builtin that the task waits in will return or raise. */
  input: Value | Raised = 0;
  /** Shown by `queued_tasks()` and kept in a textdump, for a task that is `reading` or `external`. */
  description = '';
  /** Tells whatever would have woken the task that it has been killed. */
  cancel: (() => void) | null = null;
  timer: Timer | null = null;
  /** Whether it is in its owner's lane, waiting only for a turn. */
  ready = false;
  /** Killed tasks are skipped when their turn comes, which saves searching the lane for them. */
  killed = false;
  /** In its lane. */
  next: Waiting | null = null;
  nextInBucket: Waiting | null = null;
  /** Orders tasks that are due at the same time. */
  serial = 0;

  constructor(
    readonly task: Task,
    readonly state: WaitState,
    /** Who may kill it: the programmer of its top frame, or the connection that it reads. */
    public owner: Obj,
    /** Milliseconds since the epoch; infinite when no time is set. */
    public due: number,
  ) {}

  /** Whether it counts against `queued_task_limit`. */
  get isBackground(): boolean {
    return this.state === 'forked' || this.state === 'suspended';
  }
}

/** A task that is resumed with an error value raises it. */
export function asInput(value: Value): Value | Raised {
  return value instanceof Err ? new Raised(value, value.message, 0) : value;
}
