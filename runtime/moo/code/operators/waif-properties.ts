/** A waif has the properties of its class whose names start with a colon. Both functions give `undefined` for any other. */

import type { Frame } from '../../tasks/frame.ts';
import {
  E_INVIND,
  E_PERM,
  E_RECMOVE,
  List,
  MooMap,
  mapKeys,
  mapValues,
  pace,
  raise,
  toArray,
  type Value,
  Waif,
} from '../../values/index.ts';
import { claimChange } from '../../world/holdings.ts';
import { PropertyFlag } from '../../world/layout.ts';
import { inheritedValue, isWizard, type ObjectRecord } from '../../world/record.ts';

function checkAccess(frame: Frame, waif: Waif, record: ObjectRecord, slot: number, flag: number): void {
  const { owner, flags } = record.access[slot];
  const holder = flags & PropertyFlag.CHOWN ? waif.owner : owner;
  if (!(flags & flag) && holder !== frame.programmer && !isWizard(frame.programmer)) raise(E_PERM);
}

function builtinValue(waif: Waif, key: string): Value | undefined {
  if (key === 'owner' || key === 'class') return key === 'owner' ? waif.owner : waif.classObject;
  return key === 'wizard' || key === 'programmer' ? 0 : undefined;
}

export function readWaifProperty(frame: Frame, waif: Waif, key: string): Value | undefined {
  const builtin = builtinValue(waif, key);
  if (builtin !== undefined) return builtin;
  const record = waif.classObject.record ?? raise(E_INVIND);
  const slot = record.layout.waifSlotOf(key);
  if (slot < 0) return undefined;
  checkAccess(frame, waif, record, slot, PropertyFlag.READ);
  return waif.values.get(record.layout.definitions[slot]) ?? record.values[slot] ?? inheritedValue(record, slot);
}

export function writeWaifProperty(frame: Frame, waif: Waif, key: string, value: Value): Value | undefined {
  if (builtinValue(waif, key) !== undefined) raise(E_PERM);
  const record = waif.classObject.record ?? raise(E_INVIND);
  const slot = record.layout.waifSlotOf(key);
  if (slot < 0) return undefined;
  checkAccess(frame, waif, record, slot, PropertyFlag.WRITE);
  if (typeof value === 'object' && reaches(value, waif)) raise(E_RECMOVE);
  const definition = record.layout.definitions[slot];
  if (typeof value !== 'number') claimChange(frame, waif.values.get(definition), value);
  waif.values.set(definition, value);
  frame.world.onChange?.(waif);
  return value;
}

/** ToastStunt counts references to waifs, so it forbids cycles. */
function reaches(start: Value, waif: Waif): boolean {
  const isContainer = (value: Value): boolean =>
    value instanceof List || value instanceof MooMap || value instanceof Waif;
  if (!isContainer(start)) return false;
  const seen = new Set([start]);
  for (const value of seen) {
    if (value === waif) return true;
    pace(value instanceof List ? value.length + 1 : 1);
    const inside =
      value instanceof List
        ? toArray(value)
        : value instanceof MooMap
          ? mapKeys(value).concat(mapValues(value))
          : (value as Waif).values.values();
    for (const item of inside) if (isContainer(item)) seen.add(item);
  }
  return false;
}
