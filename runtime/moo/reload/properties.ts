/** Applies `property` and `override` lines. A value that has changed inside the world is never replaced. */
import { isDeepStrictEqual } from 'node:util';
import { type Datum, membersOf } from '../../../compiler/moo/objdef/index.ts';
import { overriddenSlot } from '../formats/tree/add-objects.ts';
import { ValueMaker } from '../formats/tree/data.ts';
import { refuse } from '../formats/tree/files.ts';
import { equalsExactly, foldCase, toLiteral, type Value } from '../values/index.ts';
import { heirsOf } from '../world/inheritance.ts';
import { type Access, accessOf } from '../world/layout.ts';
import { addProperty, deleteProperty, renameProperty } from '../world/properties.ts';
import type { ObjectRecord } from '../world/record.ts';
import type { Change } from './change.ts';
import { type Holding, Holdings, isSameAccess, keyOf } from './holdings.ts';
import type { Edit, Slot } from './outline.ts';

const LONGEST_SHOWN_VALUE = 200;

/** Their ids only link the places in the files, and tell nothing of which one is meant in the world. */
function hasUnnumbered(datum: Datum): boolean {
  const pending = [datum];
  for (const next of pending) {
    if (typeof next === 'object' && 'kind' in next && (next.kind === 'waif' || next.kind === 'anonymous')) return true;
    for (const member of membersOf(next) ?? []) pending.push(member);
  }
  return false;
}

const same = (a: Value | undefined, b: Value | undefined): boolean =>
  a === undefined || b === undefined ? a === b : typeof a === typeof b && equalsExactly(a, b);
const defines = (record: ObjectRecord, key: string): boolean => record.definitions.some((own) => own.key === key);
const accessText = (access: Access | undefined): string =>
  access === undefined ? 'inherited' : `{${toLiteral(access.owner)}, ${access.flags}}`;
const memberOf = ({ now }: Edit, { name }: Slot): string => `#${now.id}.${name}`;

const isSameShape = (a: Slot | undefined, b: Slot | undefined): boolean =>
  isDeepStrictEqual([a?.isOwn ?? false, a?.permissions ?? null], [b?.isOwn ?? false, b?.permissions ?? null]);
const isSameValue = (a: Slot | undefined, b: Slot | undefined): boolean =>
  isDeepStrictEqual(a?.value ?? null, b?.value ?? null);

function shown(value: Value | undefined): string {
  const text = value === undefined ? 'clear' : toLiteral(value);
  return text.length > LONGEST_SHOWN_VALUE ? `${text.slice(0, LONGEST_SHOWN_VALUE)}...` : text;
}

/** Each property that either version of the object mentions, with its line in both. */
function linesOf({ was, now }: Edit): [before: Slot | undefined, after: Slot | undefined][] {
  return Array.from(new Set([...was.slots.keys(), ...now.slots.keys()]), (key) => [
    was.slots.get(key),
    now.slots.get(key),
  ]);
}

const hasNewParent = ({ was, now }: Edit): boolean => !isDeepStrictEqual(was.parent, now.parent);

/** Call `remove`, change the parents, call `add` and `update`, change the owners, and call `finish`. */
export class PropertyChanges {
  /** Only those that can affect a property. */
  private readonly edits: ReadonlyMap<ObjectRecord, Edit>;
  private readonly holdings: Holdings;

  constructor(
    private readonly change: Change,
    edits: readonly Edit[],
  ) {
    const reshaped = edits.filter(
      (edit) =>
        hasNewParent(edit) ||
        edit.was.owner !== edit.now.owner ||
        linesOf(edit).some(([before, after]) => !isSameShape(before, after) || this.isMissing(edit, before, after)),
    );
    const others = edits.filter((edit) => linesOf(edit).some(([a, b]) => !isSameValue(a, b) || a?.name !== b?.name));
    this.edits = new Map([...reshaped, ...others].map((edit) => [edit.record, edit]));
    this.holdings = new Holdings(
      reshaped.map(({ record }) => record),
      others.map(({ record }) => record),
    );
    for (const edit of this.edits.values()) this.pinStatedAccess(edit);
  }

  /** A property stays if removing it would lose a value that no file had, unless it only moves. */
  remove(): void {
    const { world, undo, merge } = this.change;
    const arriving = new Set(this.arrivals().map(({ slot }) => foldCase(slot.name)));
    for (const edit of this.edits.values()) {
      const { was, now, record } = edit;
      for (const [key, slot] of was.slots) {
        if (!slot.isOwn || now.slots.get(key)?.isOwn || !defines(record, key)) continue;
        const heirs = heirsOf([record]);
        const live = arriving.has(key) ? undefined : this.liveValue(record, heirs, key);
        if (live !== undefined) merge.note('live', now.file, memberOf(edit, slot), shown(live));
        else {
          undo.keep(heirs);
          deleteProperty(world, record, key);
        }
      }
    }
  }

  add(): void {
    const { world, undo } = this.change;
    for (const { edit, slot } of this.arrivals()) {
      undo.keep(heirsOf([edit.record]));
      if (addProperty(world, edit.record, slot.name, 0, edit.record.owner, 0)) continue;
      const message = `#${edit.now.id}, an ancestor or a descendant already has a property "${slot.name}"`;
      refuse(slot.file, slot.at, 'property-clash', message);
    }
  }

  update(): void {
    for (const edit of this.edits.values()) {
      const { now, record } = edit;
      for (const [before, after] of linesOf(edit)) {
        const line = (after ?? before) as Slot;
        const position = overriddenSlot(record, line);
        const isEdited = !isSameShape(before, after) || !isSameValue(before, after);
        if (position < 0 && after?.isOwn === false && (isEdited || hasNewParent(edit))) {
          refuse(after.file, after.at, 'unknown-property', `#${now.id} inherits no property "${after.name}"`);
        }
        const isOwn = record.layout.definitions[position]?.definer === record;
        // The second is a property that `remove` has kept, or that the world has moved.
        if (position < 0 || isOwn !== (after?.isOwn ?? false)) continue;
        const holding = this.holdings.of(record, keyOf(record, position));
        this.updateValue(edit, holding, before, after);
        this.updateAccess(edit, holding, before, after);
      }
    }
  }

  /** It cannot fail. */
  finish(): void {
    const { world, merge } = this.change;
    const edits = [...this.edits.values()];
    for (const [record, key, value] of this.holdings.restore(world)) {
      const { file } = (this.edits.get(record) ?? edits[0]).now;
      if (!this.wasInFile(record, key, value))
        merge.note('replaced', file, `${toLiteral(record.self)}.${key}`, shown(value));
    }
    for (const { was, now, record } of edits) {
      for (const [key, { name, isOwn }] of now.slots) {
        if (isOwn && was.slots.get(key)?.name !== name) renameProperty(world, record, key, name);
      }
    }
  }

  /** Whether the line is a new or edited `property` that the world lacks. */
  private isMissing({ record }: Edit, before: Slot | undefined, after: Slot | undefined): boolean {
    if (!after?.isOwn || defines(record, foldCase(after.name))) return false;
    return !isSameShape(before, after) || !isSameValue(before, after);
  }

  private arrivals(): { edit: Edit; slot: Slot }[] {
    return [...this.edits.values()].flatMap((edit) =>
      linesOf(edit).flatMap(([before, slot]) => (slot && this.isMissing(edit, before, slot) ? { edit, slot } : [])),
    );
  }

  private liveValue(definer: ObjectRecord, heirs: Iterable<ObjectRecord>, key: string): Value | undefined {
    for (const heir of heirs) {
      const value = heir.values[heir.layout.slotOf(key)];
      if (value !== undefined && !this.wasInFile(heir, key, value)) return value;
    }
    const definition = definer.layout.definitions[definer.layout.slotOf(key)];
    const waifs = key.startsWith(':') ? this.change.world.waifs : [];
    return waifs.find(({ values }) => values.has(definition))?.values.get(definition);
  }

  private wasInFile(record: ObjectRecord, key: string, value: Value): boolean {
    return this.says(this.edits.get(record)?.was.slots.get(key), value);
  }

  private says(slot: Slot | undefined, value: Value | undefined): boolean {
    return !hasUnnumbered(slot?.value ?? 0) && same(this.valueIn(slot), value);
  }

  private valueIn(slot: Slot | undefined): Value | undefined {
    if (slot === undefined || slot.value === null) return undefined;
    const maker = new ValueMaker(this.change.world);
    return maker.value(slot.value, (code, message) => refuse(slot.file, slot.at, code, message));
  }

  private updateValue(edit: Edit, holding: Holding, before: Slot | undefined, after: Slot | undefined): void {
    const { merge } = this.change;
    const isNew = after?.isOwn === true && holding.value === undefined;
    if (!isNew && (isSameValue(before, after) || this.says(after, holding.value))) return;
    const member = memberOf(edit, (after ?? before) as Slot);
    if (hasUnnumbered(after?.value ?? 0)) {
      merge.note('restart', edit.now.file, member);
      if (isNew) holding.value = 0;
    } else if (isNew || this.says(before, holding.value)) holding.value = this.valueIn(after);
    else merge.note('live', edit.now.file, member, shown(holding.value));
  }

  private updateAccess(edit: Edit, holding: Holding, before: Slot | undefined, after: Slot | undefined): void {
    const [old, wanted] = [before, after].map((slot) => this.accessIn(slot));
    const member = `${memberOf(edit, (after ?? before) as Slot)}'s permissions`;
    const isNew = after?.isOwn === true && holding.access === undefined;
    const versions = [old, wanted, holding.access].map(accessText);
    if (isNew || this.change.merge.takes(edit.now.file, member, versions)) holding.access = wanted;
  }

  private accessIn(slot: Slot | undefined): Access | undefined {
    return slot?.permissions
      ? accessOf(this.change.world.obj(slot.permissions.owner), slot.permissions.flags)
      : undefined;
  }

  /** A file may spell out permissions that inheriting would give anyway. Those do not follow the parent's. */
  private pinStatedAccess({ was, record }: Edit): void {
    for (const slot of was.slots.values()) {
      const [position, stated] = [overriddenSlot(record, slot), this.accessIn(slot)];
      if (position < 0 || !isSameAccess(stated, record.access[position])) continue;
      this.holdings.of(record, keyOf(record, position)).access = stated;
    }
  }
}
