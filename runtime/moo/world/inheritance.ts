/** Walks of the hierarchy. Players choose its depth, so none of them recurses. */
import { noteWork } from '../values/index.ts';
import { Access, accessOf, type Layout, layoutFor, type PropertyDefinition, PropertyFlag } from './layout.ts';
import { clearSlots, lineage, type ObjectRecord, parentWith, WORK_PER_OBJECT } from './record.ts';
import type { World } from './world.ts';

/** Whether `record` is `ancestor` or descends from it. */
export function inherits(record: ObjectRecord, ancestor: ObjectRecord): boolean {
  let top = record;
  let steps = 0;
  for (; top !== ancestor && top.parents.length === 1; steps++) top = top.parents[0];
  noteWork(steps * WORK_PER_OBJECT);
  return top === ancestor || (top.parents.length > 1 && lineage(top).includes(ancestor));
}

/** The object, then its numbered descendants, depth first and each once. */
export function descendantsOf(record: ObjectRecord): ObjectRecord[] {
  const found = [record];
  // Only an object with several parents can be met twice.
  const joins = new Set<ObjectRecord>();
  const pending = [record.children.values()];
  while (pending.length > 0) {
    const { done, value: child } = pending[pending.length - 1].next();
    if (done) {
      pending.pop();
    } else if (child.parents.length === 1 || joins.size < joins.add(child).size) {
      found.push(child);
      if (child.children.size > 0) pending.push(child.children.values());
    }
  }
  noteWork(found.length * WORK_PER_OBJECT);
  return found;
}

/** The objects and all that inherit from them, anonymous ones too, in no useful order. */
export function heirsOf(records: Iterable<ObjectRecord>): Set<ObjectRecord> {
  const heirs = new Set(records);
  for (const { children, anonymousChildren } of heirs) {
    if (children.size > 0) for (const child of children) heirs.add(child);
    if (anonymousChildren.size > 0) for (const child of anonymousChildren) heirs.add(child);
  }
  noteWork(heirs.size * WORK_PER_OBJECT);
  return heirs;
}

/** Orders `members`, which include all their own heirs, so that each comes after those of its parents that are members. */
export function parentsFirst(members: Pick<ReadonlySet<ObjectRecord>, 'has' | 'keys'>): ObjectRecord[] {
  const ordered: ObjectRecord[] = [];
  const awaited = new Map<ObjectRecord, number>();
  for (const record of members.keys()) {
    let count = 0;
    for (const parent of record.parents) if (members.has(parent)) count++;
    if (count === 0) ordered.push(record);
    else if (count > 1) awaited.set(record, count);
  }
  const release = (child: ObjectRecord): void => {
    const count = awaited.get(child) ?? 1;
    if (count > 1) awaited.set(child, count - 1);
    else ordered.push(child);
  };
  for (const record of ordered) {
    record.children.forEach(release);
    record.anonymousChildren.forEach(release);
  }
  return ordered;
}

/** The permissions that a slot starts with on an object that inherits it. */
export function inheritedAccess(record: ObjectRecord, slot: number): Access {
  let access = record.parents[0].access[slot];
  if (access === undefined) {
    const { key } = record.layout.definitions[slot];
    const parent = parentWith(record, key) as ObjectRecord;
    access = parent.access[parent.layout.slotOf(key)];
  }
  const { owner } = record;
  if ((access.flags & PropertyFlag.CHOWN) === 0 || access.owner === owner) return access;
  // Interning would mark an object that owns only itself as an owner.
  return owner === record.self ? new Access(owner, access.flags) : accessOf(owner, access.flags);
}

/** For a definition that is new to its definer: the one that it renames, or else its first permissions. */
export interface NewDefinition {
  readonly definition: PropertyDefinition;
  readonly origin: PropertyDefinition | Access;
}

/**
 * Gives `heirs` the layouts that their parents and definitions now call for. A property that an object
 * keeps, keeps its value and permissions; one that it gains is clear.
 */
export function layOutAgain(world: World, heirs: ReadonlySet<ObjectRecord>, added?: NewDefinition): void {
  let move: { from: Layout; to: Layout; sources: number[] } | undefined;
  let lastAccess: readonly Access[] = [];
  for (const record of parentsFirst(heirs)) {
    const from = record.layout;
    const to = layoutFor(record.parents, record.definitions);
    if (from === to) continue;
    if (move?.from !== from || move.to !== to) move = { from, to, sources: sourceSlots(from, to, added) };
    record.layout = to;
    const { sources } = move;
    const values = clearSlots(sources.length);
    const access = new Array<Access>(sources.length);
    let isShared = lastAccess.length === sources.length;
    for (let slot = 0; slot < sources.length; slot++) {
      const source = sources[slot];
      if (source >= 0) values[slot] = record.values[source];
      if (source >= 0) access[slot] = record.access[source];
      else if (to.definitions[slot].definer === record) access[slot] = added?.origin as Access;
      else access[slot] = inheritedAccess(record, slot);
      isShared &&= access[slot] === lastAccess[slot];
    }
    if (!isShared) lastAccess = access;
    record.values = values;
    record.access = lastAccess;
    noteWork(sources.length * WORK_PER_OBJECT);
    world.touch(record);
  }
}

/** For each slot of `to`, the slot of `from` that held the same property, or -1. */
function sourceSlots(from: Layout, to: Layout, added: NewDefinition | undefined): number[] {
  const starts = new Map(from.runs.map((start) => [from.definitions[start].definer, start]));
  const sources = new Array<number>(to.definitions.length);
  let definer: ObjectRecord | undefined;
  let next = -1;
  for (let slot = 0; slot < sources.length; slot++) {
    const definition = to.definitions[slot];
    if (definition.definer !== definer) next = starts.get(definition.definer) ?? -1;
    definer = definition.definer;
    const wanted = definition === added?.definition ? added.origin : definition;
    const isKept = next >= 0 && !(wanted instanceof Access);
    // A definer's properties keep their order, so only deleted ones can stand in the way.
    while (isKept && next < from.definitions.length && from.definitions[next] !== wanted) next++;
    sources[slot] = isKept ? next++ : -1;
  }
  return sources;
}
