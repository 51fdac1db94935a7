/** Setting flags and powers, and what @set does. */

import { confirm, DENIED, refuse } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { didYouMean } from '../values/spelling.ts';
import type { Flag, FlagTable } from '../world/flag-table.ts';
import { Perm } from '../world/flag-table.ts';
import { canSeeFlag, type FlagKind, flagPermits } from '../world/flags.ts';
import { findLock } from '../world/locks.ts';
import { logWizard } from '../world/logs.ts';
import { matchControlled, matchOrTell } from '../world/match.ts';
import { spokenName, systemName } from '../world/names.ts';
import { notify, notifyPlace } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { areQuiet, hearsSpeech, isAlive, isGuest, sameOwner, wields } from '../world/permissions.ts';
import { splitOnce, words } from '../world/text.ts';
import { setAttribute, setAttributeFlags } from './attributes.ts';
import { checkZoneLock } from './locks.ts';

/** The rules of particular flags, beyond the permissions in their table. */
function maySetFlag(who: MushObject, thing: MushObject, key: string, on: boolean): boolean | undefined {
  const ownObject = sameOwner(who, thing) && thing.type !== 'player';
  switch (key) {
    case 'CHOWN_OK':
    case 'DESTROY_OK':
      return who.wizard || sameOwner(who, thing);
    case 'SHARED':
      return (
        !on ||
        findLock(thing, 'Zone') !== undefined ||
        refuse(who, 'You must @lock/zone before you can set a player SHARED.')
      );
    case 'GAGGED':
      return !(on && thing.wizard);
    case 'DARK':
      return !on || !isAlive(thing) || wields(thing, 'CAN_DARK');
    case 'WIZARD':
      return who.isGod || (who.wizard && (on ? ownObject : thing.type !== 'player'));
    case 'ROYALTY':
      return who.isGod || (!isGuest(thing) && (who.wizard || (who.privileged && ownObject)));
    default:
      return true;
  }
}

function announceAudible(thing: MushObject, on: boolean): void {
  const how = { speaker: thing };
  const state = on ? 'now' : 'no longer';
  if (thing.type === 'room')
    notifyPlace(thing, `Audible exits in this room have been ${on ? '' : 'de'}activated.`, how);
  else if (thing.isMobile) {
    notifyPlace(thing, `This room is ${state} broadcasting.`, { ...how, except: [thing] });
    notify(thing, `Your contents can ${state} be heard from outside.`);
  } else if (thing.location?.is('AUDIBLE'))
    notifyPlace(thing.location, `Exit ${spokenName(thing)} is ${state} broadcasting.`, how);
}

function record(who: MushObject, thing: MushObject, flag: Flag, kind: FlagKind, on: boolean): void {
  const [noun, state] = [kind === 'flags' ? 'FLAG' : 'POWER', on ? 'SET' : 'CLEARED'];
  if (flag.setBy & Perm.log) logWizard(who, `${flag.name} ${noun} ${state}`, thing);
  if (flag.setBy & Perm.event)
    who.world.engine.event('OBJECT`FLAG', who, thing.objid, flag.name, noun, on ? '1' : '0', state);
}

const hintFor = (table: FlagTable, name: string): string => (table.offersHints ? didYouMean(table.names(), name) : '');

export function changeFlag(who: MushObject, thing: MushObject, name: string, on: boolean): Reply {
  const flag = who.world.flags.find(name, Types[thing.type]);
  if (!flag) return refuse(who, `${name} - I don't recognize that flag.${hintFor(who.world.flags, name)}`);
  if (!flagPermits(who, thing, flag, on) || !maySetFlag(who, thing, flag.key, on)) return refuse(who, DENIED);
  const listens = (): boolean => thing.type !== 'player' && (hearsSpeech(thing) || thing.is('MONITOR'));
  const listened = listens();
  const already = (thing.is(flag.key) && canSeeFlag(who, thing, flag)) === on;
  who.world.setFlag(thing, flag.key, on);
  record(who, thing, flag, 'flags', on);
  if (on && flag.key === 'TRUST' && thing.zone) notify(who, 'Warning: Setting trust flag on zoned object');
  if (on && flag.key === 'SHARED') checkZoneLock(who, thing, true);
  if (listens() !== listened && !(on && flag.key === 'AUDIBLE')) {
    for (const place of [thing.location, thing])
      if (place)
        notifyPlace(place, `${spokenName(thing)} is ${on ? 'now' : 'no longer'} listening.`, { speaker: thing });
  }
  if (flag.key === 'AUDIBLE') announceAudible(thing, on);
  if (flag.key === 'QUIET' || !areQuiet(who, thing))
    notify(who, `${systemName(thing)} - ${flag.name}${already ? ' (already)' : ''} ${on ? 'set' : 'reset'}.`);
}

function changePower(who: MushObject, thing: MushObject, name: string, on: boolean): Reply {
  const power = who.world.powers.find(name, Types[thing.type]);
  if (!power) return refuse(who, `${name} - I don't recognize that power.${hintFor(who.world.powers, name)}`);
  if (!flagPermits(who, thing, power, on)) return refuse(who, DENIED);
  if (power.key === 'GUEST' && thing.privileged) return refuse(who, `You can't make admin into guests.\n${DENIED}`);
  const already = thing.hasPower(power.key) === on;
  who.world.setPower(thing, power.key, on);
  record(who, thing, power, 'powers', on);
  confirm(
    who,
    thing,
    `${systemName(thing)} - ${power.name}${already ? ' (already)' : ''} ${on ? 'granted' : 'removed'}.`,
  );
}

function changeEach(who: MushObject, thing: MushObject, list: string, change: typeof changeFlag): true {
  for (const word of words(list)) {
    const off = word.length > 1 && word[0] === '!';
    change(who, thing, off ? word.slice(1) : word, !off);
  }
  return true;
}

/** `@set target=setting`: flags, an attribute (`name:value`), or with `object/pattern` attribute flags. */
export function set(who: MushObject, target: string, setting: string): boolean | undefined {
  if (target === '' || setting === '')
    return refuse(who, target === '' ? "I can't see that here." : 'What do you want to set?');
  const [name, pattern] = splitOnce(target, '/');
  const thing = matchControlled(who, name);
  if (!thing) return undefined;
  if (pattern !== undefined) {
    setAttributeFlags(who, thing, pattern, setting);
    return true;
  }
  const [attribute, value] = splitOnce(setting, ':');
  if (value === undefined)
    return setting.trim() === ''
      ? refuse(who, 'You must specify a flag to set.')
      : changeEach(who, thing, setting, changeFlag);
  return who.world.engine.mayUse(who, 'ATTRIB_SET', true)
    ? setAttribute(who, thing, attribute, value)
    : refuse(who, 'You may not set attributes.');
}

/** `@power target=powers`. */
export function grantPowers(who: MushObject, target: string, list: string): true | undefined {
  const thing = who.wizard ? matchOrTell(who, target) : refuse(who, 'Only wizards may grant powers.');
  if (!thing) return undefined;
  if (thing.is('UNREGISTERED')) return refuse(who, "You can't grant powers to unregistered players.");
  if (thing.isGod && !who.isGod) return refuse(who, 'God is already all-powerful.');
  return list.trim() === ''
    ? refuse(who, 'You must specify a power to set.')
    : changeEach(who, thing, list, changePower);
}
