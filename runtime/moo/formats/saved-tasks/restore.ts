/** Makes live tasks of the records in a textdump, whichever server wrote it. */

import { WAIF_INDEXING } from '../../../../compiler/moo/analyse/options.ts';
import { MAIN_VECTOR } from '../../../../compiler/moo/bytecode/layout.ts';
import { type InstructionSet, LAMBDAMOO, TOASTSTUNT } from '../../../../compiler/moo/bytecode/opcodes.ts';
import { perWorld } from '../../../host/per-world.ts';
import { findBuiltin } from '../../builtins/registry.ts';
import { type CommandWords, Context, Frame, NO_WORDS, type Saved } from '../../tasks/frame.ts';
import { type Code, Method } from '../../tasks/method.ts';
import { Task } from '../../tasks/task.ts';
import type {
  CallRecord,
  ForkedRecord,
  FrameRecord,
  InterruptedRecord,
  StackRecord,
  SuspendedRecord,
  TaskRecords,
  Variables,
} from '../../tasks/task-records.ts';
import { NEVER } from '../../tasks/task-records.ts';
import { Anon, EMPTY_LIST, type Int, NOTHING, Obj, Raised, recordOf, type Value } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import { VerbFlag } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { addressOf, type Blueprint, blueprintOf, planOf } from './blueprint.ts';
import { restoreStack, Unresumable } from './restore-stack.ts';
import { withoutStandIns } from './stand-ins.ts';

/** Tasks that cannot run here. They are written back unchanged, so nothing is lost. */
export const unresumableTasks = perWorld(() => ({
  forked: [] as ForkedRecord[],
  suspended: [] as SuspendedRecord[],
  interrupted: [] as InterruptedRecord[],
}));

type Resumption = [Method, Saved, line: number];
type Environment = Map<string, Value | undefined>;

const environmentOf = (variables: Variables): Environment =>
  new Map(variables.map(([name, value]) => [name.toLowerCase(), value]));

/** A variable that was moved to the stack is unset in the file. */
function wordsOf(environment: Environment): CommandWords {
  const entries = Object.entries(NO_WORDS).map(([name, fallback]) => [name, environment.get(name) ?? fallback]);
  return Object.fromEntries(entries) as unknown as CommandWords;
}

function savedFrom({ variables }: Code, environment: Environment, point: number): Saved {
  return {
    point,
    variables: variables.map((name) => environment.get(name.toLowerCase())),
    temporaries: [],
    generator: null,
  };
}

/** ToastStunt writes every frame as having the `d` flag, so the verb itself is asked while it exists. */
function raisesErrors({ debug, definer, names }: CallRecord): boolean {
  const verbs = recordOf(definer)?.verbs.filter((verb) => verb.names === names) ?? [];
  return debug && (verbs.length === 0 || verbs.some(({ flags }) => (flags & VerbFlag.DEBUG) !== 0));
}

interface Compiled {
  readonly method: Method;
  readonly blueprints: Map<InstructionSet, Blueprint>;
}

/** Many tasks wait in the same few verbs, so each text is compiled once. */
class Restorer {
  private readonly compiled = new Map<string, Compiled>();

  constructor(private readonly world: World) {}

  forked({ id, firstLine, call, variables, version, source }: ForkedRecord): Task {
    const method = this.methodFor(call, this.compile(source, version, firstLine, call).method);
    const environment = environmentOf(variables);
    const task = this.newTask(id, method, call, environment);
    task.root.saved = savedFrom(method.code, environment, 0);
    task.root.line = firstLine;
    return task;
  }

  parked(id: number, { local, rootVector, maxDepth, frames }: StackRecord): Task {
    if (frames.length === 0) throw new Unresumable('it has no frames');
    let task: Task | undefined;
    let parent: Frame | null = null;
    for (const record of withoutStandIns(frames)) {
      const { call, via } = record;
      const environment = environmentOf(record.variables);
      const [method, saved, line] = this.resumeAt(record, parent === null ? rootVector : null, environment);
      task ??= this.newTask(id, method, call, environment, maxDepth);
      const context = new Context(task, call.player, wordsOf(environment));
      const frame: Frame = parent
        ? new Frame(parent, method, call.self, call.name, context, Math.max(parent.headroom - 1, 0))
        : task.root;
      if (via !== null && !findBuiltin(via.builtin)?.resume) throw new Unresumable(`it waits inside ${via.builtin}()`);
      Object.assign(frame, { saved, line, via, threaded: call.threaded });
      if (parent) parent.callee = frame;
      parent = frame;
    }
    (task as Task).local = local;
    return task as Task;
  }

  /** `rootVector` is null for every frame but the first. A file does not say how its LambdaMOO was built. */
  private resumeAt(record: FrameRecord, rootVector: number | null, environment: Environment): Resumption {
    if (!record.isLambdaMoo) return this.resumeIn(TOASTSTUNT, record, rootVector, environment);
    try {
      return this.resumeIn(LAMBDAMOO[0], record, rootVector, environment);
    } catch (problem) {
      if (!(problem instanceof Unresumable)) throw problem;
      return this.resumeIn(LAMBDAMOO[1], record, rootVector, environment);
    }
  }

  private resumeIn(
    instructionSet: InstructionSet,
    record: FrameRecord,
    rootVector: number | null,
    environment: Environment,
  ): Resumption {
    // A first frame may be a fork that was itself loaded from a file, so its variables can hold anything.
    const entry = this.compile(record.source, record.version, rootVector === null ? undefined : 1, record.call);
    const blueprint =
      entry.blueprints.get(instructionSet) ??
      blueprintOf(entry.method, entry.method.program, record.version, instructionSet);
    entry.blueprints.set(instructionSet, blueprint);
    const body = blueprint.bodies.findIndex(({ vector }) => vector.index === (rootVector ?? MAIN_VECTOR));
    const code = body === 0 ? entry.method.code : entry.method.code.forks?.[body - 1];
    if (code === undefined) throw new Unresumable('its program has no such fork');
    const plan = planOf(blueprint, code);
    const point = plan.points.findIndex((place) => addressOf(plan, place)?.pc === record.pc) + 1;
    if (point === 0) {
      const node = [...plan.vector.resumePoints, ...plan.vector.storePoints].find(
        ([, { pc }]) => pc === record.pc,
      )?.[0];
      const { compiler } = this.world;
      const name =
        node?.kind === 'builtinCall' ? node.name : node?.kind === 'verbCall' ? undefined : node && WAIF_INDEXING;
      if (name === undefined || compiler.overridable.has(name))
        throw new Unresumable(`its program cannot wait at position ${record.pc}`);
      // It waits in a waif's handler that is gone, or in the override of a builtin that is no longer protected.
      if (name === WAIF_INDEXING) compiler.expectWaifIndexing();
      else compiler.expectOverrides([name]);
      this.compiled.clear();
      return this.resumeIn(instructionSet, record, rootVector, environment);
    }
    const saved = savedFrom(code, environment, point);
    restoreStack(saved, plan, record);
    return [this.methodFor(record.call, entry.method, code), saved, plan.points[point - 1].line];
  }

  private compile(source: string, version: number, forkLine: number | undefined, call: CallRecord): Compiled {
    const [names, debug] = [call.names, raisesErrors(call)];
    const key = `${version} ${forkLine} ${debug} ${source}`;
    let entry = this.compiled.get(key);
    if (entry === undefined) {
      const program = new Program(source, { version, forkLine });
      const method = this.world.compiler.detached(program, { definer: NOTHING, names, owner: NOTHING, debug });
      entry = { method, blueprints: new Map() };
      this.compiled.set(key, entry);
    }
    return entry;
  }

  private methodFor({ definer, names, programmer }: CallRecord, like: Method, code = like.code): Method {
    const host = definer instanceof Obj || definer instanceof Anon ? definer : NOTHING;
    return new Method(code, like.program, like.overridable, host, names, programmer, like.debug);
  }

  private newTask(
    id: number,
    method: Method,
    { self, name, player }: CallRecord,
    environment: Environment,
    maxDepth?: number,
  ): Task {
    const caller = environment.get('caller') ?? NOTHING;
    return new Task(
      this.world,
      id,
      { method, self, name, args: EMPTY_LIST, player, caller, words: wordsOf(environment) },
      maxDepth,
    );
  }
}

const dueOf = (start: Int): number => (start === NEVER ? Number.POSITIVE_INFINITY : Number(start) * 1000);

/** Queues the tasks; they run once the queue is started. */
export function restoreTasks(world: World, records: TaskRecords): void {
  const { forked, suspended, interrupted } = records;
  const restorer = new Restorer(world);
  const kept = unresumableTasks(world);
  const { tasks, collector } = world;
  collector.roots.delete(records);
  collector.roots.add(kept);

  function each<Saved extends { id: number }>(
    list: readonly Saved[],
    keep: Saved[],
    restore: (record: Saved) => void,
  ): void {
    for (const record of list) {
      try {
        if (tasks.find(record.id)) throw new Unresumable('another task has its id');
        restore(record);
      } catch (problem) {
        if (!(problem instanceof Unresumable || problem instanceof Raised)) throw problem;
        world.log(`*** Task ${record.id} cannot be resumed, and is kept in the database: ${problem.message}`);
        keep.push(record);
      }
    }
  }

  each(forked, kept.forked, (record) => tasks.restoreForked(restorer.forked(record), dueOf(record.start)));
  each(suspended, kept.suspended, ({ id, stack, start, value }) =>
    tasks.restoreSuspended(restorer.parked(id, stack), dueOf(start), value),
  );
  each(interrupted, kept.interrupted, ({ id, stack }) => tasks.restoreInterrupted(restorer.parked(id, stack)));
}
