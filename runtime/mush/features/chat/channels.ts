/** The channels of one game, and finding one by name. */

import { perWorld } from '../../../host/per-world.ts';
import { refuse } from '../../game/replies.ts';
import { capitalAt } from '../../values/capitals.ts';
import { stripMarkup } from '../../values/markup.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { sameText } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { Channel } from './channel.ts';

export const UNRECOGNIZED = "CHAT: I don't recognize that channel.";
export const AMBIGUOUS = "CHAT: I don't know which channel you mean.";

export class Channels {
  /** In order of name. */
  all: readonly Channel[] = [];

  /** Also puts a renamed channel back in order. */
  add(channel: Channel): void {
    this.remove(channel);
    this.all = [...this.all, channel].sort((a, b) => (a.plainName.toLowerCase() < b.plainName.toLowerCase() ? -1 : 1));
  }

  remove(channel: Channel): void {
    this.all = this.all.filter((other) => other !== channel);
  }
}

export const channelsOf = perWorld<World, Channels>(() => new Channels());

export const joinedBy = (who: MushObject): Channel[] =>
  channelsOf(who.world).all.filter((channel) => channel.member(who));

/** A name may be given in the angle brackets that it is shown in. */
const bare = (name: string): string => stripMarkup(name).replace(/^<(.*)>$/s, '$1');

/** False if no channel's name can start at this place in a text. It spares most `+commands` the search. */
export function mayStartChannel(world: World, text: string, at: number): boolean {
  if (at >= text.length) return false;
  const initial = capitalAt(text, at);
  if (initial < 0x41 || initial > 0x5a) return true;
  return channelsOf(world).all.some(({ plainName }) => capitalAt(plainName, 0) === initial);
}

export function startingWith(world: World, name: string): Channel[] {
  const start = bare(name);
  return channelsOf(world).all.filter(({ plainName }) => sameText(plainName.slice(0, start.length), start));
}

/** Which channels a name may stand for: any that one knows of, those one is on, or those one could see to join. */
export type Among = 'known' | 'joined' | 'unjoined';

function isAmong(channel: Channel, who: MushObject, among: Among): boolean {
  return channel.member(who) ? among !== 'unjoined' : among !== 'joined' && channel.isVisibleTo(who);
}

/** The channel with this very name, or else all that it abbreviates. */
export function candidates(who: MushObject, name: string, among: Among = 'known'): Channel[] {
  const found = name === '' ? [] : startingWith(who.world, name).filter((channel) => isAmong(channel, who, among));
  const exact = found.find(({ plainName }) => plainName.length === bare(name).length);
  return exact ? [exact] : found;
}

export function listPartialMatches(who: MushObject, name: string, among: Among): void {
  const shown = startingWith(who.world, name).filter(
    (channel) => isAmong(channel, who, among) && channel.isVisibleTo(who),
  );
  notify(who, ['CHAT: Partial matches are:', ...shown.map((channel) => channel.name)].join(' '));
}

export interface Search {
  readonly among?: Among;
  readonly missing?: string;
  readonly ambiguous?: string;
}

/** Tells `who` when there is no single answer. */
export function findChannel(who: MushObject, name: string, search: Search = {}): Channel | undefined {
  const { among = 'known', missing = UNRECOGNIZED, ambiguous = AMBIGUOUS } = search;
  const found = candidates(who, name, among);
  if (found.length <= 1) return found[0] ?? refuse(who, missing);
  notify(who, ambiguous);
  listPartialMatches(who, name, among);
  return undefined;
}

/** Like `findChannel`, and being on it is not enough. */
export function findVisibleChannel(who: MushObject, name: string): Channel | undefined {
  const channel = name === '' ? refuse(who, 'You need to specify a channel.') : findChannel(who, name);
  return !channel || channel.isVisibleTo(who)
    ? channel
    : refuse(who, `CHAT: You can't do that with channel ${channel}.`);
}
