/** Builtins about the properties of objects. */

import type { Frame } from '../tasks/frame.ts';
import {
  E_INVARG,
  E_PERM,
  E_PROPNF,
  E_TYPE,
  type Err,
  foldCase,
  type List,
  listOf,
  Obj,
  raise,
  recordOf,
  toArray,
  type Value,
  valueBytes,
} from '../values/index.ts';
import { claimBytes, ITEM_BYTES } from '../world/holdings.ts';
import { PropertyFlag } from '../world/layout.ts';
import { propertyList } from '../world/listings.ts';
import { addProperty, deleteProperty, renameProperty, setSlotAccess, setSlotValue } from '../world/properties.ts';
import { isReservedName, isWizard, ObjectFlag, type ObjectRecord } from '../world/record.ts';
import { builtin } from './declare.ts';
import {
  checkAccess,
  checkActsAs,
  checkAllowed,
  definerRecord,
  FlagLetters,
  foreseeInvalid,
  validRecord,
} from './object-arguments.ts';

const PROPERTY_LETTERS = new FlagLetters('rwc');

const BUILT_IN = -1;

/** The slot of a property that the programmer may use so, or `BUILT_IN`. */
function permittedSlot(frame: Frame, record: ObjectRecord, name: string, flag: number): number {
  const key = foldCase(name);
  if (isReservedName(frame.world, key)) return BUILT_IN;
  const slot = record.layout.slotOf(key);
  if (slot < 0) raise(E_PROPNF);
  checkAccess(frame, record.access[slot], flag);
  return slot;
}

function foreseeMissing(frame: Frame, object: Value, name: string): Err | null {
  if (!(object instanceof Obj) || object.record === null) return foreseeInvalid(frame, object);
  const key = foldCase(name);
  return object.record.layout.slotOf(key) < 0 && !isReservedName(frame.world, key) ? E_PROPNF : null;
}

function parseInfo(info: List): { owner: Obj; flags: number; newName: string | undefined } {
  const [owner, letters, newName] = info.length <= 3 ? toArray(info) : [];
  if (!(owner instanceof Obj) || typeof letters !== 'string') raise(E_TYPE);
  if (newName !== undefined && typeof newName !== 'string') raise(E_TYPE);
  if (owner.record === null) raise(E_INVARG);
  return { owner, flags: PROPERTY_LETTERS.parse(letters), newName };
}

export const propertyBuiltins = [
  builtin({
    name: 'properties',
    params: ['any object'],
    returns: 'list',
    summary: 'The names of the properties that the object itself defines.',
    foresee: foreseeInvalid,
    run(frame, object) {
      const record = validRecord(object);
      checkAllowed(frame, record, ObjectFlag.READ);
      return propertyList(record);
    },
  }),
  builtin({
    name: 'property_info',
    params: ['any object', 'str name'],
    returns: 'list',
    summary: 'Gives `{owner, permissions}`.',
    foresee: foreseeMissing,
    run(frame, object, name) {
      const record = validRecord(object);
      const slot = permittedSlot(frame, record, name, PropertyFlag.READ);
      const { owner, flags } = slot === BUILT_IN ? raise(E_PROPNF) : record.access[slot];
      return listOf([owner, PROPERTY_LETTERS.spell(flags)]);
    },
  }),
  builtin({
    name: 'set_property_info',
    params: ['any object', 'str name', 'list info'],
    returns: 'count',
    summary: 'Takes `{owner, permissions [, new name]}`. Only the object that defines a property can rename it.',
    run(frame, object, name, info) {
      const record = definerRecord(frame, object);
      const { owner, flags, newName } = parseInfo(info);
      const slot = permittedSlot(frame, record, name, PropertyFlag.WRITE);
      if (slot === BUILT_IN) raise(E_PROPNF);
      if (owner !== record.access[slot].owner && !isWizard(frame.programmer)) raise(E_PERM);
      if (newName !== undefined) claimBytes(frame, newName.length - name.length);
      if (newName !== undefined && !renameProperty(frame.world, record, name, newName)) raise(E_INVARG);
      setSlotAccess(frame.world, record, slot, owner, flags);
      return 0;
    },
  }),
  builtin({
    name: 'add_property',
    params: ['any object', 'str name', 'any value', 'list info'],
    returns: 'count',
    summary: 'Defines a property, which descendants inherit clear. `info` is `{owner, permissions}`.',
    run(frame, object, name, value, info) {
      const { owner, flags, newName } = parseInfo(info);
      if (newName !== undefined) raise(E_TYPE);
      const record = definerRecord(frame, object);
      checkAllowed(frame, record, ObjectFlag.WRITE);
      checkActsAs(frame, owner);
      claimBytes(frame, ITEM_BYTES + name.length + valueBytes(value));
      return addProperty(frame.world, record, name, value, owner, flags) ? 0 : raise(E_INVARG);
    },
  }),
  builtin({
    name: 'delete_property',
    params: ['any object', 'str name'],
    returns: 'count',
    summary: 'Removes a property that the object defines, from it and all its descendants.',
    run(frame, object, name) {
      const record = definerRecord(frame, object);
      checkAllowed(frame, record, ObjectFlag.WRITE);
      return deleteProperty(frame.world, record, name) ? 0 : raise(E_PROPNF);
    },
  }),
  builtin({
    name: 'clear_property',
    params: ['any object', 'str name'],
    returns: 'count',
    summary: "Makes an inherited property take its parent's value again.",
    run(frame, object, name) {
      const record = validRecord(object);
      const slot = permittedSlot(frame, record, name, PropertyFlag.WRITE);
      if (slot === BUILT_IN) raise(E_PERM);
      if (record.layout.definitions[slot].definer === record) raise(E_INVARG);
      setSlotValue(frame.world, record, slot, undefined);
      return 0;
    },
  }),
  builtin({
    name: 'is_clear_property',
    params: ['any object', 'str name'],
    returns: 'count',
    summary: "Whether the property takes its parent's value.",
    foresee: foreseeMissing,
    run(frame, object, name) {
      const record = recordOf(object) ?? raise(E_INVARG);
      const slot = permittedSlot(frame, record, name, PropertyFlag.READ);
      return slot !== BUILT_IN && record.values[slot] === undefined ? 1 : 0;
    },
  }),
];
