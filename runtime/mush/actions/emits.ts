/** Sending text to objects and places, for the @emit commands and their functions. */

import { DENIED, refuse } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { findAttribute } from '../world/attributes.ts';
import { failLock } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { Match, match, matchOne, matchOrTell } from '../world/match.ts';
import { showObject, spokenName, systemName } from '../world/names.ts';
import {
  type Delivery,
  type Format,
  notify,
  notifyAll,
  notifyPlace,
  showSimply,
  speechPlace,
} from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { controls, outermostRoom, wields } from '../world/permissions.ts';
import { nameList, splitOnce, upper, words } from '../world/text.ts';

export interface EmitOptions {
  /** Who seems to speak; by default, the executor. */
  readonly speaker?: MushObject;
  /** Hide the speaker from NOSPOOF recipients, if the executor has that power. */
  readonly unsigned?: boolean;
  /** Send no confirmation. */
  readonly silent?: boolean;
  /** The target is several names. */
  readonly list?: boolean;
  readonly prompt?: boolean;
  readonly format?: Format;
}

const NOT_THERE = 'You may not speak there!';

function delivery(who: MushObject, { speaker = who, unsigned, format }: EmitOptions): Delivery {
  return { speaker, spoofed: unsigned && wields(who, 'CAN_SPOOF'), format, heard: true };
}

const mayBeHeard = (speaker: MushObject, place: MushObject): boolean =>
  speaker.is('LOUD') || passesLock(speaker, place, 'Speech');

/** Tries the speech lock of `place`, and tells `who` of failure. */
export function maySpeak(
  who: MushObject,
  place: MushObject,
  speaker = who,
  refusal = 'You may not speak here!',
): boolean {
  if (mayBeHeard(speaker, place)) return true;
  failLock(who, place, 'Speech', refusal);
  return false;
}

/** What `who`'s @speechmod makes of a line; `token` says how it is spoken. */
export function modifySpeech(who: MushObject, text: string, token: string): string {
  const attribute = findAttribute(who, 'SPEECHMOD');
  return (attribute && who.world.engine.show(who, attribute, who, [text, token])) || text;
}

export const acceptsPemit = (target: MushObject, from: MushObject): boolean =>
  wields(from, 'PEMIT_ALL') || (!target.is('HAVEN') && passesLock(from, target, 'Page'));

function mayPemit(speaker: MushObject, target: MushObject, explain: boolean): boolean {
  if (acceptsPemit(target, speaker)) return true;
  const refusal = explain ? `I'm sorry, but ${systemName(target)} wishes to be left alone now.` : '';
  if (target.is('HAVEN')) notify(speaker, refusal);
  else failLock(speaker, target, 'Page', refusal);
  return false;
}

export function emit(who: MushObject, text: string, options: EmitOptions = {}): void {
  const place = speechPlace(who);
  if (place && maySpeak(who, place, options.speaker))
    notifyPlace(place, modifySpeech(who, text, '|'), delivery(who, options));
}

export function pemit(who: MushObject, targets: string, text: string, options: EmitOptions = {}): void {
  if (targets === '' || (text === '' && !options.prompt)) return;
  const { speaker = who, format, prompt } = options;
  const reached: MushObject[] = [];
  const names = options.list ? nameList(targets) : [targets];
  for (let at = 0; at < names.length; at++) {
    const target = matchOrTell(who, names[at]);
    if (!target || !mayPemit(speaker, target, !options.list)) continue;
    reached.push(target);
    if (format === undefined && !prompt && showSimply(target, text)) continue;
    const { spoofed } = delivery(who, options);
    notifyAll([target], text, { speaker, spoofed, format, personal: true, prompt });
  }
  if (options.silent || reached.length === 0 || (reached.length === 1 && reached[0] === who)) return;
  notify(who, `You pemit "${text}" to ${reached.length > 1 ? `${reached.length} objects` : spokenName(reached[0])}.`);
}

/** To connections, by descriptor. */
export function pemitPorts(who: MushObject, ports: string, text: string, options: EmitOptions = {}): Reply {
  if (!who.privileged) return refuse(who, DENIED);
  const reached = (text === '' ? [] : options.list ? words(ports) : [ports]).flatMap((port) => {
    const session = who.world.sessions.find(({ descriptor }) => descriptor === leadingInteger(port));
    session?.send(text);
    return (
      session ??
      refuse(who, leadingInteger(port) > 0 ? 'That port is not active.' : `'${port}' is not a port number.`) ??
      []
    );
  });
  const audience =
    reached.length > 1 ? `${reached.length} connections` : (reached[0]?.player?.name ?? 'a connecting player');
  if (!options.silent && reached.length > 0) notify(who, `You pemit "${text}" to ${audience}.`);
}

export function remit(who: MushObject, places: string, text: string, options: EmitOptions = {}): void {
  const how = delivery(who, options);
  for (const name of options.list && places !== '' ? words(places) : [places]) {
    const place = matchOne(who, name);
    if (!place || place.type === 'exit') notify(who, place ? "There can't be anything in that!" : "I can't find that.");
    else if (mayPemit(how.speaker, place, true) && maySpeak(who, place, how.speaker, NOT_THERE)) {
      if (!options.silent && who.location !== place) notify(who, `You remit, "${text}" in ${showObject(who, place)}`);
      notifyPlace(place, text, how);
    }
  }
}

const MOST_OMITTED = 10;

/** Where @oemit finds an object: for an exit that is its destination, and for a room its drop-to. */
function placeOf({ isMobile, location, link }: MushObject): MushObject | undefined {
  return isMobile ? location : typeof link === 'object' ? link : undefined;
}

/** `omitted` is a list of objects, or `room/objects`. */
export function oemit(who: MushObject, omitted: string, text: string, options: EmitOptions = {}): Reply {
  if (omitted === '' || text === '') return undefined;
  const how = delivery(who, options);
  const [first, rest] = splitOnce(omitted, '/');
  const room = rest === undefined ? undefined : matchOrTell(who, first);
  if (rest !== undefined && !room) return refuse(who, "I can't find that room.");
  if (room && !maySpeak(who, room, how.speaker, NOT_THERE)) return undefined;
  const except = nameList(rest ?? first).flatMap((name) => {
    const found = room ? match(who, name, Match.contents, Types.any, room) : matchOrTell(who, name, Match.objects);
    const place = typeof found === 'object' ? placeOf(found) : undefined;
    return place && (room || mayBeHeard(how.speaker, place)) ? [found as MushObject] : [];
  });
  if (except.splice(MOST_OMITTED).length > 0) notify(who, 'Too many people to oemit to.');
  const places = new Set(room ? [room] : except.map((each) => placeOf(each) as MushObject).sort((a, b) => a.id - b.id));
  for (const place of places) notifyPlace(place, text, { ...how, except });
  if (places.size === 0) refuse(who, 'No matching objects.');
}

export function lemit(who: MushObject, text: string, options: EmitOptions = {}): void {
  const room = who.isMobile ? (outermostRoom(who) ?? refuse(who, 'Too many containers.')) : undefined;
  if (!room || !maySpeak(who, room, options.speaker, NOT_THERE)) return;
  if (!options.silent && who.location !== room) notify(who, `You lemit: "${text}"`);
  notifyPlace(room, text, { ...delivery(who, options), carries: false });
}

export function zemit(who: MushObject, zoneName: string, text: string, options: EmitOptions = {}): Reply {
  const zone = matchOne(who, zoneName, Match.dbref);
  if (!zone || !controls(who, zone)) return refuse(who, zone ? DENIED : 'Invalid zone.');
  const rooms = who.world.objects.filter((room) => room.type === 'room' && room.zone === zone && mayBeHeard(who, room));
  const audience = rooms.flatMap((room) => [room, ...room.contents]);
  notifyAll(audience, text, delivery(who, options));
  const heardIt = audience.includes(speechPlace(who) as MushObject);
  if (!options.silent && !heardIt) notify(who, `You zemit, "${text}" in zone ${showObject(who, zone)}`);
}

const SENDERS = { pemit, remit, oemit };

/** Sends `text`, or for each recipient the result of `[object/]attribute`. */
export function message(
  who: MushObject,
  kind: keyof typeof SENDERS,
  targets: string,
  text: string,
  attribute: string,
  args: readonly string[],
  options: EmitOptions = {},
): void {
  if (attribute === '') return;
  const [first, rest] = splitOnce(attribute, '/');
  const shared = rest !== undefined && first !== '' && first !== '#-2';
  const holder = shared ? matchOrTell(who, first) : undefined;
  if (shared && !holder) return;
  SENDERS[kind](who, targets, text, {
    ...options,
    list: true,
    format: { reader: who, holder, attribute: upper(rest ?? first), args },
  });
}
