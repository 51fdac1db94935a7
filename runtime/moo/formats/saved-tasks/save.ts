/** Describes waiting tasks as ToastStunt would, which also frees what is stored from the details of our compiler. */

import type { ResumePoint } from '../../../../compiler/moo/bytecode/layout.ts';
import { receiverOf } from '../../tasks/calls.ts';
import type { Frame, Saved } from '../../tasks/frame.ts';
import type { Task } from '../../tasks/task.ts';
import {
  type CallRecord,
  type ForkedRecord,
  type FrameRecord,
  type InterruptedRecord,
  NEVER,
  type StackRecord,
  type SuspendedRecord,
  type TaskRecords,
} from '../../tasks/task-records.ts';
import { initialValues, variablesOf } from '../../tasks/variables.ts';
import type { Waiting } from '../../tasks/waiting.ts';
import { type Int, NOTHING, Obj, Raised } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { Version } from '../textdump/format.ts';
import { addressOf, canonicalBlueprint, marked, planOf, textOf } from './blueprint.ts';
import { withoutOversized } from './oversized.ts';
import { unresumableTasks } from './restore.ts';
import { saveStack } from './save-stack.ts';
import { withStandIns } from './stand-ins.ts';

function callRecord(frame: Frame): CallRecord {
  const { self, player, programmer, threaded, name } = frame;
  const { definer, debug, names } = frame.method;
  const host = self instanceof Obj ? self : receiverOf(frame, self)?.self;
  return {
    self,
    receiver: host instanceof Obj ? host : NOTHING,
    definer,
    player,
    programmer,
    debug,
    threaded,
    name,
    names,
  };
}

function stackRecord({ root, local, maxDepth }: Task): StackRecord {
  const live: Frame[] = [];
  const frames: FrameRecord[] = [];
  for (let frame: Frame | null = root; frame !== null; frame = frame.callee) {
    const blueprint = canonicalBlueprint(frame.method);
    const plan = planOf(blueprint, frame.method.code);
    const { pc, errorPc } = addressOf(plan, plan.points[(frame.saved as Saved).point - 1]) as ResumePoint;
    const outer = frames.map(({ stack }) => stack);
    const { stack, temporary } = saveStack(frame, plan, outer);
    live.push(frame);
    frames.push({
      version: Version.LATEST,
      source: blueprint.source,
      variables: variablesOf(frame),
      stack,
      call: callRecord(frame),
      temporary,
      pc,
      errorPc,
      via: frame.via,
    });
  }
  const rootVector = planOf(canonicalBlueprint(root.method), root.method.code).vector.index;
  const portable = withStandIns(frames, (depth) => Object.entries(initialValues(live[depth])));
  // ToastStunt makes room for `maxDepth` frames, however many it then reads.
  return { local, rootVector, builtinNumber: 0, maxDepth: Math.max(maxDepth, portable.length), frames: portable };
}

function startOf({ due }: Waiting): Int {
  return due / 1000 < Number.MAX_SAFE_INTEGER ? Math.round(due / 1000) : NEVER;
}

function forkedRecord(waiting: Waiting): ForkedRecord {
  const { id, root } = waiting.task;
  const { code } = root.method;
  const blueprint = canonicalBlueprint(root.method);
  const source = marked(textOf(blueprint.tree, planOf(blueprint, code).fork?.body), root.method.program);
  return {
    id,
    start: startOf(waiting),
    firstLine: code.line ?? 1,
    call: callRecord(root),
    variables: variablesOf(root),
    version: Version.LATEST,
    source,
  };
}

/** The records of the given tasks. */
export function recordTasks(tasks: Iterable<Waiting>): TaskRecords {
  const forked: ForkedRecord[] = [];
  const suspended: SuspendedRecord[] = [];
  const interrupted: InterruptedRecord[] = [];
  const record = (waiting: Waiting): void => {
    const { task, state, input, description } = waiting;
    if (state === 'forked') {
      forked.push(forkedRecord(waiting));
    } else if (state === 'suspended') {
      suspended.push({
        id: task.id,
        start: startOf(waiting),
        value: input instanceof Raised ? input.code : input,
        stack: stackRecord(task),
      });
    } else {
      interrupted.push({
        id: task.id,
        status: state === 'reading' ? 'interrupted reading task' : description,
        stack: stackRecord(task),
      });
    }
  };
  for (const waiting of withoutOversized([...tasks])) {
    try {
      record(waiting);
    } catch (fault) {
      // A defect of ours must cost one task at most, never the world's checkpoint.
      const { world, id } = waiting.task;
      world.log(`*** Task ${id} cannot be saved, and will not survive a restart`);
      world.tasks.turns.logFault(fault);
    }
  }
  return { forked, suspended, interrupted };
}

/** Every task of the world, those that were loaded but could not be resumed included. Only between tasks. */
export function saveTasks(world: World): TaskRecords {
  const [live, kept] = [recordTasks(world.tasks.ordered()), unresumableTasks(world)];
  return {
    forked: [...live.forked, ...kept.forked],
    suspended: [...live.suspended, ...kept.suspended],
    interrupted: [...live.interrupted, ...kept.interrupted],
  };
}
