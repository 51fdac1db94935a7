import { isFreeName } from '../../../compiler/moo/older/language.ts';
import { Anon, EMPTY_LIST, type List, NOTHING, noteWork, type Obj, type Value } from '../values/index.ts';
import { type Access, BUILT_IN_PROPERTIES, EMPTY_LAYOUT, type Layout, type PropertyDefinition } from './layout.ts';
import type { Listings } from './listings.ts';
import type { Verb, VerbTable } from './verb.ts';
import type { World } from './world.ts';

/** The bits are those of a textdump. */
export const ObjectFlag = {
  PLAYER: 1,
  PROGRAMMER: 2,
  WIZARD: 4,
  READ: 16,
  WRITE: 32,
  FERTILE: 128,
  ANONYMOUS: 256,
  INVALID: 512,
  RECYCLED: 1024,
} as const;

/** Whether a built-in property has the name. An older server has fewer of them. */
export function isReservedName(world: World, key: string): boolean {
  return BUILT_IN_PROPERTIES.has(key) && !isFreeName(key, world.older);
}

/** Stands in for an empty set, which most objects would otherwise pay for. */
export const NO_RECORDS: ReadonlySet<ObjectRecord> = new Set();

/** Every array of slots is made here, so that V8 gives them all one representation. */
export function clearSlots(count: number): (Value | undefined)[] {
  return new Array(count).fill(undefined);
}

const NO_SLOTS = clearSlots(0);
const NO_ACCESS: readonly Access[] = [];

/** Everything about one valid object. After changing one, call `world.touch`. */
export class ObjectRecord {
  name = '';
  flags = 0;
  private ownedBy: Obj = NOTHING;
  location: Obj = NOTHING;
  lastMove: Value = 0;
  contents: List = EMPTY_LIST;
  parents: readonly ObjectRecord[] = [];
  /** Whether the parents were given as a list, which a textdump remembers. */
  parentsAreList = false;
  /** In the order of `children()`. Change it with `linkToParents` and `unlinkFromParents`. */
  children: ReadonlySet<ObjectRecord> = NO_RECORDS;
  anonymousChildren: ReadonlySet<ObjectRecord> = NO_RECORDS;
  verbs: Verb[] = [];
  /** The properties defined on this object itself. */
  definitions: PropertyDefinition[] = [];
  layout: Layout = EMPTY_LAYOUT;
  /** By slot of the layout; `undefined` is clear. */
  values: (Value | undefined)[] = NO_SLOTS;
  /** By slot of the layout. Objects share these arrays, so replace it to change it. */
  access: readonly Access[] = NO_ACCESS;
  /** Null until needed, and again whenever the verbs that this object inherits may have changed. */
  verbTable: VerbTable | null = null;
  /** The children that have had a `verbTable` since this object's verbs last changed. */
  childrenWithTables: Set<ObjectRecord> | null = null;
  /** True while a change need not be reported: see `World.touch`. */
  dirty = true;

  /** What builtins have worked out about it; null again after any change to its relatives, verbs or properties. */
  listings: Listings | null = null;

  constructor(public self: Obj | Anon) {}

  get owner(): Obj {
    return this.ownedBy;
  }

  set owner(owner: Obj) {
    if (owner !== this.self) owner.mayOwn = true;
    this.ownedBy = owner;
  }
}

/** Enters an object among the children of each of its parents. */
export function linkToParents(record: ObjectRecord): void {
  const field = record.self instanceof Anon ? 'anonymousChildren' : 'children';
  for (const parent of record.parents) {
    if (parent[field] === NO_RECORDS) parent[field] = new Set();
    (parent[field] as Set<ObjectRecord>).add(record);
  }
}

export function unlinkFromParents(record: ObjectRecord): void {
  const field = record.self instanceof Anon ? 'anonymousChildren' : 'children';
  for (const parent of record.parents) {
    (parent[field] as Set<ObjectRecord>).delete(record);
    parent.childrenWithTables?.delete(record);
  }
}

const FEW_PARENTS = 16;
/** By the layout of an object with many parents, which is replaced whenever they or their properties change. */
const parentsByKey = new WeakMap<Layout, Map<string, ObjectRecord>>();

/** The first parent that has the property, which the very first lacks. */
export function parentWith({ parents, layout }: ObjectRecord, key: string): ObjectRecord | undefined {
  if (parents.length <= FEW_PARENTS) return parents.find((parent) => parent.layout.slotOf(key) >= 0);
  let byKey = parentsByKey.get(layout);
  if (byKey === undefined) {
    byKey = new Map();
    for (const parent of parents.toReversed())
      for (const definition of parent.layout.definitions) byKey.set(definition.key, parent);
    parentsByKey.set(layout, byKey);
  }
  return byKey.get(key);
}

/** A walk longer than this is worth more than its tick. */
const DEEP_CHAIN = 256;

/** The value of a slot that is clear on `record`. */
export function inheritedValue(record: ObjectRecord, slot: number): Value {
  let holder = record;
  let position = slot;
  for (let steps = 1; ; steps++) {
    if (steps === DEEP_CHAIN) noteWork(Number.POSITIVE_INFINITY);
    const first = holder.parents[0];
    // A defining object's own slot is clear only in a damaged database.
    if (first === undefined) return 0;
    if (position < first.values.length) {
      holder = first;
    } else {
      const { key } = holder.layout.definitions[position];
      const parent = parentWith(holder, key);
      if (parent === undefined) return 0;
      holder = parent;
      position = parent.layout.slotOf(key);
    }
    const value = holder.values[position];
    if (value !== undefined) return value;
  }
}

/** A property that is not built in, without any check of permissions. `key` is case folded. */
export function peekProperty(record: ObjectRecord | null, key: string): Value | undefined {
  const slot = record === null ? -1 : record.layout.slotOf(key);
  return record === null || slot < 0 ? undefined : (record.values[slot] ?? inheritedValue(record, slot));
}

export function hasFlag(object: Obj, flag: number): boolean {
  const record = object.record;
  return record !== null && (record.flags & flag) !== 0;
}

export function isWizard(object: Obj): boolean {
  return hasFlag(object, ObjectFlag.WIZARD);
}

/** The object, then its ancestors, depth first and each once: the order in which verbs are found. */
export function lineage(record: ObjectRecord): ObjectRecord[] {
  const found = [record];
  let top = record;
  while (top.parents.length === 1) {
    top = top.parents[0];
    found.push(top);
  }
  if (top.parents.length > 1) {
    const seen = new Set<ObjectRecord>();
    const pending = top.parents.toReversed();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (seen.has(next)) continue;
      seen.add(next);
      found.push(next);
      for (let i = next.parents.length - 1; i >= 0; i--) pending.push(next.parents[i]);
    }
  }
  noteWork(found.length * WORK_PER_OBJECT);
  return found;
}

/** What a visit to an object costs, in the units of `noteWork`. */
export const WORK_PER_OBJECT = 16;

/** Whether `who` is a wizard or the owner, or the object has one of `flags`. */
export function allows(record: ObjectRecord, who: Obj, flags: number): boolean {
  return (record.flags & flags) !== 0 || record.owner === who || isWizard(who);
}

declare module '../values/attachments.ts' {
  interface Attachments {
    record: ObjectRecord;
    property: PropertyDefinition;
  }
}
