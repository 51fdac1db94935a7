/** The making, reparenting, renumbering and ending of objects. These check no permissions and call no verbs. */
import { Anon, EMPTY_MAP, type List, listOf, NOTHING, noteWork, Obj, toArray, Waif } from '../values/index.ts';
import { emptyOut, setLocation, withObject, withoutObject } from './containment.ts';
import { heirsOf, inheritedAccess, layOutAgain } from './inheritance.ts';
import { type Access, EMPTY_LAYOUT, layoutFor } from './layout.ts';
import { adjustQuota, transferOwnership } from './ownership.ts';
import { clearSlots, linkToParents, NO_RECORDS, ObjectFlag, ObjectRecord, unlinkFromParents } from './record.ts';
import type { World } from './world.ts';

export interface Parentage {
  readonly parents: readonly ObjectRecord[];
  /** Whether they were given as a list, which a textdump remembers. */
  readonly parentsAreList: boolean;
}

export interface NewObject extends Parentage {
  /** `#-1` makes a numbered object its own owner. */
  readonly owner: Obj;
  /** A number that is not in use, or a fresh `Anon`. The default is the next number. */
  readonly self?: Obj | Anon;
}

/** Whether the parents differ, and no two of them or of `heirs` define properties of the same name. */
export function canInherit(parents: readonly ObjectRecord[], heirs: Iterable<ObjectRecord> = []): boolean {
  if (parents.length > 1 && new Set(parents).size < parents.length) return false;
  const layout = layoutFor(parents, []);
  if (parents.length > 1) {
    const keys = new Set(layout.definitions.map(({ key }) => key));
    if (keys.size < layout.definitions.length) return false;
  }
  for (const { definitions } of heirs) if (definitions.some(({ key }) => layout.slotOf(key) >= 0)) return false;
  return true;
}

/** The parents must pass `canInherit`. */
export function createObject(world: World, { parents, parentsAreList, owner, self: wanted }: NewObject): ObjectRecord {
  if (!(wanted instanceof Anon)) {
    world.maxObject = Math.max(world.maxObject, wanted === undefined ? world.maxObject + 1 : Number(wanted.id));
    world.objects.allot(world.maxObject + 1);
  }
  const self = wanted ?? world.obj(world.maxObject);
  const record = new ObjectRecord(self);
  self.record = record;
  record.owner = owner === NOTHING && self instanceof Obj ? self : owner;
  if (self instanceof Obj && world.recordsLastMove) record.lastMove = EMPTY_MAP;
  attach(world, record, { parents, parentsAreList });
  record.layout = layoutFor(parents, []);
  record.values = clearSlots(record.layout.definitions.length);
  if (parents.length > 0) record.access = startingAccess(record);
  noteWork(record.values.length);
  if (self instanceof Anon) {
    world.anonymous.add(record);
    world.collector.noteCreated(self);
  }
  world.onChange?.(record);
  return record;
}

/** By a parent's permissions: those of its latest child, which the next child of the same owner shares. */
const latestChildren = new WeakMap<readonly Access[], { owner: Obj; access: readonly Access[] }>();

function startingAccess(record: ObjectRecord): readonly Access[] {
  const { owner, parents, layout } = record;
  const inherited = layout === parents[0].layout ? parents[0].access : null;
  const latest = inherited && latestChildren.get(inherited);
  if (latest?.owner === owner) return latest.access;
  const made = layout.definitions.map((_definition, slot) => inheritedAccess(record, slot));
  const access = inherited?.every((entry, slot) => entry === made[slot]) ? inherited : made;
  if (inherited !== null) latestChildren.set(inherited, { owner, access });
  return access;
}

export function createWaif(world: World, classObject: Obj, owner: Obj): Waif {
  const waif = new Waif(classObject, owner);
  world.waifs.push(waif);
  world.collector.noteCreated(waif);
  world.onChange?.(waif);
  return waif;
}

function reclassWaifs(world: World, from: Obj, to: Obj): void {
  if (!from.mayHaveWaifs) return;
  from.mayHaveWaifs = false;
  to.mayHaveWaifs = true;
  noteWork(world.waifs.length);
  for (const waif of world.waifs) {
    if (waif.classObject !== from) continue;
    waif.classObject = to;
    if (to === NOTHING) waif.values.clear();
    world.onChange?.(waif);
  }
}

function touchParents(world: World, record: ObjectRecord): void {
  if (record.self instanceof Anon) return;
  for (const parent of record.parents) {
    parent.listings = null;
    world.touch(parent);
  }
}

function attach(world: World, record: ObjectRecord, { parents, parentsAreList }: Parentage): void {
  record.parents = parents;
  record.parentsAreList = parentsAreList;
  linkToParents(record);
  touchParents(world, record);
}

function detach(world: World, record: ObjectRecord): void {
  unlinkFromParents(record);
  touchParents(world, record);
}

function inheritAgain(world: World, heirs: ReadonlySet<ObjectRecord>): void {
  world.verbGeneration++;
  for (const heir of heirs) {
    heir.verbTable = null;
    heir.listings = null;
  }
  layOutAgain(world, heirs);
}

/** Changes nothing and gives the reason when the object would be its own ancestor, or properties would clash. */
export function setParents(world: World, record: ObjectRecord, parentage: Parentage): 'cycle' | 'clash' | null {
  const heirs = heirsOf([record]);
  if (parentage.parents.some((parent) => heirs.has(parent))) return 'cycle';
  if (!canInherit(parentage.parents, heirs)) return 'clash';
  detach(world, record);
  attach(world, record, parentage);
  world.touch(record);
  inheritAgain(world, heirs);
  return null;
}

export function setPlayerFlag(world: World, record: ObjectRecord, isPlayer: boolean): void {
  if (((record.flags & ObjectFlag.PLAYER) !== 0) === isPlayer) return;
  record.flags ^= ObjectFlag.PLAYER;
  world.players = (isPlayer ? withObject : withoutObject)(world.players, record.self as Obj);
  world.touch(record);
}

/** Its contents go to `#-1`, its children to its parents, and what it owned to nobody. */
export function destroyObject(world: World, record: ObjectRecord): void {
  const { self } = record;
  emptyOut(world, record);
  if (record.location !== NOTHING) setLocation(world, record, NOTHING);
  if (record.children.size + record.anonymousChildren.size > 0) handOverChildren(world, record);
  detach(world, record);
  setPlayerFlag(world, record, false);
  self.record = null;
  if (self instanceof Anon) world.anonymous.delete(record);
  else if (self.mayOwn && !world.settings.legacy) transferOwnership(world, self, NOTHING);
  if (self instanceof Obj) reclassWaifs(world, self, NOTHING);
  adjustQuota(world, record.owner, 1);
  // Inline caches may hold the record for a while yet, but need not hold what it held.
  record.parents = [];
  record.layout = EMPTY_LAYOUT;
  record.values = clearSlots(0);
  record.verbTable = null;
  world.touch(record);
}

function handOverChildren(world: World, record: ObjectRecord): void {
  const children = [...record.children, ...record.anonymousChildren];
  for (const child of children) {
    const parents = [...new Set(child.parents.flatMap((parent) => (parent === record ? record.parents : parent)))];
    detach(world, child);
    attach(world, child, { parents, parentsAreList: child.parentsAreList || record.parentsAreList });
    world.touch(child);
  }
  record.children = NO_RECORDS;
  inheritAgain(world, heirsOf(children));
}

/** The lowest number from `start` to `max_object()` that is not in use. */
export function firstRecycled(world: World, start: number): Obj | null {
  let id = start;
  while (id <= world.maxObject && world.obj(id).record !== null) id++;
  noteWork(id - start);
  return id <= world.maxObject ? world.obj(id) : null;
}

/** Gives an object the lowest number that is free, if that is below its own. Values that name it do not follow. */
export function renumberObject(world: World, record: ObjectRecord): Obj {
  const old = record.self as Obj;
  const fresh = firstRecycled(world, 0);
  if (fresh === null || fresh.id > old.id) return old;
  const swapped = (list: List): List => listOf(toArray(list).map((item) => (item === old ? fresh : item)));
  if (fresh.mayOwn) transferOwnership(world, fresh, NOTHING);
  old.record = null;
  fresh.record = record;
  record.self = fresh;
  transferOwnership(world, old, fresh);
  reclassWaifs(world, old, fresh);
  for (const verb of record.verbs) verb.method = null;
  for (const heir of heirsOf([record])) heir.listings = null;
  for (const child of [...record.children, ...record.anonymousChildren]) world.touch(child);
  touchParents(world, record);
  const place = record.location.record;
  if (place !== null) {
    place.contents = swapped(place.contents);
    world.touch(place);
  }
  for (const inside of toArray(record.contents)) {
    const held = (inside as Obj).record as ObjectRecord;
    held.location = fresh;
    world.touch(held);
  }
  if ((record.flags & ObjectFlag.PLAYER) !== 0) world.players = swapped(world.players);
  world.onChange?.(new ObjectRecord(old));
  // A checkpoint may have passed the new number already, without yet having come to the old.
  record.dirty = false;
  world.touch(record);
  return fresh;
}

export function resetMaxObject(world: World): void {
  while (world.maxObject >= 0 && world.obj(world.maxObject).record === null) world.maxObject--;
}
