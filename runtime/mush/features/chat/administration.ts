/** Making, changing and deleting channels. */

import { DENIED, single } from '../../game/replies.ts';
import { stripMarkup } from '../../values/markup.ts';
import { strictInteger } from '../../values/numbers.ts';
import { parseKey } from '../../world/lock-keys.ts';
import { match } from '../../world/match.ts';
import { charge, credit } from '../../world/money.ts';
import { systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { controls, isGuest } from '../../world/permissions.ts';
import { sameText } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { broadcast } from './broadcast.ts';
import { Channel, changeFlags, hasRankFor, Is, type LockKind, lockNameOf, titleOf } from './channel.ts';
import { channelsOf, findChannel } from './channels.ts';

/** The text that it gives is shown to `who`. */
export type Action = (who: MushObject, name: string, value: string) => string | undefined;

const LONGEST_NAME = 30;
const LONGEST_DESCRIPTION = 255;
const MOST_BLOCKS = 10;

export function nameProblem(world: World, name: string, renamed?: Channel): string | undefined {
  const plain = stripMarkup(name);
  if (!/^(?! )[ -{}~\xa0-\uffff]+(?<! )$/.test(plain)) return 'Invalid name for a channel.';
  if (plain.length > LONGEST_NAME) return 'The channel needs a shorter name.';
  const taken = channelsOf(world).all.some((channel) => channel !== renamed && sameText(channel.plainName, plain));
  return taken ? 'The channel needs a more unique name.' : undefined;
}

/** A change by someone who may modify the channel; anyone else gets `refusal`. */
function modifying(
  refusal: string,
  change: (channel: Channel, who: MushObject, value: string) => string | undefined,
): Action {
  return (who, name, value) => {
    const channel = findChannel(who, name);
    return channel && (channel.isModifiableBy(who) ? change(channel, who, value) : refusal);
  };
}

function checked(action: Action, needsValue = false): Action {
  return (who, name, value) => {
    if (name === '') return 'You must specify a channel.';
    if (isGuest(who)) return 'Guests may not modify channels.';
    return needsValue && value === '' ? 'What do you want to do with the channel?' : action(who, name, value);
  };
}

export const add = checked((who, name, list) => {
  const { world, owner } = who;
  const { config } = world;
  const channels = channelsOf(world);
  if (channels.all.length >= config.max_channels) return 'No more room for channels.';
  const problem = nameProblem(world, name);
  if (problem) return problem;
  const owned = channels.all.filter((channel) => channel.owner === owner).length;
  if (!who.privileged && owned >= config.max_player_chans) return 'You already own too many channels.';
  const flags = changeFlags(0, list || config.channel_flags);
  if (!hasRankFor(who, flags)) return "You can't create channels of that type.";
  if (!charge(owner, config.chan_cost)) return `You can't afford the ${config.chan_cost} ${config.money_plural}.`;
  const channel = new Channel(name, owner, flags || Is.player, config.chan_cost);
  channel.locks.set('mod', { kind: 'object', sigil: '=', id: who.id });
  channels.add(channel);
  return `CHAT: Channel ${channel} created.`;
});

function empty(channel: Channel, by: MushObject): void {
  for (const { who } of channel.members) {
    channel.leave(who);
    notify(who, `CHAT: ${by.name} has removed all users from ${channel}.`);
  }
}

export const remove = checked((who, name) => {
  const channel = findChannel(who, name);
  if (!channel) return undefined;
  if (!who.wizard && who !== channel.owner) return DENIED;
  empty(channel, who);
  credit(channel.owner, channel.cost);
  channelsOf(who.world).remove(channel);
  return 'Channel removed.';
});

export const wipe = modifying('CHAT: Wipe that silly grin off your face instead.', (channel, who) => {
  empty(channel, who);
  return `CHAT: Channel ${channel} wiped.`;
});

export const rename = checked(
  modifying(DENIED, (channel, who, name) => {
    const problem = nameProblem(who.world, name, channel);
    if (problem) return problem;
    const news = `has renamed ${channel.name} to ${name}.`;
    channel.name = name;
    channelsOf(who.world).add(channel);
    broadcast(channel, who, '@', news);
    return 'Channel renamed.';
  }),
  true,
);

export const setFlags = checked(
  modifying(DENIED, (channel, who, list) => {
    const flags = changeFlags(channel.flags, list);
    if (!who.wizard && !hasRankFor(who, flags)) return "You can't make channels that type.";
    if (flags & Is.disabled) notify(who, 'Warning: channel will be disabled.');
    if (flags === channel.flags) return `Invalid or same permissions on channel ${channel}. No changes made.`;
    channel.flags = flags;
    return `Permissions on channel ${channel} changed.`;
  }),
  true,
);

export const describe = modifying('CHAT: Yeah, right.', (channel, _who, description) => {
  if (description.length > LONGEST_DESCRIPTION) return 'CHAT: New description too long.';
  channel.description = description;
  return `CHAT: Channel ${channel} description ${description === '' ? 'cleared' : 'set'}.`;
});

export const setMogrifier = modifying('CHAT: Only a channel modifier can do that.', (channel, who, name) => {
  const old = channel.mogrifier;
  if (name === '') {
    channel.mogrifier = undefined;
    return `CHAT: Channel ${channel} ${old ? `no longer mogrified by ${old.name}` : "isn't being mogrified"}.`;
  }
  const mogrifier = single(who, match(who, name), "I can't see that here.", "I don't know which thing you mean.");
  if (!mogrifier) return undefined;
  if (!controls(who, mogrifier)) return 'CHAT: You must control the mogrifier.';
  channel.mogrifier = mogrifier;
  return `CHAT: Channel ${channel} now mogrified by ${mogrifier.name}.`;
});

/** The old owner gets the deposit back. */
export function handOver(channel: Channel, owner: MushObject): void {
  credit(channel.owner, channel.cost);
  Object.assign(channel, { owner, cost: 0 });
}

export const chown: Action = (who, name, ownerName) => {
  if (!who.wizard) return 'CHAT: Only a Wizard can do that.';
  const channel = findChannel(who, name);
  const owner = who.world.player(ownerName);
  if (!channel || !owner) return channel && 'CHAT: Invalid owner.';
  handOver(channel, owner);
  return `CHAT: Channel ${channel} now owned by ${systemName(owner)}.`;
};

const resize = modifying(DENIED, (channel, _who, size) => {
  const [had, blocks] = [channel.recall.capacity > 0, Number(size)];
  channel.recall.resize(blocks);
  if (blocks === 0) return `CHAT: Channel buffering ${had ? '' : 'already '}disabled for channel ${channel}.`;
  return had ? `CHAT: Resizing buffer of channel ${channel}` : `CHAT: Buffering enabled on channel ${channel}.`;
});

export const setBuffer: Action = (who, name, size) => {
  if (name === '') return 'You need to specify a channel.';
  const blocks = strictInteger(size);
  if (blocks === undefined) return 'You need to specify the amount of data (In 8kb chunks) to use for the buffer.';
  return blocks < 0 || blocks > MOST_BLOCKS ? 'Invalid buffer size.' : resize(who, name, String(blocks));
};

export function setLock(who: MushObject, name: string, kind: LockKind, text: string): string | undefined {
  const channel = findChannel(who, name);
  if (!channel) return undefined;
  if (!channel.isModifiableBy(who)) return `CHAT: Channel ${channel} resists.`;
  const key = text === '' ? undefined : parseKey(who, text, lockNameOf(kind));
  if (key) channel.locks.set(kind, key);
  else if (text === '') channel.locks.delete(kind);
  else return "CHAT: I don't understand that key.";
  return `CHAT: ${titleOf(kind)}lock on ${channel} ${key ? 'set' : 'reset'}.`;
}
