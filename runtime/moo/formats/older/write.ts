/** Textdumps in the formats of LambdaMOO and Stunt, for a world that goes back to one of them. */
import { OLDER_FORMATS, type OlderServer } from '../../../../compiler/moo/older/language.ts';
import { CommandError } from '../../../host/command-error.ts';
import { writeAtomically } from '../../../host/write-atomically.ts';
import type { Activity } from '../../tasks/task-records.ts';
import { fromByteString, NOTHING, type Obj, toArray, toLiteral, type Value } from '../../values/index.ts';
import { slotsInLineageOrder } from '../../world/layout.ts';
import { objectList } from '../../world/listings.ts';
import { ObjectFlag, type ObjectRecord } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import { DOBJ_SHIFT, HiddenType, IOBJ_SHIFT } from '../textdump/format.ts';
import { LineWriter } from '../textdump/line-writer.ts';
import { OlderOutput } from './output.ts';
import { writeOlderTasks } from './write-tasks.ts';

const MOST_NAMED = 20;

function writeMembers(output: OlderOutput, record: ObjectRecord): void {
  const { lines } = output;
  lines.integer(record.verbs.length);
  for (const { names, owner, flags, dobj, iobj, preposition } of record.verbs) {
    lines.text(names);
    for (const number of [owner.id, flags | (dobj << DOBJ_SHIFT) | (iobj << IOBJ_SHIFT), preposition])
      lines.integer(number);
  }
  lines.integer(record.definitions.length);
  for (const { name } of record.definitions) lines.text(name);
  lines.integer(record.values.length);
  for (const slot of slotsInLineageOrder(record.layout)) {
    const value = record.values[slot];
    output.place = `${toLiteral(record.self)}.${record.layout.definitions[slot].name}`;
    if (value === undefined) lines.integer(HiddenType.CLEAR);
    else output.value(value);
    lines.integer(record.access[slot].owner.id);
    lines.integer(record.access[slot].flags);
  }
}

const programCount = (records: readonly ObjectRecord[]): number =>
  records.reduce((sum, { verbs }) => sum + verbs.filter(({ program }) => program !== null).length, 0);

function writePrograms(output: OlderOutput, records: readonly ObjectRecord[]): void {
  for (const { self, verbs } of records) {
    for (const [position, { names, program }] of verbs.entries()) {
      if (program === null) continue;
      output.place = `${toLiteral(self)}:${names.split(' ', 1)[0]}`;
      output.lines.line(`#${output.numberOf(self)}:${position}`);
      output.program(program);
    }
  }
}

function writePlayers({ lines }: OlderOutput, { players }: World): void {
  lines.integer(players.length);
  for (const player of toArray(players)) lines.integer((player as Obj).id);
}

function writeQueue(output: OlderOutput, world: World, { tasks, connections }: Activity): string[] {
  const omissions = writeOlderTasks(output, world, tasks);
  output.lines.line(`${connections.length} active connections with listeners`);
  for (const { player, listener } of connections) output.lines.line(`${player.id} ${listener.id}`);
  return omissions;
}

function writeNumbered({ lines }: OlderOutput, world: World, write: (record: ObjectRecord) => void): void {
  for (let id = 0; id <= world.maxObject; id++) {
    const { record } = world.obj(id);
    if (record === null) lines.line(`#${id} recycled`);
    else write(record);
  }
}

/** For each member of any of the lists, the one after it. */
function chainsOf(lists: Value[][]): Map<Value, Value> {
  return new Map(lists.flatMap((list) => list.map((member, position) => [member, list[position + 1] ?? NOTHING])));
}

function writeForLambdaMoo(output: OlderOutput, world: World, activity: Activity): string[] {
  const { lines } = output;
  const records = [...world.records()];
  const childrenOf = ({ children }: ObjectRecord): Value[] => toArray(objectList(children));
  const neighbours = chainsOf(records.map(({ contents }) => toArray(contents)));
  const siblings = chainsOf(records.map(childrenOf));
  for (const count of [world.maxObject + 1, programCount(records), 0]) lines.integer(count);
  writePlayers(output, world);
  writeNumbered(output, world, (record) => {
    const { self, owner, location, contents, parents } = record;
    output.place = toLiteral(self);
    if (parents.length > 1) output.lacks('several parents');
    lines.line(output.place);
    lines.text(record.name);
    lines.line('');
    lines.integer(record.flags & ~ObjectFlag.ANONYMOUS);
    const inside = [location, toArray(contents)[0], neighbours.get(self)];
    for (const relative of [owner, ...inside, parents[0]?.self, childrenOf(record)[0], siblings.get(self)])
      lines.integer(((relative ?? NOTHING) as Obj).id);
    writeMembers(output, record);
  });
  writePrograms(output, records);
  return writeQueue(output, world, activity);
}

function writeForStunt(output: OlderOutput, world: World, activity: Activity): string[] {
  const { lines } = output;
  const records: ObjectRecord[] = [];
  function write(record: ObjectRecord): void {
    const { self, parents } = record;
    records.push(record);
    lines.line(`#${output.numberOf(self)}`);
    lines.text(record.name);
    lines.integer(record.flags);
    lines.integer(record.owner.id);
    const parentage = record.parentsAreList || parents.length > 1 ? objectList(parents) : (parents[0]?.self ?? NOTHING);
    for (const value of [record.location, record.contents, parentage, objectList(record.children)]) output.value(value);
    writeMembers(output, record);
  }
  writePlayers(output, world);
  output.place = 'the values pending finalization';
  lines.line(`${activity.pendingFinalization.length} values pending finalization`);
  for (const value of activity.pendingFinalization) output.value(value);
  const omissions = writeQueue(output, world, activity);
  lines.integer(world.maxObject + 1);
  writeNumbered(output, world, write);
  // Writing an anonymous object can bring others to light, which make the next batch.
  for (let written = 0; written < output.unnumbered.size; ) {
    const batch = [...output.unnumbered].slice(written);
    written += batch.length;
    lines.integer(batch.length);
    batch.forEach(write);
  }
  lines.integer(0);
  lines.integer(programCount(records));
  writePrograms(output, records);
  return omissions;
}

function refuse({ obstacles, server }: OlderOutput): never {
  const named = [...obstacles].slice(0, MOST_NAMED).map(([place, what]) => `\n  ${fromByteString(place)} has ${what}`);
  const more = obstacles.size > MOST_NAMED ? `\n  and ${obstacles.size - MOST_NAMED} more` : '';
  const name = server === 'stunt' ? 'Stunt' : 'LambdaMOO';
  throw new CommandError(`${name} could not load this world, so nothing was written:${named.join('')}${more}`);
}

/** Throws a `CommandError` that names what the server lacks. Gives a line about each task that was left out. */
export function writeOlderTextdump(path: string, world: World, activity: Activity, server: OlderServer): string[] {
  let omissions: string[] = [];
  world.enter();
  writeAtomically(path, (sink) => {
    const output = new OlderOutput(new LineWriter(sink), server, world.maxObject + 1);
    output.lines.line(`** LambdaMOO Database, Format Version ${OLDER_FORMATS[server]} **`);
    omissions = (server === 'stunt' ? writeForStunt : writeForLambdaMoo)(output, world, activity);
    if (output.obstacles.size > 0) refuse(output);
    output.lines.flush();
  });
  return omissions;
}
