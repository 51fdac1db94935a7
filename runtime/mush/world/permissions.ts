import { Attr, type Attribute } from './attribute.ts';
import { findLock, passesKey, passesLock } from './locks.ts';
import type { MushObject } from './object.ts';

/** The powers that royalty has without being given them. Wizards have these and the rest. */
const ROYAL_POWERS: ReadonlySet<string> = new Set(
  'BOOT FUNCTIONS HIDE IDLE LINK_ANYWHERE LOGIN LONG_FINGERS OPEN_ANYWHERE SEARCH SEE_ALL SEE_QUEUE TPORT_ANYTHING TPORT_ANYWHERE'.split(
    ' ',
  ),
);

/** Whether `who` has a power (named in capitals) or the rank that implies it. */
export const wields = (who: MushObject, power: string): boolean =>
  who.wizard || (who.privileged && ROYAL_POWERS.has(power)) || who.powers.has(power);

export const seesAll = (who: MushObject): boolean => who.privileged || who.powers.has('SEE_ALL');
export const isGuest = (who: MushObject): boolean => who.powers.has('GUEST');
export const sameOwner = (a: MushObject, b: MushObject): boolean => a.owner === b.owner;

/** Whether the object acts with its owner's authority. */
export const isTrusted = (object: MushObject): boolean =>
  object.type === 'player' || object.wizard || object.is('TRUST') || object.owner.is('TRUST');

export function controls(who: MushObject, what: MushObject): boolean {
  if (who.powers.size > 0 && isGuest(who)) return false;
  if (who === what) return true;
  if (what.isGod) return false;
  if (who.wizard) return true;
  if (what.wizard || (what.privileged && !who.privileged) || who.is('MISTRUST')) return false;
  if (isTrusted(what)) return sameOwner(who, what) && isTrusted(who);
  if (sameOwner(who, what)) return true;
  if (what.zone && !who.world.config.zone_control_zmp_only && passesLock(who, what.zone, 'Zone')) return true;
  if (what.owner.is('SHARED') && passesLock(who, what.owner, 'Zone')) return true;
  const lock = what.locks.get('CONTROL');
  return lock !== undefined && passesKey(who, lock.key, what);
}

export function canExamine(who: MushObject, what: MushObject): boolean {
  return who === what || seesAll(who) || controls(who, what) || (what.is('VISUAL') && passesLock(who, what, 'Examine'));
}

/** Whether `who` may run `attribute` with the authority of `what` (`safer_ufun`). */
export function canEvaluate(who: MushObject, what: MushObject, attribute?: Attribute): boolean {
  if (!what.privileged || who.isGod || !who.world.config.safer_ufun || attribute?.has(Attr.public)) return true;
  return !what.isGod && (who.wizard || (who.privileged && !what.wizard));
}

/** One holds the other, or both are in the same place. */
export function nearby(a: MushObject | undefined, b: MushObject | undefined): boolean {
  if (!a || !b || (a.type === 'room' && b.type === 'room')) return false;
  return a.location === b || b.location === a || a.location === b.location;
}

export function canLookAt(who: MushObject, what: MushObject): boolean {
  const seeThrough = (container?: MushObject): boolean =>
    container !== undefined && (!container.is('OPAQUE') || controls(who, container));
  return (
    wields(who, 'LONG_FINGERS') ||
    nearby(who, what) ||
    (nearby(who, what.location) && seeThrough(what.location)) ||
    (nearby(who.location, what) && seeThrough(who.location))
  );
}

const DEEPEST_NESTING = 50;

/** The object and what holds it, outwards. */
function containers(object: MushObject): MushObject[] {
  const chain: MushObject[] = [];
  for (let at: MushObject | undefined = object; at && chain.length <= DEEPEST_NESTING; at = at.location) chain.push(at);
  return chain;
}

/** The room that an object is in, however deeply. */
export const outermostRoom = (object: MushObject): MushObject | undefined =>
  containers(object).find(({ type }) => type === 'room');

/** Whether putting `object` in `place` would put it inside itself, or nest too deeply. */
export function wouldContainItself(object: MushObject, place: MushObject): boolean {
  const chain = containers(place);
  return chain.includes(object) || chain.length > DEEPEST_NESTING;
}

const isUnfindable = (object: MushObject): boolean => containers(object).some((each) => each.is('UNFINDABLE'));

export function canLocate(who: MushObject, what: MushObject): boolean {
  if (controls(who, what) || nearby(who, what) || seesAll(who)) return true;
  return what.type === 'player' && !isUnfindable(what) && who.world.engine.mayUse(who, '@WHEREIS');
}

export function canLinkTo(who: MushObject, place: MushObject): boolean {
  if (place.type !== 'room' && !who.world.config.link_to_object) return false;
  return (
    controls(who, place) ||
    wields(who, 'LINK_ANYWHERE') ||
    (!isGuest(who) && place.is('LINK_OK') && passesLock(who, place, 'Link'))
  );
}

export function canOpenFrom(who: MushObject, room: MushObject): boolean {
  if (room.type !== 'room' || isGuest(who)) return false;
  return controls(who, room) || wields(who, 'OPEN_ANYWHERE') || (room.is('OPEN_OK') && passesLock(who, room, 'Open'));
}

/** Whether `to` has set a lock of this kind, and `from` passes it. */
const invited = (from: MushObject, to: MushObject, lock: string): boolean =>
  findLock(to, lock) !== undefined && passesLock(from, to, lock);

export const canForward = (from: MushObject, to: MushObject): boolean =>
  controls(from, to) || wields(from, 'PEMIT_ALL') || invited(from, to, 'Forward');

export const canForwardMail = (from: MushObject, to: MushObject): boolean =>
  to.type === 'player' && (controls(from, to) || invited(from, to, 'MailForward'));

/** Whether `to` hears what `from` says. */
export function canHear(to: MushObject, from: MushObject): boolean {
  return (
    from === to || from.type === 'room' || to.type === 'room' || from.is('LOUD') || passesLock(from, to, 'Interact')
  );
}

/** Something that can pass on what it hears. */
export const isAlive = (object: MushObject): boolean =>
  object.type === 'player' || object.is('PUPPET') || (object.is('AUDIBLE') && object.attributes.has('FORWARDLIST'));

/** Set DARK, and entitled to be: what can listen needs a power to hide. */
export const isDark = (object: MushObject): boolean =>
  object.is('DARK') && (!isAlive(object) || wields(object, 'CAN_DARK'));

/** Whether `who` sees `thing` listed among the contents of where it is. `lit` says whether that place can be seen in. */
export function canSee(who: MushObject, thing: MushObject, lit: boolean): boolean {
  if (who === thing || thing.type === 'exit' || (thing.type === 'player' && !thing.is('CONNECTED'))) return false;
  return (
    (thing.location?.type === 'room' && thing.location.is('LIGHT')) || thing.is('LIGHT') || (lit && !isDark(thing))
  );
}

/** Whether functions such as `lcon()` and `lexits()` show `thing` to `who`. */
export function isListedFor(who: MushObject, thing: MushObject): boolean {
  const place = thing.location;
  if (!place) return false;
  const obscured = isDark(thing) || (place.is(place.type === 'player' ? 'OPAQUE' : 'DARK') && !thing.is('LIGHT'));
  return !obscured || seesAll(who) || place === who || controls(who, place) || controls(who, thing);
}

/** Connected, with every connection hidden from WHO. */
export function isHidden(player: MushObject): boolean {
  const sessions = player.world.sessionsOf(player);
  return sessions.length > 0 && sessions.every((session) => session.hidden);
}

export const seesConnected = (who: MushObject, player: MushObject): boolean =>
  player.is('CONNECTED') && (seesAll(who) || !isHidden(player));

/** Whether `who` is spared the confirmation of a change to `thing`. */
export const areQuiet = (who: MushObject, thing: MushObject): boolean =>
  who.is('QUIET') || (thing.owner === who && thing.is('QUIET'));

export const hearsSpeech = (object: MushObject): boolean =>
  object.is('CONNECTED') ||
  object.is('PUPPET') ||
  object.attributes.has('LISTEN') ||
  (object.is('AUDIBLE') && object.attributes.has('FORWARDLIST'));
