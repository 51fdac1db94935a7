/** Teleporting, and who may send what where. */

import { admits, confirm, DENIED, refuse, single } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { failLock, perform, verb } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { Match, match, matchOrTell } from '../world/match.ts';
import { systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject } from '../world/object.ts';
import {
  canOpenFrom,
  controls,
  nearby,
  outermostRoom,
  sameOwner,
  wields,
  wouldContainItself,
} from '../world/permissions.ts';
import { nameList, sameText } from '../world/text.ts';
import { sendTo } from './moving.ts';
import { takeExit } from './travel.ts';

interface TeleportOptions {
  readonly silent?: boolean;
  /** Into a player, where a player would otherwise land beside them. */
  readonly inside?: boolean;
  /** `what` is several names. */
  readonly list?: boolean;
}

const goesAnywhere = (who: MushObject): boolean => wields(who, 'TPORT_ANYWHERE');

function mayMove(who: MushObject, victim: MushObject): boolean {
  if (victim.isGod && !who.isGod) return false;
  if (wields(who, 'TPORT_ANYTHING') || controls(who, victim)) return true;
  return (
    victim.location !== undefined && controls(who, victim.location) && (!victim.is('HEAVY') || sameOwner(who, victim))
  );
}

function mayLand(who: MushObject, victim: MushObject, to: MushObject): boolean {
  if (
    !goesAnywhere(who) &&
    !controls(who, to) &&
    !(to.type === 'room' && passesLock(victim, to, 'Teleport') && to.is('JUMP_OK'))
  )
    return false;
  if (wields(who, 'TPORT_ANYTHING') || (goesAnywhere(who) && who === victim) || to === victim.owner) return true;
  return !victim.owner.is('FIXED') && !who.owner.is('FIXED');
}

function mayDepart(who: MushObject, victim: MushObject, to: MushObject): boolean | undefined {
  const room = outermostRoom(victim);
  if (!room || controls(who, room) || goesAnywhere(who)) return true;
  const forbidden = 'Teleports are not allowed in this room.';
  if (room.is('NO_TEL')) return refuse(who, forbidden);
  if (!admits(room, 'Leave', who, forbidden)) return false;
  const confined = room.zone && (room.is('Z_TEL') || room.zone.is('Z_TEL')) && room.zone !== to.zone;
  return confined ? refuse(who, 'You may not teleport out of the zone from this room.') : true;
}

function transport(who: MushObject, victim: MushObject, to: MushObject, silent = false): void {
  const from = victim.location;
  const announced = !silent && from !== to;
  if (announced) perform(victim, victim, { others: 'OXTPORT', place: from, args: [dbref(who)] });
  sendTo(victim, to, { by: who, how: 'teleport', silent });
  if (announced) perform(victim, victim, verb('TPORT', { place: to, args: [dbref(who), dbref(from)] }));
}

function moveExit(who: MushObject, exit: MushObject, to: MushObject): Reply {
  if (to.type !== 'room') return refuse(who, 'Exits can only be teleported to other rooms.');
  if (to.is('GOING')) return refuse(who, "You can't move an exit to someplace that's crumbling.");
  if (!mayMove(who, exit) || !canOpenFrom(who, to)) return refuse(who, DENIED);
  who.world.place(exit, to);
  confirm(who, exit, 'Teleported.');
}

function pushThrough(who: MushObject, victim: MushObject, exit: MushObject): Reply {
  if (!mayMove(who, victim)) {
    notify(who, DENIED);
    if (victim !== who) notify(victim, `${systemName(who)} tries to impose his will on you and fails.`);
    return;
  }
  const reachable = goesAnywhere(who) || controls(who, exit) || nearby(who, exit) || nearby(victim, exit);
  return !reachable || victim.owner.is('FIXED') || who.owner.is('FIXED')
    ? refuse(who, DENIED)
    : takeExit(victim, exit, String(exit));
}

function teleportOne(
  who: MushObject,
  victim: MushObject,
  destination: MushObject | 'home',
  { silent, inside }: TeleportOptions,
): Reply {
  if (victim.type === 'room') return refuse(who, "You can't teleport rooms.");
  if (destination === 'home' && victim === who) {
    if (who.world.engine.mayUse(who, 'HOME', true)) sendTo(who, 'home', { by: who, how: 'teleport', silent });
    return;
  }
  const to = destination === 'home' ? (victim.home ?? victim.location) : destination;
  const ontoPlayer = victim.type === 'player' && to?.type === 'player';
  const landing = to?.type === 'exit' ? to.link : to;
  const circular = typeof landing === 'object' && wouldContainItself(victim, landing);
  if (!to || to === victim || circular || (ontoPlayer && !goesAnywhere(who))) return refuse(who, 'Bad destination.');
  if (victim.type === 'exit') return moveExit(who, victim, to);
  if (ontoPlayer && !inside && to.location)
    return victim.isGod && !who.isGod ? refuse(who, DENIED) : transport(who, victim, to.location, silent);
  if (!mayDepart(who, victim, to)) return undefined;
  if (to.type === 'exit') return pushThrough(who, victim, to);
  if (!mayMove(who, victim) || !mayLand(who, victim, to)) {
    failLock(who, to, 'Enter', DENIED);
    return;
  }
  transport(who, victim, to, silent);
  if (victim !== who && !(victim.is('PUPPET') && sameOwner(who, victim))) confirm(who, victim, 'Teleported.');
}

/** An empty `what` means `who`. */
export function teleport(who: MushObject, what: string, where: string, options: TeleportOptions = {}): void {
  const to = sameText(where, 'home')
    ? 'home'
    : single(who, match(who, where), 'No match.', "I don't know which destination you mean!");
  if (!to) return;
  for (const name of options.list && what !== '' ? nameList(what) : [what]) {
    const victim = name === '' ? who : matchOrTell(who, name, Match.objects | Match.english);
    if (victim) teleportOne(who, victim, to, options);
  }
}
