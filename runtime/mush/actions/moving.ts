/** Moving an object, with the messages and actions that a move sets off. */
import { perform, verb } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { dbref, type Link, type MushObject } from '../world/object.ts';
import { canLocate, controls, hearsSpeech, isDark, outermostRoom, wouldContainItself } from '../world/permissions.ts';
import { lookOnArrival } from './sight.ts';

/** Why something moves, as the OBJECT`MOVE event is told. */
interface Cause {
  readonly by: MushObject | undefined;
  readonly how: string;
  /** Skips @move, @omove and @amove. */
  readonly silent?: boolean;
}

/** Moves can set off moves: drop-tos, and softcode that teleports. */
const DEEPEST = 15;
let depth = 0;

function announceMove(
  what: MushObject,
  from: MushObject | undefined,
  to: MushObject,
  zoneBefore: MushObject | undefined,
  seenComing: boolean,
): void {
  const zone = outermostRoom(what)?.zone;
  const noticed = hearsSpeech(what);
  const cross = (
    thing: MushObject | undefined,
    name: string,
    place?: MushObject,
    othersText?: string,
    args?: string[],
  ): void => {
    if (thing)
      perform(what, thing, noticed ? verb(name, { place, othersText, args, seen: true }) : { action: `A${name}` });
  };
  perform(what, what, { others: 'OXMOVE', place: from, args: from ? [dbref(to), dbref(from)] : [dbref(to)] });
  // What comes from nowhere, such as a clone, is seen to leave the place where it arrives.
  if (!from && noticed) perform(what, what, { othersText: 'has left.', seen: true });
  cross(from, 'LEAVE', from, 'has left.', from && canLocate(from, what) ? [dbref(to)] : []);
  if (zone !== zoneBefore) cross(zoneBefore, 'ZLEAVE', from);
  if (noticed && from && from.type !== 'room') perform(what, from, { others: 'OXLEAVE', place: to, seen: true });
  if (noticed && to.type !== 'room') perform(what, to, { others: 'OXENTER', place: from, seen: true });
  if (zone !== zoneBefore) cross(zone, 'ZENTER', to);
  cross(to, 'ENTER', to, 'has arrived.', from && seenComing ? [dbref(from)] : []);
}

/** Whether this keeps a STICKY room from emptying into its drop-to. */
const keepsCompany = (thing: MushObject): boolean => hearsSpeech(thing) && thing.owner.is('CONNECTED');

function emptyIfDeserted(room: MushObject): void {
  if (
    room.type !== 'room' ||
    !room.link ||
    room.link === room ||
    !room.is('STICKY') ||
    room.contents.some(keepsCompany)
  )
    return;
  for (const thing of room.contents) {
    if (passesLock(thing, room, 'Dropto'))
      moveTo(thing, thing.is('STICKY') ? 'home' : room.link, { by: undefined, how: 'dropto' });
  }
}

/** Moves a thing or player, with all the messages and actions of leaving and arriving. */
export function moveTo(what: MushObject, destination: Link, cause: Cause): void {
  const to = destination === 'home' ? what.home : destination;
  if (typeof to !== 'object' || depth > DEEPEST || !what.isMobile) return;
  if (to.type === 'exit' || to.type === 'garbage' || wouldContainItself(what, to)) return;
  const { world, location: from } = what;
  depth++;
  try {
    const zoneBefore = outermostRoom(what)?.zone;
    const seenComing = canLocate(to, what);
    world.place(what, to);
    if (from !== to && !(world.config.wiz_noaenter && what.wizard && isDark(what)))
      announceMove(what, from, to, zoneBefore, seenComing);
    if (!cause.silent)
      perform(
        what,
        what,
        verb('MOVE', {
          place: to,
          args: from ? [dbref(to), dbref(from)] : [dbref(to)],
          seen: true,
        }),
      );
    world.engine.event(
      'OBJECT`MOVE',
      cause.by,
      what.objid,
      to.objid,
      from?.objid ?? '#-1',
      cause.silent ? '1' : '0',
      cause.how,
    );
    if (from && from !== to && keepsCompany(what)) emptyIfDeserted(from);
    lookOnArrival(what, to);
  } finally {
    depth--;
  }
}

/** Like `moveTo`, but other people's STICKY things go home rather than leave one owner's land for another's. */
export function sendTo(what: MushObject, destination: Link, cause: Cause): void {
  const to = destination === 'home' ? what.home : destination;
  if (typeof to !== 'object') return;
  if (what.location?.owner !== to.owner) {
    for (const held of what.contents)
      if (held.is('STICKY') && held.home !== what && !controls(what, held)) moveTo(held, 'home', cause);
  }
  moveTo(what, to, cause);
}
