/** TinyMUX's way with channels, under the option `use_muxcomm`: each player has short names for them. */
import type { CommandGroup, Declaration } from '../../game/declare.ts';
import { isAttributeName } from '../../world/attribute.ts';
import { findAttribute } from '../../world/attributes.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { sameText, upper } from '../../world/text.ts';
import { type Channel, Status } from './channel.ts';
import { findChannel, joinedBy } from './channels.ts';
import { list, paddedName } from './listings.ts';
import { changeTitle, joinSelf, leaveSelf } from './membership.ts';

const STEM = 'CHANALIAS`';
const LONGEST_ALIAS = 15;
const WORDS = new Map([
  ['on', 'ungag'],
  ['off', 'gag'],
  ['who', 'who'],
]);

const attributeFor = (alias: string): string => STEM + upper(alias);
const aliasesOf = (who: MushObject) => who.attributes.sorted().filter(({ name }) => name.startsWith(STEM));
const joinedAs = (who: MushObject, name: string): Channel | undefined =>
  joinedBy(who).find(({ plainName }) => sameText(plainName, name));

function muxCommand(
  usage: string,
  summary: string,
  run: Declaration['run'],
  more: Partial<Declaration> = {},
): Declaration {
  return {
    usage,
    summary,
    restrict: 'nogagged',
    ...more,
    run: (call) => (call.who.world.config.use_muxcomm ? run(call) : 'Command disabled.'),
  };
}

export const muxCommands: CommandGroup = {
  title: 'Channels',
  commands: {
    addcom: muxCommand(
      'alias=channel',
      'Joins a channel under a short name.',
      ({ who, left, right }) => {
        const name = attributeFor(left);
        if (left.includes('`') || left.length > LONGEST_ALIAS || !isAttributeName(name)) return 'Invalid alias.';
        if (who.attributes.has(name)) return 'That alias is already in use.';
        if (who.attributes.size >= who.world.config.max_attrs_per_obj)
          return 'You have too many attributes for another alias.';
        const channel = findChannel(who, right, {
          missing: "I don't recognise that channel.",
          ambiguous: "I don't know which channel you mean.",
        });
        if (channel && !channel.member(who)) notify(who, joinSelf(who, channel.name) ?? '');
        if (!channel?.member(who)) return undefined;
        who.world.putAttribute(who, name, channel.plainName);
        return `Alias ${left} added for channel ${channel}.`;
      },
      { right: 'text' },
    ),
    delcom: muxCommand('alias', 'Drops a short name, and with the last one leaves the channel.', ({ who, left }) => {
      const alias = who.attributes.get(attributeFor(left));
      if (!alias) return 'No such alias.';
      who.world.removeAttribute(who, alias.name);
      return aliasesOf(who).some(({ value }) => sameText(value, alias.value))
        ? 'Alias removed.'
        : leaveSelf(who, alias.value);
    }),
    comlist: muxCommand('', 'Lists your short names for channels.', ({ who }) => {
      const rows = aliasesOf(who).flatMap(({ name, value }) => {
        const channel = joinedAs(who, value);
        const member = channel?.member(who);
        if (!channel || !member) return [];
        return `${name.slice(STEM.length).toLowerCase().padEnd(18)} ${paddedName(channel)} ${(member.has(Status.gag) ? 'Off' : 'On').padEnd(8)} ${member.title}`;
      });
      return [`${'Alias'.padEnd(18)} ${'Channel'.padEnd(30)} Status   Title`, ...rows, '-- End of comlist --'].join(
        '\n',
      );
    }),
    comtitle: muxCommand(
      'alias=title',
      'Sets your title on a channel.',
      ({ who, left, right, hasRight }) => {
        const alias = who.attributes.get(attributeFor(left));
        return alias ? changeTitle(who, alias.value, hasRight ? right : undefined) : `No such alias '${left}'.`;
      },
      { right: 'text' },
    ),
    '@clist': muxCommand('[prefix]', 'Lists the channels.', ({ who, left }) => list(who, left, new Set()), {
      switches: 'full',
    }),
  },
  shorthand(who, line) {
    if (!who.world.config.use_muxcomm) return undefined;
    const [, alias, text] = /^(\S+)\s+(.*)$/s.exec(line) ?? [];
    const name = alias && findAttribute(who, attributeFor(alias))?.value;
    if (!name || !joinedAs(who, name)) return undefined;
    const action = WORDS.get(text.toLowerCase());
    return action ? { name: `@channel/${action}`, source: name } : { name: '@chat', source: `${name}=${text}` };
  },
};
