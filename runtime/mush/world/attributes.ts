import { Errors } from '../values/errors.ts';
import { Attr, Attribute, branchesOf, isAttributeName } from './attribute.ts';
import { ITEM_BYTES, mayStore } from './holdings.ts';
import { passesLock } from './locks.ts';
import type { MushObject } from './object.ts';
import { canExamine, canLookAt, controls, seesAll } from './permissions.ts';

/** The object that stands behind the parents of every object of this one's type. */
function ancestorOf(object: MushObject): MushObject | undefined {
  const { config } = object.world;
  const { type } = object;
  const id =
    type === 'thing'
      ? config.ancestor_thing
      : type === 'player'
        ? config.ancestor_player
        : type === 'room'
          ? config.ancestor_room
          : config.ancestor_exit;
  return id < 0 || type === 'garbage' || object.is('ORPHAN') ? undefined : object.world.object(id);
}

export const inherits = (object: MushObject): boolean =>
  object.parent !== undefined || ancestorOf(object) !== undefined;

/** The object and its parents, nearest first. */
export function parentChain(object: MushObject, most = object.world.config.max_parents + 1): MushObject[] {
  const chain: MushObject[] = [];
  for (let link: MushObject | undefined = object; link && chain.length < most; link = link.parent) chain.push(link);
  return chain;
}

/** Everything that an object inherits from, itself first and its ancestor's line last. */
export function lineage(object: MushObject): MushObject[] {
  const most = Math.max(1, object.world.config.max_parents);
  const chain = parentChain(object, most);
  const ancestor = ancestorOf(object);
  return ancestor && !chain.includes(ancestor) ? chain.concat(parentChain(ancestor, most)) : chain;
}

const isPrivate = (holder: MushObject, name: string): boolean =>
  holder.attributes.get(name)?.has(Attr.noInherit) ?? false;

/** The parent or ancestor that supplies an attribute which the object itself lacks. */
function supplierOf(object: MushObject, name: string): MushObject | undefined {
  if (!inherits(object)) return undefined;
  const branches = branchesOf(name);
  if (branches.length === 0) {
    let holder = object.parent;
    for (let depth = 1; holder !== undefined && depth < object.world.config.max_parents; depth++) {
      const attribute = holder.attributes.get(name);
      if (attribute !== undefined) return attribute.has(Attr.noInherit) ? undefined : holder;
      holder = holder.parent;
    }
    if (ancestorOf(object) === undefined) return undefined;
  }
  const path = [...branches, name];
  for (const holder of lineage(object).slice(1)) {
    if (path.some((step) => isPrivate(holder, step))) return undefined;
    if (holder.attributes.has(name)) return holder;
  }
  return undefined;
}

/** An attribute with the object that it is set on. */
export interface HeldAttribute {
  readonly holder: MushObject;
  readonly attribute: Attribute;
}

/** Like `findAttribute`, and says which object has it. */
export function locateAttribute(object: MushObject, name: string): HeldAttribute | undefined {
  const holder = object.attributes.has(name) ? object : supplierOf(object, name);
  if (holder) return { holder, attribute: holder.attributes.get(name) as Attribute };
  const meant = object.world.standardAttributes.meantBy(name);
  return meant === undefined ? undefined : locateAttribute(object, meant);
}

/** The attribute that `name` (in capitals) means on `object`, inherited or under a standard alias. Checks no permission. */
export function findAttribute(object: MushObject, name: string): Attribute | undefined {
  const own = object.attributes.get(name);
  if (own !== undefined) return own;
  const supplier = supplierOf(object, name);
  if (supplier !== undefined) return supplier.attributes.get(name);
  const meant = object.world.standardAttributes.meantBy(name);
  return meant === undefined ? undefined : findAttribute(object, meant);
}

/** Like `findAttribute`, without inheritance. */
export function ownAttribute(object: MushObject, name: string): Attribute | undefined {
  return (
    object.attributes.get(name) ?? object.attributes.get(object.world.standardAttributes.resolve(name)?.name ?? '')
  );
}

/** Whether every attribute on the path to `attribute` passes `test`. */
function wholePath(object: MushObject, attribute: Attribute, test: (step: Attribute) => boolean): boolean {
  if (!test(attribute)) return false;
  const branches = branchesOf(attribute.name);
  if (branches.length === 0) return true;
  for (const holder of lineage(object)) {
    if (
      !branches.every((name) => {
        const step = holder.attributes.get(name);
        return !step || test(step);
      })
    )
      return false;
    if (holder.attributes.has(attribute.name)) break;
  }
  return true;
}

export function canReadAttribute(who: MushObject, object: MushObject, attribute: Attribute): boolean {
  if (attribute.flags & Attr.internal) return false;
  return who.privileged || mortalCanRead(who, object, attribute);
}

function mortalCanRead(who: MushObject, object: MushObject, attribute: Attribute): boolean {
  if (seesAll(who)) return true;
  if (who === object && who.powers.size === 0 && !attribute.name.includes('`')) return !attribute.has(Attr.mortalDark);
  const examinable = controls(who, object) || (object.is('VISUAL') && passesLock(who, object, 'Examine'));
  return wholePath(object, attribute, (step) => {
    if (step.has(Attr.internal | Attr.mortalDark)) return false;
    if (examinable || (step.owner.owner === who.owner && !who.is('MISTRUST'))) return true;
    return step.has(Attr.visual) && (!step.has(Attr.nearby) || canLookAt(who, object));
  });
}

/** What `get()` gives `who` for a name in capitals: the value, nothing, or an error. */
export function readAttribute(who: MushObject, object: MushObject, name: string): string {
  const attribute = findAttribute(object, name);
  if (attribute) return canReadAttribute(who, object, attribute) ? attribute.value : Errors.attributePermission;
  return mayKnowIsUnset(who, object, name) ? '' : Errors.attributePermission;
}

function mayKnowIsUnset(who: MushObject, object: MushObject, name: string): boolean {
  const standard = object.world.standardAttributes.resolve(name);
  if (!standard) return canExamine(who, object);
  return canReadAttribute(who, object, new Attribute(standard.name, '', standard.flags, object.world.god));
}

/** Whether anyone at all, anywhere, may read it. */
export function isPublicAttribute(object: MushObject, attribute: Attribute): boolean {
  const { world } = object;
  const examinable =
    object.is('VISUAL') &&
    [world.config.player_start, world.config.master_room].every((id) =>
      passesLock(world.object(id) ?? object, object, 'Examine'),
    );
  return wholePath(
    object,
    attribute,
    (step) =>
      !step.has(Attr.internal | Attr.mortalDark) && (examinable || (step.has(Attr.visual) && !step.has(Attr.nearby))),
  );
}

function flagsAllowWrite(who: MushObject, flags: number, owner: MushObject): boolean {
  if (who.isGod) return true;
  if (flags & (Attr.internal | Attr.safe)) return false;
  return who.wizard || !(flags & Attr.wizard || (flags & Attr.locked && owner !== who.owner));
}

/** Whether the flags of an attribute, and of the branches above it, let `who` change it. Control of the object is a separate matter. */
export function canWriteAttribute(
  who: MushObject,
  object: MushObject,
  attribute: Attribute,
  ignoreSafe = false,
): boolean {
  const mask = ignoreSafe ? ~Attr.safe : ~0;
  const allows = (step?: Attribute): boolean => !step || flagsAllowWrite(who, step.flags & mask, step.owner);
  return allows(attribute) && branchesOf(attribute.name).every((name) => allows(object.attributes.get(name)));
}

/** Why an attribute could not be set or cleared. */
export type Refusal = 'name' | 'safe' | 'permission' | 'full' | 'memory' | 'branch' | 'missing';

const MOST_ATTRIBUTES = 1_000_000;

function refuseNew(who: MushObject, object: MushObject, name: string): Refusal | undefined {
  if (!isAttributeName(name)) return 'name';
  const { world } = object;
  let added = 0;
  for (const step of [...branchesOf(name), name]) {
    const present = object.attributes.get(step);
    const flags = present?.flags ?? world.standardAttributes.flagsFor(step);
    if (!flagsAllowWrite(who, flags, present?.owner ?? who.owner)) return 'permission';
    if (flags & Attr.noDump && step !== name && !who.isGod) return 'permission';
    if (!present) added++;
  }
  const most = object.hasPower('MANY_ATTRIBS') ? MOST_ATTRIBUTES : world.config.max_attrs_per_obj;
  return object.attributes.size + added > most ? 'full' : undefined;
}

/** Whether `who` could set the attribute called `name`, whether or not it exists. */
export function canEditAttribute(who: MushObject, object: MushObject, name: string): boolean {
  const attribute = object.attributes.get(name);
  return attribute ? canWriteAttribute(who, object, attribute) : !refuseNew(who, object, name);
}

function refuseChange(who: MushObject, object: MushObject, attribute: Attribute): Refusal | undefined {
  if (attribute.has(Attr.safe)) return 'safe';
  return canWriteAttribute(who, object, attribute) ? undefined : 'permission';
}

/** Sets an attribute as `who`, silently, if its flags allow. A new one gets `extraFlags` too. */
export function writeAttribute(
  who: MushObject,
  object: MushObject,
  name: string,
  value: string,
  extraFlags = 0,
): Refusal | undefined {
  const { world } = object;
  if (value === '' && !world.config.empty_attrs) return clearAttribute(who, object, name);
  const present = object.attributes.get(name);
  const refusal = present ? refuseChange(who, object, present) : refuseNew(who, object, name);
  if (refusal) return refusal;
  if (!mayStore(who, present ? value.length - present.value.length : value.length + ITEM_BYTES + name.length))
    return 'memory';
  const flags = present ? undefined : world.standardAttributes.flagsFor(name) | extraFlags;
  if (!world.putAttribute(object, name, value, who.owner, flags).has(Attr.noDump)) world.markModified(object);
  return undefined;
}

/** Removes an attribute as `who`, silently. With `wholeTree`, as many of its descendants as can go are removed first. */
export function clearAttribute(
  who: MushObject,
  object: MushObject,
  name: string,
  wholeTree = false,
): Refusal | undefined {
  const attribute = object.attributes.get(name);
  if (!attribute) return 'missing';
  const refusal = refuseChange(who, object, attribute);
  if (refusal) return refusal;
  if (wholeTree && attribute.has(Attr.branch)) {
    const descendants = object.attributes.sorted().filter((other) => other.name.startsWith(`${name}\``));
    for (const descendant of descendants.reverse()) clearAttribute(who, object, descendant.name);
  }
  if (attribute.has(Attr.branch)) return 'branch';
  object.world.removeAttribute(object, name);
  if (!attribute.has(Attr.noDump)) object.world.markModified(object);
  return undefined;
}
