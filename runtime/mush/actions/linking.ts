/** Where exits lead, where rooms drop things, and where objects live. */
import { confirm, DENIED, refuse, single } from '../game/replies.ts';
import { passesLock } from '../world/locks.ts';
import { Match, match, matchOrTell } from '../world/match.ts';
import { charge, coinName, credit } from '../world/money.ts';
import { showObject } from '../world/names.ts';
import { notify, speechPlace } from '../world/notify.ts';
import { type Link, type MushObject, Types } from '../world/object.ts';
import { canLinkTo, controls, sameOwner } from '../world/permissions.ts';
import { transferOwnership } from './ownership.ts';

/** Reads `here`, `home`, a dbref or, for an exit, `variable`, as somewhere that `who` may link to. */
export function findLinkTarget(who: MushObject, text: string, forExit: boolean): Link {
  const word = text.toLowerCase();
  if (word === 'home' || (forExit && word === 'variable')) return word;
  const place = word === 'here' ? speechPlace(who) : who.world.parseObjid(text);
  if (!place || place.type === 'garbage') return refuse(who, 'That is not a valid object.');
  if (place.is('GOING')) return refuse(who, 'That room is being destroyed. Sorry.');
  return canLinkTo(who, place) ? place : refuse(who, "You can't link to that.");
}

export function unlink(who: MushObject, name: string): undefined {
  const found = match(
    who,
    name,
    Match.exits | Match.here | Match.dbref | (who.wizard ? 0 : Match.controlled),
    Types.exit,
  );
  const thing = single(who, found, 'Unlink what?', "I don't know which one you mean!");
  if (!thing) return undefined;
  if (!controls(who, thing)) return refuse(who, DENIED);
  if (thing.isMobile) return refuse(who, "You can't unlink that!");
  notify(
    who,
    thing.type === 'room'
      ? 'Dropto removed.'
      : `Unlinked exit ${thing} (Used to lead to ${showObject(who, thing.link)}).`,
  );
  who.world.update(thing, { link: undefined });
  return undefined;
}

function linkExit(who: MushObject, exit: MushObject, where: string, preserve: boolean): undefined {
  const { world } = who;
  const link = findLinkTarget(who, where, true);
  if (!link) return undefined;
  if (!(controls(who, exit) || (!exit.link && passesLock(who, exit, 'Link'))) || (preserve && !who.wizard))
    return refuse(who, DENIED);
  const taking = !sameOwner(who, exit);
  const cost = world.config.link_cost + (taking ? world.config.exit_cost : 0);
  if (!charge(who, cost)) return refuse(who, `It costs ${cost} ${coinName(who, cost)} to link this exit.`);
  if (taking && !preserve) {
    credit(exit, world.config.exit_cost);
    transferOwnership(who, exit, who.owner);
  }
  world.update(exit, preserve ? { link } : { link, zone: who.zone });
  notify(who, `Linked exit ${exit} to ${showObject(who, link)}`);
  return undefined;
}

function setHome(who: MushObject, thing: MushObject, where: string): true | undefined {
  const home = matchOrTell(who, where);
  if (!home) return refuse(who, 'No match.');
  if (home.type === 'exit') return refuse(who, 'That is an exit.');
  if (home === thing) return refuse(who, 'You may not link something to itself.');
  if (!(controls(who, home) || home.is('ABODE')) || !controls(who, thing)) return refuse(who, DENIED);
  who.world.update(thing, { home });
  confirm(who, thing, 'Home set.');
  return true;
}

function setDropTo(who: MushObject, room: MushObject, where: string): true | undefined {
  const link = findLinkTarget(who, where, false);
  if (!link) return undefined;
  if (typeof link === 'object' && link.type !== 'room') return refuse(who, 'That is not a room!');
  if (!controls(who, room)) return refuse(who, DENIED);
  who.world.update(room, { link });
  notify(who, 'Dropto set.');
  return true;
}

/** True if it set a home or a drop-to. As in PennMUSH, `link()` reports no success for an exit. */
export function link(who: MushObject, name: string, where: string, preserve = false): true | undefined {
  const thing = where === '' ? unlink(who, name) : matchOrTell(who, name, Match.everything, Types.exit);
  return (
    thing &&
    (thing.type === 'exit' ? linkExit : thing.type === 'room' ? setDropTo : setHome)(who, thing, where, preserve)
  );
}
