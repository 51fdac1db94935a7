import { canReadAttribute, findAttribute, inherits, lineage } from './attributes.ts';
import { seesFlag } from './flags.ts';
import { ITEM_BYTES, mayStore } from './holdings.ts';
import { type Key, type Lock, LockFlag, OWNER_LOCKS, type Predicate, STANDARD_LOCKS } from './lock-types.ts';
import { hasAlias } from './match.ts';
import { notify } from './notify.ts';
import type { MushObject } from './object.ts';
import { fitsPattern } from './patterns.ts';
import { canEvaluate, controls, seesAll } from './permissions.ts';
import { sameText, upper, words } from './text.ts';

/** The lock called `name` that applies to `thing`: its own, or one that it inherits. */
export function findLock(thing: MushObject, name: string): Lock | undefined {
  const hasHeritage = inherits(thing);
  if (thing.locks.size === 0 && !hasHeritage) return undefined;
  const key = upper(name);
  const own = thing.locks.get(key);
  if (own || !hasHeritage) return own;
  const inherited = lineage(thing)
    .find((holder) => holder.locks.has(key))
    ?.locks.get(key);
  return inherited && !(inherited.flags & LockFlag.noInherit) ? inherited : undefined;
}

/** An object's own locks, in the order in which they are shown and saved. */
export const sortedLocks = (thing: MushObject): Lock[] =>
  [...thing.locks.values()].sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));

/** Whether `who` passes `thing`'s lock. `args` are %0 and so on for evaluation keys. */
export function passesLock(who: MushObject, thing: MushObject, name: string, args?: readonly string[]): boolean {
  const lock = findLock(thing, name);
  return !lock || passesKey(who, lock.key, thing, args);
}

/** An exit that leads nowhere lets no one by. */
export const passesBasicLock = (who: MushObject, thing: MushObject): boolean =>
  (thing.type !== 'exit' || thing.link !== undefined) && passesLock(who, thing, 'Basic');

export function canReadLock(who: MushObject, thing: MushObject, name: string): boolean {
  if (seesAll(who) || controls(who, thing)) return true;
  const visual = thing.is('VISUAL') || ((findLock(thing, name)?.flags ?? 0) & LockFlag.visual) !== 0;
  return visual && passesLock(who, thing, 'Examine');
}

export function canWriteLock(who: MushObject, thing: MushObject, lock: Lock): boolean {
  if (who.isGod || thing.isGod) return who.isGod;
  if (who.wizard) return true;
  if (lock.flags & LockFlag.wizard || (OWNER_LOCKS.has(lock.name) && who !== thing.owner)) return false;
  return !(lock.flags & LockFlag.locked) || who === lock.creator || who.owner === lock.creator;
}

/** Sets a lock as `who`, if its flags allow. */
export function addLock(who: MushObject, thing: MushObject, name: string, key: Key): boolean {
  const present = thing.locks.get(upper(name));
  const flags = present?.flags ?? (STANDARD_LOCKS.has(upper(name)) ? LockFlag.noInherit : 0);
  const lock = { name: present?.name ?? name, key, creator: who, flags };
  if (!canWriteLock(who, thing, present ?? lock)) return false;
  // A key can take a hundred times the memory of its text, so the heap is looked at often.
  if (!mayStore(who, ITEM_BYTES * 64)) return false;
  thing.world.setLock(thing, name, lock);
  return true;
}

let depth = 0;
let complained = false;
/** Indirect keys can multiply at every level, so depth alone does not bound the work. */
const MOST_KEYS = 10_000;
let keysTried = 0;

/** Whether `who` satisfies `key`, which belongs to `thing`. */
export function passesKey(who: MushObject, key: Key, thing: MushObject, args?: readonly string[]): boolean {
  if (depth === 0) {
    complained = false;
    keysTried = 0;
  }
  if (depth > Math.min(who.world.config.max_depth, 100) || ++keysTried > MOST_KEYS) {
    if (!complained) {
      complained = true;
      notify(who, 'Too much recursion in lock!');
    }
    return false;
  }
  depth++;
  try {
    return satisfies(who, key, thing, args);
  } finally {
    depth--;
  }
}

function satisfies(who: MushObject, key: Key, thing: MushObject, args?: readonly string[]): boolean {
  const { world } = who;
  switch (key.kind) {
    case 'and':
      return key.parts.every((part) => satisfies(who, part, thing, args));
    case 'or':
      return key.parts.some((part) => satisfies(who, part, thing, args));
    case 'not':
      return !satisfies(who, key.key, thing, args);
    case 'constant':
      return key.passes;
    case 'object': {
      const named = world.object(key.id);
      if (!named || key.sigil === '$') return named?.owner === who.owner;
      return (key.sigil !== '+' && named === who) || (key.sigil !== '=' && named.isMobile && named.location === who);
    }
    case 'indirect': {
      const other = world.object(key.id);
      return other !== undefined && canReadLock(thing, other, key.lock) && passesLock(who, other, key.lock, args);
    }
    case 'attribute': {
      const attribute = findAttribute(who, key.name);
      return (
        attribute !== undefined && canReadAttribute(thing, who, attribute) && fitsPattern(key.text, attribute.value)
      );
    }
    case 'evaluation': {
      const attribute = findAttribute(thing, key.name);
      if (!attribute || !canReadAttribute(thing, thing, attribute) || !canEvaluate(thing, thing, attribute))
        return false;
      return sameText(world.engine.consult(thing, attribute, who, args), key.text);
    }
    case 'predicate':
      return holds(key.name, key.text, who, thing);
  }
}

function holds(predicate: Predicate, text: string, who: MushObject, thing: MushObject): boolean {
  const { world } = who;
  switch (predicate) {
    case 'FLAG':
      return seesFlag(thing, who, text);
    case 'POWER':
      return seesFlag(thing, who, text, 'powers');
    case 'TYPE':
      return text[0] === upper(who.type[0]);
    case 'NAME':
      return fitsPattern(text, who.name) || hasAlias(who, text);
    case 'CHANNEL':
      return world.isOnChannel(who, text, thing);
    case 'DBREFLIST':
      return words(findAttribute(thing, text)?.value ?? '').some((word) => world.parseObjid(word) === who);
    case 'IP':
    case 'HOSTNAME': {
      const record = findAttribute(who.owner, predicate === 'IP' ? 'LASTIP' : 'LASTSITE');
      const session = world.leastIdleSession(who.owner);
      if (!record || !session || !canReadAttribute(thing, who, record)) return false;
      return fitsPattern(text, predicate === 'IP' ? session.address : session.host);
    }
  }
}
