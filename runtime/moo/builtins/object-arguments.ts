/** The checks that the builtins on objects, properties, verbs, connections and tasks share. */
import type { Frame } from '../tasks/frame.ts';
import {
  Anon,
  E_INVARG,
  E_PERM,
  E_TYPE,
  type Err,
  List,
  NOTHING,
  Obj,
  pace,
  pacedCopy,
  raise,
  type Value,
  Waif,
} from '../values/index.ts';
import type { Parentage } from '../world/objects.ts';
import { allows, isWizard, type ObjectRecord } from '../world/record.ts';

/** Null for an invalid object or a waif; `E_TYPE` for anything else. */
export function recordOrNull(value: Value): ObjectRecord | null {
  if (value instanceof Obj || value instanceof Anon) return value.record;
  return value instanceof Waif ? null : raise(E_TYPE);
}

export function validRecord(value: Value, error: Err = E_INVARG): ObjectRecord {
  return recordOrNull(value) ?? raise(error);
}

/** For `foresee`, in a builtin that begins with `validRecord`. */
export function foreseeInvalid(_frame: Frame, object: Value): Err | null {
  return object instanceof Obj && object.record === null ? E_INVARG : null;
}

/** Raises `E_PERM` unless the programmer is `who` or a wizard. */
export function checkActsFor(frame: Frame, who: Obj): void {
  if (who !== frame.programmer && !isWizard(frame.programmer)) raise(E_PERM);
}

/** Anonymous objects can have verbs and properties of their own on Stunt, but not on ToastStunt. */
export function definerRecord(frame: Frame, value: Value): ObjectRecord {
  if (!(value instanceof Obj || (value instanceof Anon && frame.world.settings.legacy))) raise(E_TYPE);
  return value.record ?? raise(E_INVARG);
}

/** With no flags, only the owner and wizards pass. */
export function checkAllowed(frame: Frame, record: ObjectRecord, flags = 0): void {
  if (!allows(record, frame.programmer, flags)) raise(E_PERM);
}

/** For a verb or a property. */
export function checkAccess(
  frame: Frame,
  guarded: { readonly owner: Obj; readonly flags: number },
  flag: number,
): void {
  if ((guarded.flags & flag) === 0) checkActsAs(frame, guarded.owner);
}

export function checkActsAs(frame: Frame, who: Obj): void {
  if (frame.programmer !== who && !isWizard(frame.programmer)) raise(E_PERM);
}

export function checkWizard(frame: Frame): void {
  if (!isWizard(frame.programmer)) raise(E_PERM);
}

/** An object, or a list of objects, as an array; `E_TYPE` for anything else. */
export function objectsOf(value: Value): Obj[] {
  if (value instanceof Obj) return [value];
  const items = value instanceof List ? pacedCopy(value) : raise(E_TYPE);
  return items.every((item) => item instanceof Obj) ? items : raise(E_TYPE);
}

/** Permissions as letters, where the first of `letters` is the lowest bit. */
export class FlagLetters {
  private readonly spellings: string[];

  constructor(private readonly letters: string) {
    const spell = (flags: number): string => [...letters].filter((_letter, bit) => flags & (1 << bit)).join('');
    this.spellings = Array.from({ length: 1 << letters.length }, (_unused, flags) => spell(flags));
  }

  spell(flags: number): string {
    return this.spellings[flags & (this.spellings.length - 1)];
  }

  /** `E_INVARG` for any other letter. */
  parse(text: string): number {
    let flags = 0;
    pace(text.length);
    for (const letter of text.toLowerCase()) {
      const bit = this.letters.indexOf(letter);
      flags |= bit < 0 ? raise(E_INVARG) : 1 << bit;
    }
    return flags;
  }
}

/** `#-1`, a valid object or a list of valid objects. */
export function parentageOf(value: Value): Parentage {
  const parents = value === NOTHING ? [] : objectsOf(value).map((parent) => parent.record ?? raise(E_INVARG));
  return { parents, parentsAreList: value instanceof List };
}
