/** Joining and leaving channels, and a member's own settings. */

import { refuse } from '../../game/replies.ts';
import { stripMarkup, visibleLength } from '../../values/markup.ts';
import { Match, matchOne } from '../../world/match.ts';
import { systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import { type MushObject, Types } from '../../world/object.ts';
import { controls, isGuest } from '../../world/permissions.ts';
import { announceMembership } from './broadcast.ts';
import { type Channel, Is, Status } from './channel.ts';
import { candidates, findChannel, findVisibleChannel, joinedBy, UNRECOGNIZED } from './channels.ts';

const INVALID_TARGET = 'Invalid target.';
const NO_GUESTS = 'Guests are not allowed to join channels.';

const wrongType = (channel: Channel): string => `Sorry, wrong type of thing for channel ${channel}.`;

/** A wizard may overrule the channel's rules, with a warning. */
function admits(channel: Channel, who: MushObject, actor: MushObject, warning: string): boolean {
  if (channel.lets(who, 'join')) return true;
  notify(
    actor,
    actor.wizard
      ? `CHAT: Warning: ${warning} channel join permissions! (joining anyway)`
      : 'Permission to join denied.',
  );
  return actor.wizard;
}

export function joinSelf(who: MushObject, name: string): string | undefined {
  if (isGuest(who)) return NO_GUESTS;
  const [joined] = candidates(who, name, 'joined');
  const channel = findChannel(who, name, {
    among: 'unjoined',
    missing: joined ? `CHAT: You are already on channel ${joined}.` : UNRECOGNIZED,
  });
  if (channel && !channel.takesTypeOf(who)) return wrongType(channel);
  if (!channel || !admits(channel, who, who, "You don't meet") || channel.member(who)) return undefined;
  channel.join(who);
  notify(who, `CHAT: You join channel ${channel}.`);
  announceMembership(channel, who, 'joined');
  return undefined;
}

export function leaveSelf(who: MushObject, name: string): string | undefined {
  if (isGuest(who)) return 'Guests are not allowed to leave channels.';
  const [unjoined] = candidates(who, name, 'unjoined');
  const channel = findChannel(who, name, {
    among: 'joined',
    missing: unjoined ? `CHAT: You are not on channel ${unjoined}.` : UNRECOGNIZED,
  });
  if (!channel) return undefined;
  channel.leave(who);
  announceMembership(channel, who, 'left');
  return `CHAT: You leave channel ${channel}.`;
}

type Change = (channel: Channel, target: MushObject, who: MushObject) => string | undefined;

/** Without a target, the command is about whoever gives it. */
function aboutAnyone(ownWay: typeof joinSelf, change: Change) {
  return (who: MushObject, name: string, targetName: string): string | undefined => {
    if (name !== '' && targetName === '') return ownWay(who, name);
    const channel = findVisibleChannel(who, name);
    if (!channel) return undefined;
    const target = who.world.player(targetName) ?? matchOne(who, targetName, Match.objects, Types.thing);
    return target ? change(channel, target, who) : INVALID_TARGET;
  };
}

export const join = aboutAnyone(joinSelf, (channel, target, who) => {
  if (!channel.takesTypeOf(target)) return wrongType(channel);
  if (isGuest(who)) return NO_GUESTS;
  if (!controls(who, target)) return INVALID_TARGET;
  if (channel.member(target)) return `${systemName(target)} is already on channel ${channel}.`;
  if (!admits(channel, target, who, 'Target does not meet') || channel.member(target)) return undefined;
  channel.join(target);
  notify(target, `CHAT: ${systemName(who)} joins you to channel ${channel}.`);
  notify(who, `CHAT: You join ${systemName(target)} to channel ${channel}.`);
  announceMembership(channel, target, 'joined');
  return undefined;
});

export const leave = aboutAnyone(leaveSelf, (channel, target, who) => {
  if (!controls(who, target) && !channel.isModifiableBy(who)) return INVALID_TARGET;
  if (isGuest(who)) return 'Guests may not leave channels.';
  if (!channel.leave(target)) return `${systemName(target)} is not on channel ${channel}.`;
  announceMembership(channel, target, 'left');
  notify(target, `CHAT: ${systemName(who)} removes you from channel ${channel}.`);
  return `CHAT: You remove ${systemName(target)} from channel ${channel}.`;
});

/** How turning a setting on or off is confirmed, for one channel and for all. */
type Wording = (on: boolean, channel?: Channel) => string;

const hearing =
  (what: string, participle: string): Wording =>
  (on, channel) =>
    channel
      ? `You will ${on ? 'no longer' : 'now'} hear ${what} on channel ${channel}.`
      : `All channels have been ${on ? '' : 'un'}${participle}.`;

const WORDINGS: Record<keyof typeof Status, Wording> = {
  quiet: hearing('connection messages', 'muted'),
  gag: hearing('messages', 'gagged'),
  hide(on, channel) {
    if (channel) return `You ${on ? 'no longer' : 'now'} appear on channel ${channel}'s who list.`;
    return on ? 'You hide on all the channels you can.' : 'You unhide on all channels.';
  },
  combine: (on, channel) =>
    channel
      ? `Connect messages on channel ${channel} will ${on ? 'now' : 'no longer'} be combined with others.`
      : `All channels have been ${on ? '' : 'un'}combined.`,
};

const mayHide = (who: MushObject, channel: Channel): boolean =>
  who.privileged || who.hasPower('HIDE') || (channel.is(Is.hideOk) && channel.lets(who, 'hide'));

/** Without a name, for every channel that `who` is on. */
export function changeStatus(
  who: MushObject,
  name: string,
  setting: keyof typeof Status,
  on: boolean,
): string | undefined {
  if (setting === 'combine' && who.type !== 'player') return 'Only players can use that option.';
  const named = name === '' ? undefined : findChannel(who, name, { among: 'joined' });
  const channels = named ? [named] : name === '' ? joinedBy(who) : [];
  if (channels.length === 0) return name === '' ? 'You are not on any channels.' : undefined;
  const allowed = channels.filter((channel) => !on || setting !== 'hide' || mayHide(who, channel));
  if (named && allowed.length === 0) return `You are not permitted to hide on channel ${named}.`;
  for (const member of allowed.flatMap((channel) => channel.member(who) ?? [])) {
    member.status = on ? member.status | Status[setting] : member.status & ~Status[setting];
  }
  return WORDINGS[setting](on, named);
}

/** Without `title`, shows it. */
export function changeTitle(who: MushObject, name: string, title: string | undefined): string | undefined {
  const channel = name === '' ? refuse(who, 'You must specify a channel.') : findChannel(who, name);
  if (!channel) return undefined;
  const member = channel.member(who);
  if (!member) return `You are not on channel ${channel}.`;
  if (title === undefined)
    return member.title ? `Your title on ${channel} is '${member.title}'.` : `You have no title set on ${channel}.`;
  if (visibleLength(title) > who.world.config.chan_title_len) return 'Title too long.';
  if (/[\x07\t-\r]/.test(stripMarkup(title))) return 'Invalid character in title.';
  member.title = title;
  if (who.is('QUIET')) return undefined;
  return `Title ${title === '' ? 'cleared' : 'set'} for ${channel.is(Is.noTitles) ? '(NoTitles) ' : ''}channel ${channel}.`;
}
