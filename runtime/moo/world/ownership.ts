import { isInt, noteWork, type Obj } from '../values/index.ts';
import { type Access, accessOf } from './layout.ts';
import { setSlotValue } from './properties.ts';
import { type ObjectRecord, peekProperty, WORK_PER_OBJECT } from './record.ts';
import { setVerbInfo } from './verbs.ts';
import type { World } from './world.ts';

/** Hands every object, verb and property that `from` owns to `to`. */
export function transferOwnership(world: World, from: Obj, to: Obj): void {
  let lastSeen: readonly Access[] = [];
  let lastMade = lastSeen;
  const transfer = (record: ObjectRecord): void => {
    if (record.access !== lastSeen) {
      lastSeen = record.access;
      lastMade = lastSeen.some(({ owner }) => owner === from)
        ? lastSeen.map((access) => (access.owner === from ? accessOf(to, access.flags) : access))
        : lastSeen;
    }
    if (record.owner === from || record.access !== lastMade) world.touch(record);
    if (record.owner === from) record.owner = to;
    record.access = lastMade;
    for (const verb of record.verbs) {
      if (verb.owner === from) setVerbInfo(world, verb, { owner: to, flags: verb.flags, names: verb.names });
    }
  };
  for (const record of world.records()) transfer(record);
  world.anonymous.forEach(transfer);
  from.mayOwn = false;
  noteWork(world.maxObject * WORK_PER_OBJECT);
}

/**
 * Adds `change` to an owner's `ownership_quota`, as LambdaMOO and Stunt do and ToastStunt does not.
 * False when there is none left to take.
 */
export function adjustQuota(world: World, owner: Obj, change: 1 | -1): boolean {
  const { record } = owner;
  if (!world.settings.legacy || record === null) return true;
  const quota = peekProperty(record, 'ownership_quota');
  if (!isInt(quota)) return true;
  if (change < 0 && quota <= 0) return false;
  if (typeof quota === 'number' && Number.isSafeInteger(quota + change)) {
    setSlotValue(world, record, record.layout.slotOf('ownership_quota'), quota + change);
  }
  return true;
}
