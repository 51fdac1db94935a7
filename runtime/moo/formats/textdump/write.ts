import { writeAtomically } from '../../../host/write-atomically.ts';
import { type Activity, NO_ACTIVITY } from '../../tasks/task-records.ts';
import { NOTHING, type Obj, toArray, type Value } from '../../values/index.ts';
import { EMPTY_LAYOUT, type Layout, type PropertyDefinition, slotsInLineageOrder } from '../../world/layout.ts';
import { objectList } from '../../world/listings.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { VerbArguments, VerbInfo } from '../../world/verbs.ts';
import type { World } from '../../world/world.ts';
import { DOBJ_SHIFT, HiddenType, IOBJ_SHIFT, Version } from './format.ts';
import { LineWriter, type Sink } from './line-writer.ts';
import { portableSource } from './portable-source.ts';
import { writeTasks } from './write-tasks.ts';
import { type Output, ValueWriter } from './write-values.ts';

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
  world.log(`${reason} on ${path} finished`);
}

export function streamTextdump(
  sink: Sink,
  world: World,
  { pendingFinalization, tasks, connections }: Activity = NO_ACTIVITY,
  log: (line: string) => void = () => {},
): void {
  world.enter();
  const lines = new LineWriter(sink);
  const output = { lines, values: new ValueWriter(lines, world.maxObject + 1) };
  lines.line(`** LambdaMOO Database, Format Version ${Version.LATEST} **`);
  lines.integer(world.players.length);
  for (const player of toArray(world.players)) lines.integer((player as Obj).id);
  log('Writing values pending finalization ...');
  lines.line(`${pendingFinalization.length} values pending finalization`);
  for (const value of pendingFinalization) output.values.value(value);
  log('Writing forked and suspended tasks ...');
  writeTasks(output, tasks);
  log('Writing list of formerly active connections ...');
  lines.line(`${connections.length} active connections with listeners`);
  for (const { player, listener } of connections) lines.line(`${player.id} ${listener.id}`);
  log(`Writing ${world.maxObject + 1} objects ...`);
  writeObjects(output, world);
  log(`Done writing ${world.maxObject + 1 + output.values.anonymous.length} objects ...`);
  writePrograms(output, [...world.records(), ...output.values.anonymous], log);
  lines.flush();
}

function writeObjects(output: Output, world: World): void {
  const { lines, values } = output;
  let layout: Layout = EMPTY_LAYOUT;
  let order: number[] = [];
  const write = (record: ObjectRecord): void => {
    if (record.layout !== layout) order = slotsInLineageOrder(record.layout);
    layout = record.layout;
    lines.line(`#${values.numberOf(record.self)}`);
    writeObject(output, record, parentsOf(record), objectList(record.children), order);
  };
  lines.integer(world.maxObject + 1);
  for (let id = 0; id <= world.maxObject; id++) {
    const { record } = world.obj(id);
    if (record === null) lines.line(`# ${id} recycled`);
    else write(record);
  }
  // Writing an anonymous object can bring others to light, which make the next batch.
  for (let written = 0; written < values.anonymous.length; ) {
    const batch = values.anonymous.slice(written);
    written += batch.length;
    lines.integer(batch.length);
    batch.forEach(write);
  }
  lines.integer(0);
}

export function parentsOf({ parents, parentsAreList }: ObjectRecord): Value {
  return parentsAreList || parents.length > 1 ? objectList(parents) : (parents[0]?.self ?? NOTHING);
}

/** What is written of an object besides its relatives. */
export interface ObjectFields
  extends Pick<ObjectRecord, 'name' | 'flags' | 'owner' | 'location' | 'lastMove' | 'contents' | 'values' | 'access'> {
  readonly verbs: readonly (VerbInfo & VerbArguments)[];
  readonly definitions: readonly PropertyDefinition[];
}

/** `order` is that of its slots in the file. */
export function writeObject(
  { lines, values }: Output,
  record: ObjectFields,
  parents: Value,
  children: Value,
  order: readonly number[],
): void {
  lines.text(record.name);
  lines.integer(record.flags);
  lines.integer(record.owner.id);
  for (const value of [record.location, record.lastMove, record.contents, parents, children]) values.value(value);
  lines.integer(record.verbs.length);
  for (const { names, owner, flags, dobj, iobj, preposition } of record.verbs) {
    lines.text(names);
    lines.integer(owner.id);
    lines.integer(flags | (dobj << DOBJ_SHIFT) | (iobj << IOBJ_SHIFT));
    lines.integer(preposition);
  }
  lines.integer(record.definitions.length);
  for (const { name } of record.definitions) lines.text(name);
  lines.integer(order.length);
  for (const slot of order) {
    const value = record.values[slot];
    if (value === undefined) lines.integer(HiddenType.CLEAR);
    else values.value(value);
    lines.integer(record.access[slot].owner.id);
    lines.integer(record.access[slot].flags);
  }
}

function writePrograms({ lines, values }: Output, records: ObjectRecord[], log: (line: string) => void): void {
  let count = 0;
  for (const { verbs } of records) for (const { program } of verbs) if (program !== null) count++;
  lines.integer(count);
  log(`Writing ${count} MOO verb programs ...`);
  for (const { self, verbs } of records) {
    for (const [position, { program }] of verbs.entries()) {
      if (program === null) continue;
      lines.line(`#${values.numberOf(self)}:${position}`);
      lines.program(portableSource(program));
    }
  }
  log(`Done writing ${count} verb programs ...`);
}
