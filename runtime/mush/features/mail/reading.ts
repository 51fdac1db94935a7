/** Listing and reading mail, one's own and what one has sent. */
import { refuse } from '../../game/replies.ts';
import { showTime } from '../../values/calendar.ts';
import { fitted, spacesAfter } from '../../values/display-width.ts';
import { stripMarkup } from '../../values/markup.ts';
import { styledName, systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { seesConnected } from '../../world/permissions.ts';
import { boxOf, isFrom, LONGEST_SUBJECT, Mark, type Message, postOfficeOf, senderOf } from './post-office.ts';
import { type Numbered, parseSelection, select } from './selection.ts';

const RULE = '-'.repeat(77);
const GONE = '!Purged!';
const NONE = 'MAIL: No matching messages.';
const UNKNOWN_PLAYER = "MAIL: I couldn't find that player.";

export function statusLetters({ marks }: Message): string {
  const letter = (mark: number, shown: string): string => (marks & mark ? shown : '-');
  return (
    (marks & Mark.read ? '-' : 'N') +
    letter(Mark.cleared, 'C') +
    letter(Mark.urgent, 'U') +
    letter(Mark.forwarded, 'F') +
    letter(Mark.tagged, '+')
  );
}

const STATUS_WORDS = [
  [Mark.cleared, 'Cleared '],
  [Mark.urgent, 'Urgent '],
  [Mark.mass, 'Mass '],
  [Mark.forwarded, 'Fwd '],
  [Mark.tagged, 'Tagged'],
] as const;

const statusWords = ({ marks }: Message): string =>
  (marks & Mark.read ? 'Read ' : 'Unread ') + STATUS_WORDS.map(([mark, word]) => (marks & mark ? word : '')).join('');

const subjectOf = ({ subject }: Message): string =>
  subject
    .slice(0, LONGEST_SUBJECT)
    .replace(/[\r\n\t].*/s, '')
    .replace(/[^ -~\xa0-\uffff]/g, ' ');

const isOn = (viewer: MushObject, other: MushObject | undefined): boolean =>
  other?.type === 'player' && other.is('CONNECTED') && seesConnected(viewer, other);

/** A name cut and padded to a column. Its moniker is added in between, since colour takes no room. */
function fittedName(object: MushObject | undefined, otherwise: string, width: number): string {
  const cut = fitted(object?.name ?? otherwise, 0, width);
  return (object ? styledName(object, 'system', cut) : cut) + spacesAfter(cut, width);
}

/** `party` is the sender or the recipient, whichever the viewer is not. */
function listLine(viewer: MushObject, message: Message, place: string, party: MushObject | undefined): string {
  const name = fittedName(party, GONE, 12);
  const subject = fitted(subjectOf(message), 30, 28);
  return `[${statusLetters(message)}] ${place} ${isOn(viewer, party) ? '*' : ' '}${name}  ${subject} ${showTime(message.time).slice(0, 16)}`;
}

function display(viewer: MushObject, { message, number }: Numbered, folder: string): void {
  const sender = senderOf(viewer.world, message);
  const name =
    (sender ? systemName(sender) : GONE) +
    (sender && sender.type !== 'player' ? ` (${sender}, owner: ${systemName(sender.owner)})` : '');
  const heading = [
    `From: ${name}${spacesAfter(stripMarkup(name), 55)} ${isOn(viewer, sender) ? ' (Conn)' : '      '}`,
    `Date: ${showTime(message.time).padEnd(25)}   Folder: ${folder.padStart(2)}   Message: ${number}`,
    `Status: ${statusWords(message)}`,
  ];
  for (const text of [RULE, heading.join('\n'), `Subject: ${subjectOf(message)}`, RULE, message.body, RULE])
    notify(viewer, text);
}

export function listMail(player: MushObject, list: string): void {
  const selection = parseSelection(player, list);
  if (!selection) return;
  notify(player, `${'-'.repeat(27)}  MAIL (folder ${String(selection.folder ?? 0).padStart(2)})  ${'-'.repeat(30)}`);
  for (const { message, number } of select(player, selection)) {
    const place = `${String(message.folder).padStart(2)}:${String(number).padEnd(3)}`;
    notify(player, listLine(player, message, place, senderOf(player.world, message)));
  }
  notify(player, RULE);
}

export function readMail(player: MushObject, list: string): void {
  const selection = parseSelection(player, list);
  if (!selection) return;
  const found = select(player, selection);
  if (found.length === 0) notify(player, "MAIL: You don't have that many matching messages!");
  for (const entry of found) {
    display(player, entry, String(entry.message.folder));
    entry.message.marks |= Mark.read;
  }
  postOfficeOf(player.world).onChange?.(player);
}

/** These are numbered among themselves, whatever folders they are in. */
const sentTo = (recipient: MushObject, sender: MushObject): Numbered[] =>
  boxOf(recipient)
    .filter((message) => isFrom(message, sender))
    .map((message, index) => ({ message, number: index + 1 }));

function selectSent(sender: MushObject, recipient: MushObject, list: string): Numbered[] {
  const selection = parseSelection(sender, list);
  if (!selection) return [];
  const found = sentTo(recipient, sender).filter(
    ({ message, number }) => selection.within?.(message, number) !== false,
  );
  if (found.length === 0) notify(sender, NONE);
  return found;
}

export function review(sender: MushObject, name: string, list: string): string | undefined {
  const { world } = sender;
  const recipient = name === '' ? undefined : world.player(name);
  if (name !== '' && !recipient) return UNKNOWN_PLAYER;
  if (list !== '') {
    if (!recipient) return 'MAIL: You must specify a player.';
    for (const entry of selectSent(sender, recipient, list)) display(sender, entry, 'NA');
    return undefined;
  }
  notify(sender, `${'-'.repeat(20)}   MAIL: ${fittedName(recipient, 'All', 27)}   ${'-'.repeat(18)}`);
  for (const each of recipient
    ? [recipient]
    : postOfficeOf(world)
        .everyBox()
        .map(([player]) => player)) {
    for (const { message, number } of sentTo(each, sender))
      notify(sender, listLine(sender, message, `   ${String(number).padEnd(3)}`, each));
  }
  return RULE;
}

export function retract(sender: MushObject, name: string, list: string): void {
  const recipient =
    sender.world.player(name) ??
    refuse(sender, name === '' ? "MAIL: I can't figure out whose mail you want to retract." : UNKNOWN_PLAYER);
  if (!recipient) return;
  const found = selectSent(sender, recipient, list);
  const unread = new Set(found.flatMap(({ message }) => (message.marks & Mark.read ? [] : message)));
  postOfficeOf(sender.world).discard(recipient, (message) => unread.has(message));
  for (const { message, number } of found)
    notify(sender, `MAIL: Message ${number} has been ${unread.has(message) ? 'retracted' : 'read'}.`);
}
