/** Reading and writing properties, with their permission rules. */

import { isFreeName } from '../../../../compiler/moo/older/language.ts';
import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { attempt } from '../../tasks/places.ts';
import {
  Anon,
  E_INVIND,
  E_PERM,
  E_PROPNF,
  foldCase,
  listOf,
  Obj,
  raise,
  raiseInDetail,
  toLiteral,
  typeMismatch,
  type Value,
  Waif,
} from '../../values/index.ts';
import { claimChange } from '../../world/holdings.ts';
import { type Access, type Layout, type PropertyDefinition, PropertyFlag } from '../../world/layout.ts';
import { inheritedValue, isWizard, type ObjectRecord } from '../../world/record.ts';
import { isBuiltinProperty, readBuiltinProperty, writeBuiltinProperty } from './builtin-properties.ts';
import { missing } from './handlers.ts';
import { readWaifProperty, writeWaifProperty } from './waif-properties.ts';

const { READ, WRITE } = PropertyFlag;
const LONGEST_USUAL_NAME = 64;

/** The inline cache of one use of a property with a literal name. It holds no permission: those are checked each time. */
export class PropertySite {
  layout: Layout | null = null;
  /** In `layout`; -1 when it lacks the property. */
  slot = -1;
  definition: PropertyDefinition | null = null;
  readonly key: string;

  constructor(
    readonly name: string,
    /** Whether the nearest handler takes `E_PROPNF` without reading its message. */
    readonly isCaught = false,
  ) {
    this.key = foldCase(name);
  }
}

/** Descendants of one definer keep a property in one slot, so a site that sees many kinds of object seldom searches. */
function locate(site: PropertySite, layout: Layout): number {
  const { definitions } = layout;
  if (site.slot >= 0 && site.slot < definitions.length && definitions[site.slot] === site.definition) return site.slot;
  site.layout = layout;
  site.slot = layout.slotOf(site.key);
  site.definition = site.slot < 0 ? null : definitions[site.slot];
  return site.slot;
}

function allows(frame: Frame, access: Access, flag: number): boolean {
  return (access.flags & flag) !== 0 || access.owner === frame.programmer || isWizard(frame.programmer);
}

export function get(frame: Frame, place: number, target: Value, site: PropertySite): Outcome {
  if (target instanceof Obj) {
    const record = target.record;
    if (record !== null) {
      const slot = record.layout === site.layout ? site.slot : locate(site, record.layout);
      if (slot >= 0 && allows(frame, record.access[slot], READ))
        return record.values[slot] ?? inheritedValue(record, slot);
    }
  }
  return getByKey(frame, place, target, site.key, site.name, site.isCaught);
}

function getByKey(frame: Frame, place: number, target: Value, key: string, name: string, isCaught: boolean): Outcome {
  const isQuiet = isCaught || !frame.method.debug;
  // Probing by reading is an idiom, and must not cost a throw.
  if (isQuiet && target instanceof Obj && target.record === null) return missing(frame, place, E_INVIND);
  const value = attempt(frame, place, findByKey, frame, target, key);
  if (value !== undefined) return value;
  return isQuiet ? missing(frame, place, E_PROPNF) : notFound(target, name);
}

/** Most computed names are in lower case already, and name an ordinary property. */
function readAsSpelt(frame: Frame, target: Value, name: string): Value | undefined {
  const record = target instanceof Obj && name.length <= LONGEST_USUAL_NAME ? target.record : null;
  const slot = record === null ? -1 : record.layout.slotOf(name);
  if (record === null || slot < 0 || record.layout.definitions[slot].hasBuiltinName) return undefined;
  return allows(frame, record.access[slot], READ) ? (record.values[slot] ?? inheritedValue(record, slot)) : undefined;
}

export function getNamed(frame: Frame, place: number, target: Value, name: Value): Outcome {
  if (typeof name !== 'string') return attempt(frame, place, keyOf, name);
  return readAsSpelt(frame, target, name) ?? getByKey(frame, place, target, foldCase(name), name, false);
}

export function getNamedSoftly(frame: Frame, place: number, target: Value, name: Value): Outcome {
  if (typeof name !== 'string') return attempt(frame, place, keyOf, name);
  return readAsSpelt(frame, target, name) ?? getByKey(frame, place, target, foldCase(name), name, true);
}

function findByKey(frame: Frame, target: Value, key: string): Value | undefined {
  if (target instanceof Waif) return readWaifProperty(frame, target, key);
  const record = recordFor(target);
  return isBuiltinProperty(key) && !isFreeName(key, frame.world.older)
    ? readBuiltinProperty(frame, record, key)
    : readSlot(frame, record, record.layout.slotOf(key));
}

function readSlot(frame: Frame, record: ObjectRecord, slot: number): Value | undefined {
  if (slot < 0) return undefined;
  return allows(frame, record.access[slot], READ)
    ? (record.values[slot] ?? inheritedValue(record, slot))
    : raise(E_PERM);
}

export function put(frame: Frame, place: number, target: Value, site: PropertySite, value: Value): Value {
  if (target instanceof Obj) {
    const record = target.record;
    if (record !== null) {
      const slot = record.layout === site.layout ? site.slot : locate(site, record.layout);
      if (slot >= 0) {
        frame.place = place;
        return frame.method.debug
          ? writeSlot(frame, record, slot, value)
          : attempt(frame, place, writeSlot, frame, record, slot, value);
      }
    }
  }
  return attempt(frame, place, putOrRaise, frame, target, site.name, value, site.key);
}

export function putNamed(frame: Frame, place: number, target: Value, name: Value, value: Value): Value {
  return attempt(frame, place, putOrRaise, frame, target, name, value);
}

function putOrRaise(frame: Frame, target: Value, name: Value, value: Value, key: string = keyOf(name)): Value {
  return putByKey(frame, target, key, value) ?? notFound(target, name as string);
}

function putByKey(frame: Frame, target: Value, key: string, value: Value): Value | undefined {
  if (target instanceof Waif) return writeWaifProperty(frame, target, key, value);
  const record = recordFor(target);
  if (isBuiltinProperty(key) && !isFreeName(key, frame.world.older))
    return writeBuiltinProperty(frame, record, key, value);
  const slot = record.layout.slotOf(key);
  return slot < 0 ? undefined : writeSlot(frame, record, slot, value);
}

function writeSlot(frame: Frame, record: ObjectRecord, slot: number, value: Value): Value {
  if (!allows(frame, record.access[slot], WRITE)) raise(E_PERM);
  if (typeof value !== 'number' && !(value instanceof Obj)) claimChange(frame, record.values[slot], value);
  record.values[slot] = value;
  if (!record.dirty) frame.world.touch(record);
  return value;
}

function keyOf(name: Value): string {
  return typeof name === 'string' ? foldCase(name) : typeMismatch(name, TypeCode.STR);
}

function recordFor(target: Value): ObjectRecord {
  if (target instanceof Obj || target instanceof Anon) return target.record ?? raise(E_INVIND);
  // ToastStunt names the right type only when it was given a string.
  return typeMismatch(target, typeof target === 'string' ? TypeCode.OBJ : TypeCode.STR);
}

function notFound(target: Value, name: string): never {
  return raiseInDetail(E_PROPNF, `${E_PROPNF.message}: ${toLiteral(target)}.${name}`, listOf([target, name]));
}
