/** Setting and removing locks. */

import { confirm, DENIED, refuse, single } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { isAttributeName } from '../world/attribute.ts';
import { parseKey } from '../world/lock-keys.ts';
import { LockFlag, lockFlagNames, STANDARD_LOCKS } from '../world/lock-types.ts';
import { addLock, canWriteLock, findLock, passesLock } from '../world/locks.ts';
import { match, matchControlled } from '../world/match.ts';
import { showObject, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { controls, seesAll } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import { lockAttribute } from './attributes.ts';

/** The name of the lock that `given` means on `thing`: a standard one, one that it has, or `user:name`. */
function lockName(who: MushObject, thing: MushObject, given: string): string | undefined {
  const known = given === '' ? 'Basic' : (STANDARD_LOCKS.get(upper(given)) ?? (findLock(thing, given) && upper(given)));
  if (known) return known;
  if (!/^user:/i.test(given)) return refuse(who, 'Unknown lock type.');
  if (given.includes('|')) return refuse(who, "The character '|' may not be used in lock names.");
  const name = upper(given.slice('user:'.length));
  return isAttributeName(name) ? (STANDARD_LOCKS.get(name) ?? name) : refuse(who, 'That is not a valid lock name.');
}

export function unlock(who: MushObject, target: string, type = ''): Reply {
  if (target.includes('/')) return lockAttribute(who, target, 'off');
  const thing = matchControlled(who, target);
  const name = thing && lockName(who, thing, type);
  if (!thing || !name) return undefined;
  const present = thing.locks.get(upper(name));
  if (present && !canWriteLock(who, thing, present)) return refuse(who, DENIED);
  const already = !findLock(thing, name);
  who.world.setLock(thing, name, undefined);
  if (!already) who.world.markModified(thing);
  confirm(who, thing, `${systemName(thing)}(${thing}) - ${name}${already ? ' (already)' : ''} unlocked.`);
}

export function lock(who: MushObject, target: string, keyText: string, type = ''): Reply {
  if (target.includes('/')) return lockAttribute(who, target, 'on');
  if (keyText === '') return unlock(who, target, type);
  const thing = single(
    who,
    match(who, target),
    "I don't see what you want to lock!",
    "I don't know which one you want to lock!",
  );
  if (!thing) return undefined;
  if (!controls(who, thing)) return refuse(who, "You can't lock that!");
  const key = parseKey(who, keyText, upper(type).replace(/^USER:/, '') || 'Basic');
  const name = key ? lockName(who, thing, type) : refuse(who, "I don't understand that key.");
  if (!key || !name) return undefined;
  if (!addLock(who, thing, name, key)) return refuse(who, DENIED);
  who.world.markModified(thing);
  confirm(who, thing, `${systemName(thing)}(${thing}) - ${name} locked.`);
}

/** `@lset object/lock=[!]flags`. */
export function setLockFlags(who: MushObject, path: string, list: string): Reply {
  const [target, name] = splitOnce(path, '/');
  if (name === undefined) return refuse(who, 'No lock name given.');
  const thing = matchControlled(who, target);
  if (!thing) return undefined;
  const off = list.startsWith('!');
  const bits = lockFlagNames.parse(off ? list.slice(1) : list);
  if (bits === 0 || (bits & LockFlag.wizard && !seesAll(who))) return refuse(who, 'Unrecognized lock flag.');
  const present = thing.locks.get(upper(name));
  if (!present || !canWriteLock(who, thing, present)) return refuse(who, present ? DENIED : 'No such lock.');
  who.world.setLock(thing, name, { ...present, flags: off ? present.flags & ~bits : present.flags | bits });
  who.world.markModified(thing);
  confirm(who, thing, `${systemName(thing)}/${present.name} - lock flags ${off ? 'unset' : 'set'}.`);
}

/** Gives a zone without a zone lock a safe one, and warns of one that nearly anyone passes. */
export function checkZoneLock(who: MushObject, zone: MushObject, noisy: boolean): void {
  const { world } = who;
  const label = showObject(who, zone);
  const passes = (place?: MushObject): boolean => place !== undefined && passesLock(place, zone, 'Zone');
  if (!findLock(zone, 'Zone')) {
    addLock(world.god, zone, 'Zone', { kind: 'object', sigil: '=', id: zone.id });
    if (noisy) notify(who, `Unlocked zone ${label} - automatically zone-locking to itself`);
  } else if (noisy && passes(who.location)) {
    const open = passes(world.object(world.config.player_start)) && passes(world.object(world.config.master_room));
    notify(
      who,
      open
        ? `Zone ${label} really should have a more secure zone-lock.`
        : `Warning: Zone ${label} may have loose zone lock. Lock zones to =player, not player`,
    );
  }
}
