/** A world as the plain data of objdef files. */
import type { Integer } from '../../../../compiler/moo/ast.ts';
import type {
  Datum,
  ObjectDefinition,
  Permissions,
  VerbDefinition,
  WaifDefinition,
} from '../../../../compiler/moo/objdef/index.ts';
import type { Activity } from '../../tasks/task-records.ts';
import { type List, MooMap, Obj, toArray, type Waif } from '../../values/index.ts';
import { inheritedAccess } from '../../world/inheritance.ts';
import { type Access, EMPTY_LAYOUT, slotsInLineageOrder, waifDefinitions } from '../../world/layout.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { Verb } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { writtenSource } from '../../world/written-source.ts';
import { activityEntries } from './activity.ts';
import { DatumMaker } from './data.ts';

export interface WorldDescription {
  readonly numbered: ObjectDefinition[];
  readonly anonymous: ObjectDefinition[];
  readonly waifs: WaifDefinition[];
  readonly world: Map<string, Datum>;
}

const idOf = ({ self }: ObjectRecord): Integer => (self as Obj).id;
const idsIn = (objects: List): Integer[] => toArray(objects).map((object) => (object as Obj).id);
const permissionsOf = ({ owner, flags }: Access): Permissions => ({ owner: owner.id, flags });

/** Nothing when they are in order of number, which is what leaving them out means. */
function unusualOrder(ids: Integer[]): Integer[] | undefined {
  return ids.some((id, position) => position > 0 && id < ids[position - 1]) ? ids : undefined;
}

function describeVerb(verb: Verb): VerbDefinition {
  const { names, dobj, preposition, iobj, program } = verb;
  const code = program === null ? { dialect: 'classic' as const, source: null } : writtenSource(program);
  return { names, ...permissionsOf(verb), dobj, preposition, iobj, ...code };
}

function describeObject(record: ObjectRecord, maker: DatumMaker): ObjectDefinition {
  const { self, layout, lastMove, parents } = record;
  const hasNeverMoved = self instanceof Obj ? lastMove instanceof MooMap && lastMove.size === 0 : lastMove === 0;
  const object: ObjectDefinition = {
    self: maker.datum(self) as ObjectDefinition['self'],
    name: record.name,
    parent: record.parentsAreList || parents.length > 1 ? parents.map(idOf) : (parents.map(idOf)[0] ?? -1),
    owner: record.owner.id,
    location: record.location.id,
    flags: record.flags,
    lastMove: hasNeverMoved ? undefined : maker.datum(lastMove),
    contents: unusualOrder(idsIn(record.contents)),
    children: unusualOrder(Array.from(record.children, idOf)),
    properties: [],
    overrides: [],
    verbs: record.verbs.map(describeVerb),
  };
  for (const slot of slotsInLineageOrder(layout)) {
    const { name, key, definer } = layout.definitions[slot];
    const held = record.values[slot];
    const value = held === undefined ? null : maker.datum(held);
    const access = record.access[slot];
    if (definer === record) {
      object.properties.push({ name, permissions: permissionsOf(access), value });
      continue;
    }
    const { owner, flags } = inheritedAccess(record, slot);
    const permissions = owner === access.owner && flags === access.flags ? null : permissionsOf(access);
    if (value === null && permissions === null) continue;
    object.overrides.push({
      name,
      definer: layout.slotOf(key) === slot ? undefined : idOf(definer),
      permissions,
      value,
    });
  }
  return object;
}

function describeWaif(waif: Waif, id: string, maker: DatumMaker): WaifDefinition {
  const { record } = waif.classObject;
  const values: WaifDefinition['values'] = [];
  for (const definition of waifDefinitions(record?.layout ?? EMPTY_LAYOUT)) {
    const value = waif.values.get(definition);
    if (value !== undefined) values.push([definition.name.slice(1), maker.datum(value)]);
  }
  return { id, classObject: record === null ? -1 : idOf(record), owner: waif.owner.id, values };
}

/** Anonymous objects and waifs are numbered as they are met, so an unchanged world gives an equal description. */
export function describeWorld(world: World, activity: Activity): WorldDescription {
  const maker = new DatumMaker();
  const numbered = Array.from(world.records(), (record) => describeObject(record, maker));
  const entries = new Map<string, Datum>();
  if (world.maxObject >= 0 && world.obj(world.maxObject).record === null) entries.set('max_object', world.maxObject);
  if (unusualOrder(idsIn(world.players))) entries.set('players', maker.datum(world.players));
  for (const [name, value] of activityEntries(activity)) entries.set(name, maker.datum(value));

  const anonymous: ObjectDefinition[] = [];
  const waifs: WaifDefinition[] = [];
  // Describing either kind can bring more of both to light; an iterator of a map sees what is added to it.
  const [nextAnonymous, nextWaif] = [maker.anonymous.keys(), maker.waifs.entries()];
  while (anonymous.length < maker.anonymous.size || waifs.length < maker.waifs.size) {
    if (waifs.length < maker.waifs.size) waifs.push(describeWaif(...(nextWaif.next().value as [Waif, string]), maker));
    else anonymous.push(describeObject(nextAnonymous.next().value?.record as ObjectRecord, maker));
  }
  return { numbered, anonymous, waifs, world: entries };
}
