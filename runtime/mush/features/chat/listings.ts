/** What @channel shows: the list, one channel's details, its members, its history, and the commands that remake it. */

import { showTime } from '../../values/calendar.ts';
import { decompose } from '../../values/decompose.ts';
import { spacesAfter } from '../../values/display-width.ts';
import { parseDuration } from '../../values/durations.ts';
import { strictInteger } from '../../values/numbers.ts';
import { styledName, systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { isGuest, seesAll } from '../../world/permissions.ts';
import { inEnglish } from '../../world/text.ts';
import { type Channel, Is, LOCK_KINDS, type LockKind, type Member, Status, showFlags } from './channel.ts';
import { findVisibleChannel, startingWith, UNRECOGNIZED } from './channels.ts';
import type { Line, Recall } from './recall.ts';

const HEADING = `${'Name'.padEnd(30)} Users     Msgs ${'Chan Type'.padEnd(16)} Status    Buf`;
const LOCKS_AS_SHOWN: readonly LockKind[] = ['mod', 'hide', 'join', 'speak', 'see'];
const USUAL_RECALL = 10;

export const paddedName = ({ name, plainName }: Channel): string => name + spacesAfter(plainName, 30);

function row(channel: Channel, who: MushObject): string {
  const member = channel.member(who);
  const flag = (bit: number, letter: string, otherwise = '-'): string => (channel.is(bit) ? letter : otherwise);
  const flags = [
    flag(Is.disabled, 'D'),
    flag(Is.player, 'P'),
    flag(Is.thing, 'T'),
    flag(Is.admin, 'A', flag(Is.wizard, 'W')),
    flag(Is.quiet, 'Q'),
    flag(Is.hideOk, 'H'),
    flag(Is.open, 'o'),
  ];
  const locks = LOCK_KINDS.map((kind, index) => (channel.locks.has(kind) ? 'jsmvh'[index] : '-'));
  const status = !member ? 'Off' : member.has(Status.gag) ? 'Gag' : 'On ';
  const settings =
    (member?.has(Status.quiet) ? 'Q' : ' ') +
    (member?.isHidden ? 'H' : ' ') +
    (member?.has(Status.combine) ? 'C' : ' ');
  return [
    paddedName(channel),
    String(channel.members.length).padStart(5),
    String(channel.messageCount).padStart(8),
    `[${flags.join('')} ${locks.join('')}${channel.owner === who ? '*' : '-'}]`,
    `[${status} ${settings}]`,
    String(channel.recall.blocks).padStart(3),
  ].join(' ');
}

const visible = (who: MushObject, start: string): Channel[] =>
  startingWith(who.world, start).filter((channel) => channel.isVisibleTo(who));

function tell(who: MushObject, lines: readonly (string | false | undefined)[]): undefined {
  for (const line of lines) if (line) notify(who, line);
}

/** The switches `on` and `off` narrow the list, and `quiet` gives only names. */
export function list(who: MushObject, start: string, switches: ReadonlySet<string>): string | undefined {
  const narrowed = switches.has('on') !== switches.has('off');
  const channels = visible(who, start).filter(
    (channel) => !narrowed || switches.has(channel.member(who) ? 'on' : 'off'),
  );
  if (switches.has('quiet')) return `CHAT: Channel list: ${channels.map(({ name }) => name).join(', ') || '(None)'}`;
  return tell(who, [HEADING, ...channels.map((channel) => row(channel, who))]);
}

const locksOf = (channel: Channel): LockKind[] => LOCKS_AS_SHOWN.filter((kind) => channel.locks.has(kind));

export function what(who: MushObject, start: string): string | undefined {
  const channels = visible(who, start);
  for (const channel of channels) {
    const { mogrifier, recall } = channel;
    const locks = channel.showsLocksTo(who)
      ? locksOf(channel).map((kind) => `\n${kind.padStart(7)}: ${channel.showLock(who, kind)}`)
      : [];
    tell(who, [
      channel.name,
      `Description: ${channel.description}`,
      `Owner: ${systemName(channel.owner)}`,
      mogrifier && `Mogrifier: ${mogrifier.name} (${mogrifier})`,
      `Flags: ${showFlags(channel.flags)}`,
      recall.capacity > 0 &&
        `Recall buffer: ${recall.capacity}b (${recall.blocks} full lines), with ${recall.lines.length} lines stored.`,
      locks.length > 0 && `Locks:${locks.join('')}`,
    ]);
  }
  return channels.length === 0 ? UNRECOGNIZED : undefined;
}

function commandsFor(channel: Channel, who: MushObject, brief: boolean): (string | false | undefined)[] {
  const { plainName: name, mogrifier, recall } = channel;
  const members = brief ? [] : channel.members.filter(({ isHidden }) => !isHidden || seesAll(who));
  return [
    `@channel/add ${decompose(channel.name)} = ${showFlags(channel.flags)}`,
    `@channel/chown ${name} = ${channel.owner.name}`,
    mogrifier && `@channel/mogrifier ${name} = ${mogrifier}`,
    ...locksOf(channel).map((kind) => `@clock/${kind} ${name} = ${channel.showLock(who, kind)}`),
    `@channel/desc ${name} = ${channel.description}`,
    recall.capacity > 0 && `@channel/buffer ${name} = ${recall.blocks}`,
    ...members.map(
      (member) => `@channel/on ${name} = ${member.who.type === 'player' ? `*${member.who.name}` : member.who}`,
    ),
  ];
}

export function decompile(who: MushObject, start: string, brief: boolean): string | undefined {
  const lines = startingWith(who.world, start).flatMap((channel) => {
    if (channel.showsLocksTo(who)) return commandsFor(channel, who, brief);
    return channel.isVisibleTo(who) ? `CHAT: You don't have permission to decompile ${channel}.` : [];
  });
  return lines.length === 0 ? 'CHAT: No channel matches that string.' : tell(who, lines);
}

function showMember(member: Member): string {
  const notes = [member.isHidden && 'hidden', member.has(Status.gag) && 'gagging'].filter(Boolean).join();
  return `${styledName(member.who, 'chat')}${member.who.type === 'thing' ? `(${member.who})` : ''}${notes && ` (${notes})`}`;
}

export function showMembers(who: MushObject, name: string): string | undefined {
  const channel = findVisibleChannel(who, name);
  if (!channel) return undefined;
  const present = channel.members.filter((member) => member.isPresentFor(who));
  if (present.length === 0) return 'There are no connected players on that channel.';
  // PennMUSH says "and" only before the channel's very last member.
  const names = present.map(showMember);
  return tell(who, [
    `Members of channel ${channel} are:`,
    present.at(-1) === channel.members.at(-1) ? inEnglish(names) : names.join(', '),
  ]);
}

/** Reads how much to recall: a number of lines, 0 for all, or a duration such as `5m`. */
export function parseAmount(text: string): ((recall: Recall) => number) | undefined {
  const lines = text === '' ? USUAL_RECALL : strictInteger(text);
  if (lines !== undefined) return lines < 0 ? undefined : () => lines || Number.MAX_SAFE_INTEGER;
  const seconds = parseDuration(text);
  return seconds === undefined ? undefined : (recall) => recall.countWithin(seconds);
}

export const showLine = ({ text, time }: Line, dated: boolean): string =>
  dated ? `[${showTime(time)}] ${text}` : text;

export function recall(
  who: MushObject,
  name: string,
  [amountText = '', first = '']: readonly string[],
  dated: boolean,
): string | undefined {
  const amount = parseAmount(amountText);
  if (name !== '' && first !== '' && strictInteger(first) === undefined)
    return 'Which line do you want to start recall from?';
  if (name !== '' && !amount) return 'How many lines did you want to recall?';
  const channel = findVisibleChannel(who, name);
  if (!channel || !amount) return undefined;
  if (!channel.member(who) && (isGuest(who) || !channel.lets(who, 'join')))
    return 'CHAT: You must be able to join a channel to recall from it.';
  const history = channel.recall;
  if (history.capacity === 0) return "CHAT: That channel doesn't have a recall buffer.";
  const count = amount(history);
  const start = history.startOf(count, Number(first));
  if (start >= history.lines.length) return 'CHAT: Nothing to recall.';
  return tell(who, [
    `CHAT: Recall from channel ${channel}`,
    ...history.read(who, start, count).map((line) => showLine(line, dated)),
    'CHAT: End recall',
    (start > 0 || count < history.lines.length) &&
      `CHAT: To recall the entire buffer, use @chan/recall ${channel.name}=0`,
  ]);
}
