/** Changing an object's name, owner, zone and parent. */

import { confirm, DENIED, refuse } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { parentChain } from '../world/attributes.ts';
import { failLock, perform } from '../world/deeds.ts';
import { findLock, passesLock } from '../world/locks.ts';
import { Match, matchControlled, matchOrTell } from '../world/match.ts';
import { changeQuota, credit, payToBuild } from '../world/money.ts';
import { broadcast, notify } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { controls, sameOwner } from '../world/permissions.ts';
import { chownAttribute, setAttribute } from './attributes.ts';
import { spare } from './destruction.ts';
import { checkZoneLock } from './locks.ts';
import { readNaming } from './naming.ts';

export const NONE = /^(?:none)?$/i;
const DEEPEST_ZONES = 30;

export function rename(who: MushObject, target: string, text: string): Reply {
  const { world } = who;
  const thing = matchControlled(who, target);
  if (!thing) return undefined;
  if (text === '' || text.includes('[')) return refuse(who, 'Give it what new name?');
  const isPlayer = thing.type === 'player';
  const { name, aliases } = readNaming(who, text, thing.type, thing) ?? {};
  if (!name)
    return refuse(who, isPlayer ? "You can't give a player that name or alias." : 'That is not a reasonable name.');
  if (isPlayer && !who.wizard && aliases && aliases.length >= world.config.max_aliases)
    return refuse(who, 'Too many aliases.');
  const oldName = thing.name;
  if (isPlayer) world.log(`NET: Name change by ${oldName}(${thing}) to ${name}`, 'conn');
  if (isPlayer && thing.is('SUSPECT') && name !== oldName)
    broadcast(world, `Broadcast: Suspect ${oldName} changed name to ${name}.`, ({ wizard }) => wizard);
  world.update(thing, { name });
  if (aliases) setAttribute(who, thing, 'ALIAS', aliases.join(';') || undefined, { silent: true });
  world.engine.event('OBJECT`RENAME', who, thing.objid, name, oldName);
  confirm(who, thing, 'Name set.');
  perform(who, thing, { others: 'ONAME', action: 'ANAME', args: [oldName, name], seen: true });
}

function stripPrivileges(thing: MushObject): void {
  for (const flag of ['WIZARD', 'ROYALTY', 'TRUST']) thing.world.setFlag(thing, flag, false);
  for (const power of [...thing.powers]) thing.world.setPower(thing, power, false);
}

/** What is wrong with putting `thing` in `zone`, as far as the chain of zones goes. */
function zoneChainFault(thing: MushObject, zone: MushObject | undefined): 'circular' | 'deep' | undefined {
  let outer = zone?.zone;
  for (let depth = 0; outer && depth < DEEPEST_ZONES; depth++, outer = outer.zone) {
    if (outer === thing) return 'circular';
    if (outer === outer.zone) return undefined;
  }
  return outer && 'deep';
}

/** Changes an owner with no checks and no payment. */
export function transferOwnership(who: MushObject, thing: MushObject, owner: MushObject, preserve = false): void {
  const { world } = who;
  spare(who, thing);
  const fault = zoneChainFault(thing, owner.zone);
  if (fault) notify(who, fault === 'circular' ? 'Circular zone broken.' : 'Overly deep zone chain broken.');
  world.update(thing, { owner, zone: fault ? undefined : owner.zone });
  world.setFlag(thing, 'CHOWN_OK', false);
  if (!preserve) {
    stripPrivileges(thing);
    world.setFlag(thing, 'HALT');
    world.engine.halt(thing);
    return;
  }
  if (thing.wizard && !owner.wizard) {
    notify(who, `Warning: WIZ flag reset on ${thing} because @CHOWN/PRESERVE is to a non-WIZ flagged third-party.`);
    world.setFlag(thing, 'WIZARD', false);
  }
  if (thing.privileged || thing.is('TRUST') || thing.powers.size > 0) {
    notify(who, `Warning: @CHOWN/PRESERVE on an object (${thing}) with WIZ, ROY, INHERIT, or @power privileges.`);
  }
}

function mayChown(who: MushObject, thing: MushObject, owner: MushObject): boolean {
  if (who.wizard) return true;
  const sharesWith = (member: MushObject): boolean => owner.is('SHARED') && passesLock(member, owner, 'Zone');
  if (!controls(who, owner) && !sharesWith(who)) return false;
  if (sameOwner(who, thing) || (controls(who, thing.owner) && sharesWith(thing.owner))) return true;
  return (thing.type !== 'thing' || thing.location === who) && thing.is('CHOWN_OK') && passesLock(who, thing, 'Chown');
}

export function chown(who: MushObject, target: string, ownerName: string, preserve = false): true | undefined {
  if (target.includes('/')) return chownAttribute(who, target, ownerName);
  const thing = matchOrTell(
    who,
    target,
    Match.possessions | Match.here | Match.exits | Match.dbref | (who.wizard ? Match.player : 0),
    Types.thing,
  );
  if (!thing) return undefined;
  const owner = /^(?:me)?$/i.test(ownerName) ? who.owner : who.world.player(ownerName);
  if (!owner) return refuse(who, "I couldn't find that player.");
  if (thing.type === 'player') return refuse(who, 'Players always own themselves.');
  if (!mayChown(who, thing, owner)) return refuse(who, DENIED);
  if (thing.type === 'thing' && !who.privileged && thing.location !== who)
    return refuse(who, 'You must carry the object to @chown it.');
  if (preserve && !who.wizard) return refuse(who, 'You cannot @CHOWN/PRESERVE. Use normal @CHOWN.');
  if (!owner.is('SHARED')) {
    if (!payToBuild(owner, thing.pennies))
      return refuse(who, owner === who ? '' : "That player doesn't have enough money or quota to receive that object.");
    credit(thing, thing.pennies);
    changeQuota(thing, who.world.config.quota_cost);
  }
  transferOwnership(who, thing, owner, preserve);
  notify(who, 'Owner changed.');
  return true;
}

export function setZone(
  who: MushObject,
  thing: MushObject,
  zone: MushObject | undefined,
  preserve: boolean,
  noisy: boolean,
): true | undefined {
  const say = (text: string): undefined => refuse(who, noisy ? text : '');
  if (thing.zone === zone) return say('That object is already in that zone.');
  if (!controls(who, thing)) return say("You don't have the power to shift reality.");
  if (zone && !who.wizard && !controls(who, zone) && !(findLock(zone, 'Chzone') && passesLock(who, zone, 'Chzone'))) {
    if (noisy) failLock(who, zone, 'Chzone', 'You cannot move that object to that zone.');
    return undefined;
  }
  if (zone === thing && !who.privileged) return say("You shouldn't zone objects to themselves!");
  const fault = zoneChainFault(thing, zone);
  if (fault) return refuse(who, fault === 'circular' ? "You can't make circular zones!" : 'Overly deep zone chain.');
  who.world.update(thing, { zone });
  if (zone) {
    checkZoneLock(who, zone, noisy);
    if (thing.owner.privileged && thing.type !== 'player') say('Warning: @chzoning admin-owned object!');
    if (!(preserve && who.wizard) && thing.type !== 'player') stripPrivileges(thing);
    if (thing.privileged) say('Warning: @chzoning a privileged player.');
    if (thing.is('TRUST')) say('Warning: @chzoning a TRUST player.');
  }
  say('Zone changed.');
  return true;
}

export function chzone(who: MushObject, target: string, zoneName: string, preserve = false): true | undefined {
  const thing = matchOrTell(who, target, Match.nearby);
  const zone = thing && !NONE.test(zoneName) ? matchOrTell(who, zoneName) : undefined;
  return thing && (zone || NONE.test(zoneName)) ? setZone(who, thing, zone, preserve, true) : undefined;
}

export function setParent(who: MushObject, target: string, parentName: string): true | undefined {
  const thing = matchOrTell(who, target);
  const parent = thing && !NONE.test(parentName) ? matchOrTell(who, parentName) : undefined;
  if (!thing || !(parent || NONE.test(parentName))) return undefined;
  if (!controls(who, thing) && !(sameOwner(who, thing) && thing.is('LINK_OK'))) return refuse(who, DENIED);
  if (parent && !controls(who, parent) && !(parent.is('LINK_OK') && passesLock(who, parent, 'Parent')))
    return refuse(who, DENIED);
  if (parent === thing) return refuse(who, 'A thing cannot be its own ancestor!');
  const chain = parent ? parentChain(parent) : [];
  if (chain.includes(thing)) return refuse(who, 'You are not allowed to be your own ancestor!');
  if (chain.length > who.world.config.max_parents) return refuse(who, 'Too many ancestors.');
  who.world.update(thing, { parent });
  confirm(who, thing, 'Parent changed.');
  return true;
}
