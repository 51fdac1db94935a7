/** Walks of the hierarchy. Players choose its depth, so none of them recurses. */
import { type Access, accessOf, PropertyFlag } from './layout.ts';
import type { ObjectRecord } from './record.ts';

/** Orders `members` so that each comes after those of its parents that are members. */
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
    const parent = record.parents.find(({ layout }) => layout.slotOf(key) >= 0) as ObjectRecord;
    access = parent.access[parent.layout.slotOf(key)];
  }
  const changesOwner = (access.flags & PropertyFlag.CHOWN) !== 0 && access.owner !== record.owner;
  return changesOwner ? accessOf(record.owner, access.flags) : access;
}
