/** Gets a world's verbs ready before anyone calls them, and names those that cannot be compiled. */
import { formatDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { Obj, toLiteral } from '../values/index.ts';
import { hasFlag, lineage, ObjectFlag, type ObjectRecord } from '../world/record.ts';
import type { Verb } from '../world/verb.ts';
import type { World } from '../world/world.ts';

/** Ready code takes about ten times the memory of its source, so a large world prepares only this much. */
const MOST_PREPARED_BYTES = 1.5 * 2 ** 20;

/** What players and rooms inherit comes first, then what `#0` names, then everything else. */
function byLikelyUse(world: World): Set<ObjectRecord> {
  const records = new Set<ObjectRecord>();
  const add = (object: unknown): void => {
    const record = object instanceof Obj ? object.record : null;
    if (record !== null && !records.has(record)) for (const ancestor of lineage(record)) records.add(ancestor);
  };
  add(world.system);
  const players = world.players.items.slice(0, world.players.length) as Obj[];
  for (const wizard of players.filter((player) => hasFlag(player, ObjectFlag.WIZARD)).slice(0, 1)) {
    add(wizard);
    add(wizard.record?.location);
  }
  for (const value of world.system.record?.values ?? []) add(value);
  for (const record of world.records()) if (record.verbs.length > 0) records.add(record);
  return records;
}

function reportErrors(world: World, { program, definer, names }: Verb): boolean {
  const place = `${toLiteral(definer.self)}:${names}`;
  const errors = program?.follow(world.older).errors(place) ?? [];
  if (errors.length > 0) world.log(`*** Verb does not compile: ${place}`);
  for (const line of errors.flatMap((error) => formatDiagnostic(error).split('\n'))) world.log(`*** ${line}`);
  return errors.length > 0;
}

/** Takes one verb at each step. Gives the number of verbs that it looked at. */
export function* prepareVerbs(world: World): Generator<undefined, number> {
  let count = 0;
  let allowance = MOST_PREPARED_BYTES;
  for (const record of byLikelyUse(world)) {
    for (const verb of [...record.verbs]) {
      const { program } = verb;
      if (program === null || verb.method !== null || record.self.record !== record) continue;
      world.enter();
      verb.readNames();
      allowance -= program.source.length;
      if (allowance < 0 || !world.compiler.prepare(verb)) reportErrors(world, verb);
      count++;
      yield;
    }
  }
  return count;
}
