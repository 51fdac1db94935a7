/** Changes to the properties of objects. These check no permissions. */
import { foldCase, noteWork, type Obj, type Value } from '../values/index.ts';
import { heirsOf, layOutAgain } from './inheritance.ts';
import { type Access, accessOf, layoutFor, PropertyDefinition, PropertyFlag } from './layout.ts';
import { isReservedName, type ObjectRecord } from './record.ts';
import type { World } from './world.ts';

function isTaken(world: World, record: ObjectRecord, heirs: ReadonlySet<ObjectRecord>, key: string): boolean {
  if (isReservedName(world, key) || record.layout.slotOf(key) >= 0) return true;
  for (const heir of heirs) {
    if (heir !== record && heir.definitions.some((definition) => definition.key === key)) return true;
  }
  return false;
}

function ownPosition(record: ObjectRecord, name: string): number {
  const key = foldCase(name);
  return record.definitions.findIndex((definition) => definition.key === key);
}

/**
 * Adds a slot with these permissions, or with null removes one, on an object that has no heirs. Cores use such objects
 * as tables of thousands of properties, and whole arrays are copied far faster than slots are matched up.
 */
function spliceOwnSlot(world: World, record: ObjectRecord, slot: number, added: Access | null): void {
  const values = record.values.slice();
  const access = record.access.slice();
  if (added === null) {
    values.splice(slot, 1);
    access.splice(slot, 1);
  } else {
    values.push(undefined);
    access.push(added);
  }
  const layout = layoutFor(record.parents, record.definitions);
  if (added !== null && record.definitions.length > 1) layout.takeIndexOf(record.layout);
  Object.assign(record, { layout, values, access });
  noteWork(values.length);
  world.touch(record);
}

/** False when the object, an ancestor or a descendant has a property of that name. With `c`, the object's owner owns it. */
export function addProperty(
  world: World,
  record: ObjectRecord,
  name: string,
  value: Value,
  owner: Obj,
  flags: number,
): boolean {
  const definition = new PropertyDefinition(name, foldCase(name), record);
  const heirs = heirsOf([record]);
  if (isTaken(world, record, heirs, definition.key)) return false;
  record.definitions.push(definition);
  record.listings = null;
  const origin = accessOf((flags & PropertyFlag.CHOWN) === 0 ? owner : record.owner, flags);
  if (heirs.size > 1) layOutAgain(world, heirs, { definition, origin });
  else spliceOwnSlot(world, record, record.values.length, origin);
  record.values[record.values.length - 1] = value;
  return true;
}

/** False when the object does not define it. */
export function deleteProperty(world: World, record: ObjectRecord, name: string): boolean {
  const position = ownPosition(record, name);
  if (position < 0) return false;
  const slot = record.values.length - record.definitions.length + position;
  const heirs = heirsOf([record]);
  record.definitions.splice(position, 1);
  record.listings = null;
  if (heirs.size > 1) layOutAgain(world, heirs);
  else spliceOwnSlot(world, record, slot, null);
  return true;
}

/** False when the object does not define it, or the new name is taken. */
export function renameProperty(world: World, record: ObjectRecord, name: string, newName: string): boolean {
  const position = ownPosition(record, name);
  if (position < 0) return false;
  const origin = record.definitions[position];
  if (origin.name === newName) return true;
  const definition = new PropertyDefinition(newName, foldCase(newName), record);
  const heirs = heirsOf([record]);
  if (definition.key !== origin.key && isTaken(world, record, heirs, definition.key)) return false;
  record.definitions[position] = definition;
  record.listings = null;
  layOutAgain(world, heirs, { definition, origin });
  if (origin.name.startsWith(':') && newName.startsWith(':')) {
    for (const waif of world.waifs) {
      const value = waif.values.get(origin);
      if (value === undefined) continue;
      waif.values.delete(origin);
      waif.values.set(definition, value);
      world.onChange?.(waif);
    }
  }
  return true;
}

/** `undefined` clears it, which is only right for a slot that the object inherits. */
export function setSlotValue(world: World, record: ObjectRecord, slot: number, value: Value | undefined): void {
  record.values[slot] = value;
  world.touch(record);
}

export function setSlotAccess(world: World, record: ObjectRecord, slot: number, owner: Obj, flags: number): void {
  const access = accessOf(owner, flags);
  if (record.access[slot] === access) return;
  record.access = record.access.with(slot, access);
  world.touch(record);
}
