import { writeAtomically } from '../../../host/write-atomically.ts';
import { finishSteps, type Steps } from '../../../host/write-in-slices.ts';
import { type Activity, NO_ACTIVITY } from '../../tasks/task-records.ts';
import { type Anon, type Obj, toArray, type Waif } from '../../values/index.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import { Version } from './format.ts';
import { LineWriter, type Sink } from './line-writer.ts';
import { logIndexingTasks } from './obstacles.ts';
import { AS_THEY_ARE, imageOf, type WorldView } from './view.ts';
import { ObjectWriter } from './write-objects.ts';
import { taskSteps } from './write-tasks.ts';
import { ValueWriter } from './write-values.ts';

/** Starts each line of the log. */
export type DumpReason = 'DUMPING' | 'CHECKPOINTING' | 'PANIC-DUMPING';

/** Replaces the file at `path` with the world in format 17, or throws and leaves it as it was. Only between tasks. */
export function writeTextdump(
  path: string,
  world: World,
  activity: Activity = NO_ACTIVITY,
  reason: DumpReason = 'DUMPING',
): void {
  world.log(`${reason} on ${path} ...`);
  writeAtomically(path, (sink) => streamTextdump(sink, world, activity, (line) => world.log(`${reason}: ${line}`)));
  logIndexingTasks(world, activity.tasks);
  world.log(`${reason} on ${path} finished`);
}

export function streamTextdump(
  sink: Sink,
  world: World,
  activity: Activity = NO_ACTIVITY,
  log: (line: string) => void = () => {},
): void {
  world.enter();
  const view: WorldView = {
    ...AS_THEY_ARE,
    maxObject: world.maxObject,
    players: world.players,
    numbered(id) {
      const { record } = world.obj(id);
      return record === null ? undefined : imageOf(record);
    },
    anonymous: ({ record }) => imageOf(record as ObjectRecord),
  };
  finishSteps(textdumpSteps(sink, view, activity, log));
}

export function* textdumpSteps(
  sink: Sink,
  view: WorldView,
  { pendingFinalization, tasks, connections }: Activity,
  log: (line: string) => void,
): Steps {
  const lines = new LineWriter(sink);
  const output = { lines, values: new ValueWriter(lines, view.maxObject + 1, view) };
  const objects = new ObjectWriter(output, view);
  lines.line(`** LambdaMOO Database, Format Version ${Version.LATEST} **`);
  lines.integer(view.players.length);
  for (const player of toArray(view.players)) lines.integer((player as Obj).id);
  log('Writing values pending finalization ...');
  lines.line(`${pendingFinalization.length} values pending finalization`);
  for (const value of pendingFinalization) {
    output.values.value(value);
    yield;
  }
  log('Writing forked and suspended tasks ...');
  yield* taskSteps(output, tasks);
  log('Writing list of formerly active connections ...');
  lines.line(`${connections.length} active connections with listeners`);
  for (const { player, listener } of connections) lines.line(`${player.id} ${listener.id}`);
  log(`Writing ${view.maxObject + 1} objects ...`);
  yield* objects.numbered();
  yield* objects.anonymous();
  lines.integer(0);
  log(`Done writing ${view.maxObject + 1 + output.values.anonymous.length} objects ...`);
  yield* objects.verbPrograms(log);
  lines.flush();
}

class Rehearsal extends LineWriter {
  override line(): void {}
  override words(): void {}
  override text(): void {}
  override integer(): void {}
  override program(): void {}
}

/** Finds the dead by rehearsing the textdump. Gives enough of `mortals` for all that it would leave out to be reached. */
export function* findUnwritten(
  view: WorldView,
  { tasks }: Activity,
  mortals: readonly Iterable<Anon | Waif>[],
): Steps<(Anon | Waif)[]> {
  const lines = new Rehearsal(() => {});
  const values = new ValueWriter(lines, view.maxObject + 1, view);
  const objects = new ObjectWriter({ lines, values }, view);
  yield* taskSteps({ lines, values }, tasks);
  yield* objects.numbered();
  const unwritten: (Anon | Waif)[] = [];
  for (const kind of mortals) {
    for (const mortal of kind) {
      yield* objects.anonymous();
      if (!values.hasWritten(mortal)) {
        unwritten.push(mortal);
        values.value(mortal);
      }
      yield;
    }
  }
  return unwritten;
}
