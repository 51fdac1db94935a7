/** Applies what the head of an object says: that it exists, its parents and place, its name, owner and flags. */
import type { Integer } from '../../../compiler/moo/ast.ts';
import { printObjdef } from '../../../compiler/moo/objdef/index.ts';
import { HIGHEST_OBJECT } from '../formats/tree/add-objects.ts';
import { NOTHING, type Obj, toLiteral } from '../values/index.ts';
import { isWithin, setLocation } from '../world/containment.ts';
import { heirsOf } from '../world/inheritance.ts';
import { createObject, setParents, setPlayerFlag } from '../world/objects.ts';
import { ObjectFlag, type ObjectRecord } from '../world/record.ts';
import type { Change } from './change.ts';
import { describesExactly } from './identities.ts';
import { type Edit, type Outline, refuseObject } from './outline.ts';

const textOf = ({ definition }: Outline): string => printObjdef({ objects: [definition] });
const withoutMembers = (outline: Outline): Outline => ({ ...outline, slots: new Map(), verbs: [] });

/** Finds or makes the object. `was` is undefined for one that no file has described. Null when it stays recycled. */
export function editOf(
  { world, undo, merge, identities }: Change,
  was: Outline | undefined,
  now: Outline,
): Edit | null {
  if (now.id < 0 || now.id > HIGHEST_OBJECT) refuseObject(now, 'bad-number', `is not in #0 to #${HIGHEST_OBJECT}`);
  const existing = now.id > world.maxObject ? null : world.obj(now.id).record;
  if (existing !== null && was !== undefined && identities.strangerAt(now.id, was) !== null) {
    if (textOf(was) === textOf(now)) return null;
    if (describesExactly(now, existing)) return { was: withoutMembers(now), now, record: existing };
    const advice = `use #${world.maxObject + 1} to make it again, or remove it from the file`;
    refuseObject(now, 'number-reused', `has been recycled, and is now ${toLiteral(existing.name)}; ${advice}`);
  }
  if (existing !== null) {
    if (was === undefined && now.name !== '' && now.name !== existing.name) {
      const advice = `use #${world.maxObject + 1}, or give that name if it is the object meant`;
      refuseObject(now, 'number-taken', `is already ${toLiteral(existing.name)} in the world; ${advice}`);
    }
    return { was: was ?? withoutMembers(now), now, record: existing };
  }
  if (was !== undefined && textOf(was) === textOf(now)) return null;
  if (was !== undefined && !merge.overrules(now.file, `#${now.id}`, undefined)) return null;
  const owner = world.obj(now.owner);
  const record = createObject(world, { parents: [], parentsAreList: false, owner, self: world.obj(now.id) });
  record.owner = owner;
  undo.noteCreated(record);
  return { was: { ...withoutMembers(now), name: '', parent: -1, location: -1, flags: 0 }, now, record };
}

const parentIds = ({ parent }: Outline): Integer[] => [...new Set([parent].flat())].filter((id) => id !== -1);
const idsText = (ids: Integer[]): string => `{${ids.map((id) => `#${id}`).join(', ')}}`;

function linked(
  { world, identities }: Change,
  edits: readonly Edit[],
  now: Outline,
  link: string,
  id: Integer,
): ObjectRecord {
  const stranger = identities.strangerAt(id);
  if (stranger !== null && !edits.some(({ record }) => record === stranger))
    refuseObject(
      now,
      'number-reused',
      `has the ${link} #${id}, which has been recycled, and is now ${toLiteral(stranger.name)}`,
    );
  return world.obj(id).record ?? refuseObject(now, 'unknown-object', `has the ${link} #${id}, which is not defined`);
}

type Refusal = readonly [code: string, message: string];

/** One step can stand in another's way, as when a parent and its child change places, so those refused are tried again. */
function inAnyOrder(edits: Edit[], attempt: (edit: Edit) => Refusal | null): void {
  for (let pending = edits; pending.length > 0; ) {
    const refused = pending.flatMap((edit) => {
      const refusal = attempt(edit);
      return refusal === null ? [] : { edit, refusal };
    });
    if (refused.length === pending.length) refuseObject(refused[0].edit.now, ...refused[0].refusal);
    pending = refused.map(({ edit }) => edit);
  }
}

const PARENT_REFUSALS = {
  cycle: ['parent-cycle', 'has a cycle among its ancestors'],
  clash: ['property-clash', 'or a descendant has a property of the same name as one of its new ancestors'],
} as const;

export function applyParents(change: Change, edits: readonly Edit[]): void {
  const { world, undo, merge } = change;
  const wanted = edits.filter(({ was, now, record }) => {
    const live = record.parents.map(({ self }) => (self as Obj).id);
    return merge.takes(now.file, `#${now.id}'s parent`, [parentIds(was), parentIds(now), live].map(idsText));
  });
  inAnyOrder(wanted, ({ now, record }) => {
    const parents = parentIds(now).map((id) => linked(change, edits, now, 'parent', id));
    undo.keep([...heirsOf([record]), ...record.parents, ...parents]);
    const fault = setParents(world, record, { parents, parentsAreList: Array.isArray(now.parent) });
    return fault && PARENT_REFUSALS[fault];
  });
}

/** An object that has been moved inside the world stays where it is. No verb hears of a move. */
export function applyLocations(change: Change, edits: readonly Edit[]): void {
  const { world, undo, merge } = change;
  const wanted = edits.filter(({ was, now, record }) => {
    const { id } = record.location;
    if (was.location === now.location || id === now.location) return false;
    if (id !== was.location) merge.note('live', now.file, `#${now.id}.location`, `#${id}`);
    return id === was.location;
  });
  inAnyOrder(wanted, ({ now, record }) => {
    const place = now.location === -1 ? NOTHING : (linked(change, edits, now, 'location', now.location).self as Obj);
    if (isWithin(place, record.self as Obj)) return ['location-cycle', 'is inside itself'];
    undo.keep([record, record.location.record, place.record]);
    setLocation(world, record, place);
    return null;
  });
}

/** It cannot fail. */
export function applyAttributes({ world, merge }: Change, { was, now, record }: Edit): void {
  if (merge.takes(now.file, `#${now.id}.name`, [was.name, now.name, record.name].map(toLiteral))) {
    record.name = now.name;
    world.touch(record);
  }
  const owners = [was.owner, now.owner, record.owner.id].map((id) => `#${id}`);
  if (merge.takes(now.file, `#${now.id}.owner`, owners)) {
    record.owner = world.obj(now.owner);
    world.touch(record);
  }
  const edited = was.flags ^ now.flags;
  if (edited === 0) return;
  const flags = (record.flags & ~edited) | (now.flags & edited);
  setPlayerFlag(world, record, (flags & ObjectFlag.PLAYER) !== 0);
  record.flags = flags;
  world.touch(record);
}
