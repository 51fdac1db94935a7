import { type EagerFunction, group, type Result } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { define, definePlain } from '../../functions/define.ts';
import { objectArgument, requireCommand } from '../../functions/object-arguments.ts';
import { Errors, fail } from '../../values/errors.ts';
import { delimiterArgument, joinList } from '../../values/lists.ts';
import { integerArgument } from '../../values/numbers.ts';
import { isTrue } from '../../values/value.ts';
import { match } from '../../world/match.ts';
import { notify } from '../../world/notify.ts';
import { dbref, type MushObject } from '../../world/object.ts';
import { canExamine, seesAll } from '../../world/permissions.ts';
import { splitOnce } from '../../world/text.ts';
import { setLock } from './administration.ts';
import { type Channel, hasRankFor, LOCK_KINDS, type Member, Status, showFlags } from './channel.ts';
import { candidates, channelsOf, findChannel, joinedBy } from './channels.ts';
import { parseAmount, showLine } from './listings.ts';
import { emit } from './speech.ts';

const MISSING = '#-1 NO SUCH CHANNEL';
const UNNAMED = '#-1 NO CHANNEL GIVEN';
const NOT_ON = '#-1 NOT ON CHANNEL';

function channelArgument(who: MushObject, name: string, unnamed = UNNAMED): Channel {
  const [channel, other] = name === '' ? fail(unnamed) : candidates(who, name);
  return other ? fail('#-2 AMBIGUOUS CHANNEL NAME') : (channel ?? fail(MISSING));
}

function visibleArgument(who: MushObject, name: string): Channel {
  const channel = channelArgument(who, name);
  return channel.isVisibleTo(who) ? channel : fail(MISSING);
}

const fact = (summary: string, of: (channel: Channel) => Result): EagerFunction =>
  definePlain('channel', summary, ({ executor }, name) => of(visibleArgument(executor, name)));

/** Shows `text`, if any, and gives the empty result of a function that only acts. */
function tell(who: MushObject, text: string | undefined): string {
  notify(who, text ?? '');
  return '';
}

function statusNames(member: Member): string[] {
  const others = (['quiet', 'gag', 'combine'] as const).filter((name) => member.has(Status[name]));
  return [...(member.isHidden ? ['hide'] : []), ...others].map((name) => name[0].toUpperCase() + name.slice(1));
}

function flags(summary: string, asLetters: boolean): EagerFunction {
  return definePlain('channel[, object]', summary, (frame, name, objectName) => {
    const channel = visibleArgument(frame.executor, name);
    if (objectName === undefined) return showFlags(channel.flags, asLetters);
    const object = objectArgument(frame, objectName, Errors.noMatch);
    if (!canExamine(frame.executor, object)) return Errors.permission;
    const names = statusNames(channel.member(object) ?? fail(NOT_ON));
    return asLetters ? names.map(([letter]) => letter).join('') : names.join(' ').replace(/^Hide$/, 'Hide ');
  });
}

function emitting(summary: string, spoofing: boolean): EagerFunction {
  return define('channel, text[, noisy]', summary, ({ executor, world }, name, text, noisy = '') => {
    if (!world.engine.mayUse(executor, spoofing ? '@NSCEMIT' : '@CEMIT')) return Errors.permission;
    return tell(executor, emit(executor, name, text, !isTrue(noisy), spoofing));
  });
}

function channels({ executor, world }: Frame, first = '', delimiter?: string): string {
  const object = first === '' ? undefined : match(executor, first);
  const names = (list: readonly Channel[], separator?: string) =>
    joinList(
      list.map(({ name }) => name),
      delimiterArgument(separator),
    );
  if (typeof object === 'object') {
    const isShown = (channel: Channel) =>
      channel.isVisibleTo(executor) && (seesAll(executor) || !channel.member(object)?.isHidden);
    return names(
      joinedBy(object).filter((channel) => canExamine(executor, object) || isShown(channel)),
      delimiter,
    );
  }
  if (first.length > 1) return tell(executor, object ? "I don't know which thing you mean." : "I can't see that here.");
  return names(
    channelsOf(world).all.filter((channel) => channel.isVisibleTo(executor)),
    first,
  );
}

function members({ executor }: Frame, name: string, which = '', skipGagged = ''): string {
  const [channel, other] = candidates(executor, name);
  if (!channel || other) return tell(executor, other ? "I can't tell which channel you mean." : 'No such channel.');
  const wanted = which.toLowerCase() || 'on';
  if (!['on', 'off', 'all'].includes(wanted)) return '#-1 INVALID ARGUMENT';
  if (!channel.isVisibleTo(executor.owner) && !channel.isVisibleTo(executor)) return '#-1 NO PERMISSIONS FOR CHANNEL';
  const shown = channel.members.filter((member) => {
    if (isTrue(skipGagged) && member.has(Status.gag)) return false;
    return wanted === 'all' || member.who.type === 'thing' || member.isPresentFor(executor) === (wanted === 'on');
  });
  return shown.map(({ who }) => who).join(' ');
}

function recalled(
  { executor }: Frame,
  name: string,
  amountText = '',
  first = '',
  separator?: string,
  dated = '',
): string {
  if (name === '') return MISSING;
  const amount = parseAmount(amountText);
  if (!amount && !/^-\d+$/.test(amountText)) return Errors.integer;
  const from = first === '' ? 0 : integerArgument(first);
  const between = delimiterArgument(separator);
  if (!amount) return Errors.positiveInteger;
  const channel = findChannel(executor, name) ?? channelArgument(executor, name);
  if (!channel.isVisibleTo(executor) || !(channel.member(executor) || hasRankFor(executor, channel.flags)))
    return Errors.permission;
  const { recall } = channel;
  if (recall.capacity === 0) return '#-1 NO RECALL BUFFER';
  const count = amount(recall);
  return joinList(
    recall.read(executor, recall.startOf(count, from), count).map((line) => showLine(line, isTrue(dated))),
    between,
  );
}

export const channelFunctions = group('Channels', {
  channels: definePlain(
    '[object[, delimiter]]',
    'The channels that an object is on, or all that you can see.',
    channels,
  ),
  cwho: definePlain('channel[, on|off|all[, skip gagged]]', 'The members of a channel.', members),
  cdesc: fact("A channel's description.", ({ description }) => description),
  cowner: fact("A channel's owner.", ({ owner }) => dbref(owner)),
  cmogrifier: fact("A channel's mogrifier.", ({ mogrifier }) => dbref(mogrifier)),
  cusers: fact('How many members a channel has.', (channel) => channel.members.length),
  cmsgs: fact('How many messages a channel has carried since the game started.', ({ messageCount }) => messageCount),
  cbuffer: fact("The size of a channel's recall buffer, in bytes.", ({ recall }) => recall.capacity),
  cflags: flags("The letters of a channel's flags, or of a member's.", true),
  clflags: flags("The names of a channel's flags, or of a member's.", false),
  ctitle: definePlain('channel, object', "A member's title.", (frame, name, objectName) => {
    const { executor } = frame;
    const channel = visibleArgument(executor, name);
    const object = objectArgument(frame, objectName, Errors.noMatch);
    const member = channel.member(object);
    const couldSee = (channel.member(executor) || channel.lets(executor, 'join')) && !member?.isHidden;
    return couldSee || canExamine(executor, object) ? (member?.title ?? NOT_ON) : Errors.permission;
  }),
  cstatus: definePlain('channel, object', 'On, Off or Gag.', (frame, name, objectName) => {
    const channel = visibleArgument(frame.executor, name);
    const object = objectArgument(frame, objectName, Errors.noMatch);
    const member = channel.member(object);
    if (!member?.isPresentFor(canExamine(frame.executor, object) ? frame.world.god : frame.executor)) return 'Off';
    return member.has(Status.gag) ? 'Gag' : 'On';
  }),
  clock: definePlain(
    'channel/lock[, key]',
    "Gives or sets a channel's lock; without a name, the join lock.",
    (frame, path, key) => {
      const { executor } = frame;
      const [name, lock = 'join'] = splitOnce(path, '/');
      const channel = channelArgument(executor, name, MISSING);
      const kind = LOCK_KINDS.find((each) => each === lock.toLowerCase()) ?? fail('#-1 NO SUCH LOCK TYPE');
      if (key !== undefined) return tell(executor, setLock(requireCommand(frame, '@CLOCK'), name, kind, key));
      return channel.showsLocksTo(executor) ? channel.showLock(executor, kind) : Errors.permission;
    },
  ),
  cemit: emitting('Shows text on a channel.', false),
  nscemit: emitting('Like cemit(); with the Can_spoof power, NOSPOOF does not show who did it.', true),
  crecall: definePlain(
    'channel[, lines[, first[, separator[, dated]]]]',
    "Lines from a channel's recall buffer.",
    recalled,
  ),
  cbufferadd: define(
    'channel, text[, spoof]',
    "Adds a line to a channel's recall buffer without showing it.",
    (frame, name, text, spoof = '') => {
      const who = requireCommand(frame, '@CEMIT');
      if (name !== '' && text === '') return '#-1 NO TEXT GIVEN';
      if (isTrue(spoof)) requireCommand(frame, '@NSCEMIT');
      const channel = channelArgument(who, name);
      if (!channel.isModifiableBy(who)) return Errors.permission;
      if (channel.recall.capacity === 0) return '#-1 CHANNEL DOES NOT HAVE A BUFFER';
      channel.recall.add(text);
      return '';
    },
  ),
});
