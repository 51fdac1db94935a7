/** What a player sees of a place. */

import { findAttribute } from '../world/attributes.ts';
import { failLock, notifyFrom, perform, unfeltVerb, verb } from '../world/deeds.ts';
import { passesBasicLock } from '../world/locks.ts';
import { lookName, showObject } from '../world/names.ts';
import { dbrefList, type MushObject } from '../world/object.ts';
import { canSee, hearsSpeech, isDark } from '../world/permissions.ts';
import { inEnglish } from '../world/text.ts';

/** How a place is being looked at. */
export interface View {
  /** On arrival, which TERSE players get less of. */
  readonly arriving?: boolean;
  readonly withoutContents?: boolean;
}

/** The result of one of `thing`'s display attributes, if it has it. */
function formatted(who: MushObject, thing: MushObject, name: string, args: readonly string[] = []): string | undefined {
  const attribute = findAttribute(thing, name);
  return attribute && who.world.engine.show(thing, attribute, who, args);
}

function describe(
  who: MushObject,
  thing: MushObject,
  attribute = 'DESCRIBE',
  format = 'DESCFORMAT',
  otherwise = '',
): void {
  const text = formatted(who, thing, attribute);
  notifyFrom(thing, who, formatted(who, thing, format, text === undefined ? [] : [text]) ?? text ?? otherwise);
}

function noticeLook(who: MushObject, thing: MushObject, name = 'DESCRIBE'): void {
  perform(who, thing, unfeltVerb(name));
}

/** The name that heads a place's description. */
function placeName(who: MushObject, place: MushObject): string {
  const name = showObject(who, place, true);
  return formatted(who, place, 'NAMEFORMAT', [String(place), name]) ?? name;
}

/** Every thing looks around when it is moved, and listing a crowded room for one that hears nothing is wasted. */
const isDeaf = (who: MushObject): boolean =>
  who.type !== 'player' && !hearsSpeech(who) && !who.is('MONITOR') && !who.is('AUDIBLE');

export function showContents(who: MushObject, place: MushObject, heading: string): void {
  if (isDeaf(who) && !findAttribute(place, 'CONFORMAT')) return;
  const seen = place.contents.filter((thing) => canSee(who, thing, !place.is('DARK')));
  const names = seen.map((thing) => showObject(who, thing, true));
  const custom =
    findAttribute(place, 'CONFORMAT') && formatted(who, place, 'CONFORMAT', [dbrefList(seen), names.join('|')]);
  for (const line of custom === undefined ? (seen.length > 0 ? [heading, ...names] : []) : [custom])
    notifyFrom(place, who, line);
}

function whereItLeads({ link }: MushObject): string {
  if (typeof link === 'object') return `to ${link.name}`;
  return link === 'home' ? 'home' : link ? 'to a variable location' : 'nowhere';
}

export function showExits(who: MushObject, room: MushObject): void {
  if (room.type !== 'room' || (isDeaf(who) && !findAttribute(room, 'EXITFORMAT'))) return;
  const seen = room.exits.filter((exit) => room.is('LIGHT') || exit.is('LIGHT') || !(room.is('DARK') || isDark(exit)));
  const custom = formatted(who, room, 'EXITFORMAT', [dbrefList(seen)]);
  if (custom !== undefined || seen.length === 0) {
    notifyFrom(room, who, custom ?? '');
    return;
  }
  notifyFrom(room, who, 'Obvious exits:');
  const names: string[] = [];
  for (const exit of seen) {
    if (room.is('TRANSPARENT') && !exit.is('OPAQUE'))
      notifyFrom(room, who, ` ${lookName(exit)} leads ${whereItLeads(exit)}.`);
    else names.push(lookName(exit));
  }
  notifyFrom(
    room,
    who,
    who.world.config.comma_exit_list ? inEnglish(names) : names.map((name) => `${name}  `).join(''),
  );
}

function describeFromWithin(who: MushObject, place: MushObject): void {
  if (place.type === 'room') {
    describe(who, place);
    noticeLook(who, place);
  } else if (findAttribute(place, 'IDESCRIBE')) {
    describe(who, place, 'IDESCRIBE', 'IDESCFORMAT');
    noticeLook(who, place, 'IDESCRIBE');
  } else describe(who, place, 'DESCRIBE', findAttribute(place, 'IDESCFORMAT') ? 'IDESCFORMAT' : 'DESCFORMAT');
}

/** A room, or the inside of anything else. */
export function lookAround(who: MushObject, place: MushObject, view: View = {}): void {
  const terse = view.arriving && (who.is('TERSE') || who.owner.is('TERSE'));
  notifyFrom(place, who, placeName(who, place));
  if (!terse) describeFromWithin(who, place);
  if (place.type === 'room') {
    const passes = passesBasicLock(who, place);
    if (terse) noticeLook(who, place, passes ? 'SUCCESS' : 'FAILURE');
    else if (passes) perform(who, place, verb('SUCCESS'));
    else failLock(who, place, 'Basic');
  }
  if (!view.withoutContents) showContents(who, place, 'Contents:');
  showExits(who, place);
}

export function lookOnArrival(who: MushObject, place: MushObject): void {
  who.world.engine.asIfTyped(who, 'LOOK', () => lookAround(who, place, { arriving: true }));
}

/** The outside of a thing, player or exit, and whatever shows through an exit. */
export function lookAtOutside(who: MushObject, thing: MushObject, view: View = {}): void {
  notifyFrom(thing, who, showObject(who, thing, true));
  describe(who, thing, 'DESCRIBE', 'DESCFORMAT', 'You see nothing special.');
  noticeLook(who, thing);
  const beyond = thing.type !== 'exit' ? undefined : thing.link === 'home' ? who.home : thing.link;
  if (typeof beyond !== 'object') return;
  if (thing.is('TRANSPARENT')) describeFromWithin(who, beyond);
  if (thing.is('TRANSPARENT') !== thing.is('CLOUDY') && !view.withoutContents) showContents(who, beyond, 'Contents:');
}
