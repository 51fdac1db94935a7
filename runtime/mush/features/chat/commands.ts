/** The channel commands, and what the chat system does when objects come, go and are destroyed. */

import type { Call, CommandGroup, Declaration } from '../../game/declare.ts';
import { withoutObject } from '../../world/lock-keys.ts';
import type { MushObject } from '../../world/object.ts';
import { sameText } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { heirOf } from '../mail/commands.ts';
import * as admin from './administration.ts';
import { announcePresence } from './broadcast.ts';
import { LOCK_KINDS, Status } from './channel.ts';
import { candidates, channelsOf, joinedBy, mayStartChannel } from './channels.ts';
import { decompile, list, recall, showMembers, what } from './listings.ts';
import { changeStatus, changeTitle, join, leave } from './membership.ts';
import { chat, emit } from './speech.ts';

type Action = (who: MushObject, name: string, value: string, call: Call) => string | undefined;

const turning =
  (setting: keyof typeof Status, off = false): Action =>
  (who, name, value) =>
    changeStatus(who, name, setting, !off && !/^(?:n|of)/i.test(value));

/** Of several switches, the first here counts. */
const ACTIONS = Object.entries<Action>({
  list: (who, name, _, { switches }) => list(who, name, switches),
  add: admin.add,
  delete: admin.remove,
  name: admin.rename,
  rename: admin.rename,
  privs: admin.setFlags,
  recall: (who, name, _, { rights, switches }) => recall(who, name, rights, !switches.has('quiet')),
  decompile: (who, name, _, { switches }) => decompile(who, name, switches.has('brief')),
  describe: admin.describe,
  title: (who, name, title, { hasRight }) => changeTitle(who, name, hasRight ? title : undefined),
  mogrifier: admin.setMogrifier,
  chown: admin.chown,
  wipe: admin.wipe,
  mute: turning('quiet'),
  unmute: turning('quiet', true),
  hide: turning('hide'),
  unhide: turning('hide', true),
  gag: turning('gag'),
  ungag: turning('gag', true),
  combine: turning('combine'),
  uncombine: turning('combine', true),
  what,
  buffer: admin.setBuffer,
  on: join,
  join,
  off: leave,
  leave,
  who: showMembers,
});

function emitCommand(summary: string, spoofing: boolean): Declaration {
  return {
    usage: 'channel=text',
    summary,
    switches: `noeval noisy silent${spoofing ? '' : ' spoof'}`,
    right: 'text',
    restrict: 'nogagged',
    run: ({ who, left, right, switches }) =>
      emit(
        who,
        left,
        right,
        switches.has('silent') || !(switches.has('noisy') || who.world.config.noisy_cemit),
        spoofing,
      ),
  };
}

function forget(object: MushObject): void {
  for (const channel of channelsOf(object.world).all) {
    channel.leave(object);
    if (channel.mogrifier === object) channel.mogrifier = undefined;
    if (channel.owner === object) admin.handOver(channel, heirOf(object));
    // The next object with this number must not pass in its place.
    for (const [kind, key] of channel.locks) channel.locks.set(kind, withoutObject(key, object.id));
  }
}

export function watchMembers(world: World): void {
  world.channelsOf = (object) => joinedBy(object).map(({ name }) => name);
  world.isOnChannel = (who, name, asker) => {
    const named = channelsOf(world).all.find(({ plainName }) => sameText(plainName, name));
    return (named ?? candidates(asker, name)[0])?.member(who) !== undefined;
  };
  world.events.on('announce', announcePresence).on('destroy', forget);
  world.events.on('disconnect', (player, _session, last) => {
    for (const member of last ? joinedBy(player).flatMap((channel) => channel.member(player) ?? []) : [])
      member.status &= ~Status.gag;
  });
}

export const channelCommands: CommandGroup = {
  title: 'Channels',
  commands: {
    '@channel': {
      usage: '[channel[=value]]',
      summary: 'Lists, joins, leaves, makes and changes channels; the switch says which.',
      switches: `quiet brief ${ACTIONS.map(([name]) => name).join(' ')}`,
      right: 'list',
      restrict: 'nogagged',
      run(call) {
        const [, action] = ACTIONS.find(([name]) => call.switches.has(name)) ?? [];
        return action
          ? action(call.who, call.left, call.rights[0] ?? '', call)
          : 'What do you want to do with the channel?';
      },
    },
    '@chat': {
      usage: 'channel=text',
      summary: 'Speaks or poses on a channel; `+channel text` is short for it.',
      right: 'text',
      restrict: 'nogagged',
      run: ({ who, left, right }) => chat(who, left, right),
    },
    '@cemit': emitCommand('Shows text on a channel.', false),
    '@nscemit': emitCommand('Like @cemit; with the Can_spoof power, NOSPOOF does not show who did it.', true),
    '@clock': {
      usage: 'channel[=key]',
      summary: "Sets or clears the channel's lock that the switch names.",
      switches: LOCK_KINDS.join(' '),
      right: 'text',
      run({ who, left, right, switches }) {
        const kind = LOCK_KINDS.find((each) => switches.has(each));
        return kind ? admin.setLock(who, left, kind, right) : 'You must specify a type of lock!';
      },
    },
  },
  shorthand(who, line) {
    if (line[0] !== '+' && line[0] !== who.world.config.chat_token_alias[0]) return undefined;
    if (!mayStartChannel(who.world, line, 1)) return undefined;
    const [, name, text] = /^.(\S+)\s(.*)$/s.exec(line) ?? [];
    const isChat = name !== undefined && candidates(who, name, 'joined').length > 0;
    return isChat ? { name: '@chat', source: `${name}=${text}` } : undefined;
  },
};
