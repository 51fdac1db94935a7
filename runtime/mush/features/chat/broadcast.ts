/** How something said on a channel is formatted and reaches its members. */
import { clip, isTrue } from '../../values/value.ts';
import { findAttribute } from '../../world/attributes.ts';
import { passesLock } from '../../world/locks.ts';
import { styledName } from '../../world/names.ts';
import { notify, notifyAll } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { isDark, seesAll } from '../../world/permissions.ts';
import { type Channel, Is, type Member, Status } from './channel.ts';
import { joinedBy } from './channels.ts';

/** The character that softcode is given for it: speech, pose, pose without a space, emit, or a coming or going. */
export type Kind = '"' | ':' | ';' | '|' | '@';

export interface Manner {
  /** Without the channel's name in front. */
  readonly silent?: boolean;
  /** Members who are set NOSPOOF are told the speaker. */
  readonly attributed?: boolean;
  /** Only for the speaker and those who see all. */
  readonly secret?: boolean;
  /** Not for members who have their connection messages combined. */
  readonly separate?: boolean;
}

/** The pieces of a line, each of which the channel's mogrifier may replace. */
interface Parts {
  CHANNAME: string;
  TITLE: string;
  PLAYERNAME: string;
  SPEECHTEXT: string;
  MESSAGE: string;
}

/** Mogrifiers and formats are softcode, which can speak on a channel in turn. */
const DEEPEST = 5;
let depth = 0;

function partsOf(channel: Channel, speaker: MushObject, text: string): Parts {
  const title = channel.is(Is.noTitles) ? '' : (channel.member(speaker)?.title ?? '');
  const name = channel.is(Is.noNames) ? (title ? '' : 'Someone') : styledName(speaker, 'chat');
  return { CHANNAME: String(channel), TITLE: title, PLAYERNAME: name, SPEECHTEXT: 'says', MESSAGE: text };
}

function lineOf(kind: Kind, { CHANNAME, TITLE, PLAYERNAME, SPEECHTEXT, MESSAGE }: Parts, silent?: boolean): string {
  const name = TITLE && kind !== '@' ? `${TITLE} ${PLAYERNAME}` : PLAYERNAME;
  const said =
    kind === '|'
      ? MESSAGE
      : kind === '"'
        ? `${name} ${SPEECHTEXT}, "${MESSAGE}"`
        : `${name}${kind === ';' ? '' : ' '}${MESSAGE}`;
  return clip(silent ? said : `${CHANNAME} ${said}`);
}

/** Calls MOGRIFY`name; without the attribute, or a mogrifier that the speaker may use, the result is empty. */
function mogrifierFor({ mogrifier }: Channel, speaker: MushObject): (name: string, ...args: string[]) => string {
  if (!mogrifier || !passesLock(speaker, mogrifier, 'Use')) return () => '';
  return (name, ...args) => {
    const attribute = findAttribute(mogrifier, `MOGRIFY\`${name}`);
    return attribute ? speaker.world.engine.call(mogrifier, attribute, speaker, args) : '';
  };
}

const chatFormat = ({ world }: MushObject, args: string[]) => ({ reader: world.god, attribute: 'CHATFORMAT', args });

function hears(member: Member, speaker: MushObject, kind: Kind, { secret, separate }: Manner): boolean {
  const { who } = member;
  if (member.has(Status.gag | (kind === '@' ? Status.quiet : 0) | (separate ? Status.combine : 0))) return false;
  return (who.type !== 'player' || who.is('CONNECTED')) && (!secret || who === speaker || seesAll(who));
}

function transmit(channel: Channel, speaker: MushObject, kind: Kind, text: string, manner: Manner): void {
  const parts = partsOf(channel, speaker, text);
  const mogrify = mogrifierFor(channel, speaker);
  const ask = (name: string): string => mogrify(name, kind, channel.name, text, parts.PLAYERNAME, parts.TITLE);
  const objection = ask('BLOCK');
  if (objection !== '') {
    notify(speaker, objection);
    return;
  }
  const [unformatted, unrecorded] = [isTrue(ask('OVERRIDE')), isTrue(ask('NOBUFFER'))];
  const volume = manner.silent ? 'silent' : 'noisy';
  for (const name of channel.mogrifier ? (Object.keys(parts) as (keyof Parts)[]) : []) {
    if (name === 'SPEECHTEXT' && kind !== '"') continue;
    const { MESSAGE, TITLE, PLAYERNAME, SPEECHTEXT } = parts;
    parts[name] =
      mogrify(name, parts[name], channel.name, kind, MESSAGE, TITLE, PLAYERNAME, SPEECHTEXT, volume) || parts[name];
  }
  const { CHANNAME, TITLE, PLAYERNAME, SPEECHTEXT, MESSAGE } = parts;
  const details = kind === '@' ? [`${PLAYERNAME} ${MESSAGE}`, PLAYERNAME, ''] : [MESSAGE, PLAYERNAME, TITLE];
  const usual = lineOf(kind, parts, manner.silent);
  const line = mogrify('FORMAT', kind, CHANNAME, ...details, usual, SPEECHTEXT, volume) || usual;
  const format = unformatted
    ? undefined
    : chatFormat(speaker, [kind, channel.name, ...details, line, SPEECHTEXT, volume]);
  const audience = channel.members.filter((member) => hears(member, speaker, kind, manner)).map(({ who }) => who);
  notifyAll(audience, line, { speaker, heard: true, spoofed: !manner.attributed, format });
  if (!unrecorded) channel.recall.add(line, manner.secret ? speaker : undefined);
  if (kind !== '@' && !channel.member(speaker)) notify(speaker, `To channel ${channel.name}: ${line}`);
}

/** Checks no permission. */
export function broadcast(channel: Channel, speaker: MushObject, kind: Kind, text: string, manner: Manner = {}): void {
  if (channel.is(Is.disabled) || depth >= DEEPEST) return;
  depth++;
  try {
    transmit(channel, speaker, kind, text, manner);
  } finally {
    depth--;
  }
}

export function announceMembership(channel: Channel, who: MushObject, verb: 'joined' | 'left'): void {
  if (!channel.is(Is.quiet) && !isDark(who)) broadcast(channel, who, '@', `has ${verb} this channel.`);
}

/** Tells a player's channels that they have come or gone; those who asked for it get one line for all. */
export function announcePresence(player: MushObject, text: string): void {
  const combined = new Map<MushObject, string[]>();
  for (const channel of joinedBy(player).filter((each) => !each.is(Is.quiet))) {
    const secret = text.includes('HIDDEN') || channel.member(player)?.isHidden;
    broadcast(channel, player, '@', text, { secret, separate: true });
    for (const member of channel.members) {
      if (member.has(Status.combine) && hears(member, player, '@', { secret }))
        combined.set(member.who, [...(combined.get(member.who) ?? []), channel.name]);
    }
  }
  for (const [viewer, names] of combined) {
    const name = styledName(player, 'chat');
    const said = `${name} ${text}`;
    const line = `<${names.join(' | ')}> ${said}`;
    const format = chatFormat(player, ['@', names.join('|'), said, name, '', line, '', 'noisy']);
    notifyAll([viewer], line, { speaker: player, heard: true, spoofed: true, format });
  }
}
