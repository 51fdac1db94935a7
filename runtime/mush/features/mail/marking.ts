/** Marking, filing and purging messages. */
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { findFolder, showFolder } from './folders.ts';
import { Mark, postOfficeOf } from './post-office.ts';
import { type Numbered, parseSelection, placeOf, select } from './selection.ts';

const NONE = "MAIL: You don't have any matching messages!";

/** The mark, whether it goes on, and how that is put for one message and for all. */
type Change = readonly [mark: number, on: boolean, one: string, all: string];

const CHANGES = new Map<string, Change>([
  ['tagged', [Mark.tagged, true, 'tagged', 'tagged']],
  ['untagged', [Mark.tagged, false, 'untagged', 'untagged']],
  ['cleared', [Mark.cleared, true, 'cleared.', 'cleared']],
  ['uncleared', [Mark.cleared, false, 'uncleared.', 'uncleared']],
  ['urgent', [Mark.urgent, true, 'tagged', 'marked as urgent']],
  ['unurgent', [Mark.urgent, false, 'not urgent', 'marked as not urgent']],
  ['read', [Mark.read, true, 'marked as read', 'marked as read']],
  ['unread', [Mark.read, false, 'unread', 'unread']],
]);

function confirmation(entry: Numbered, [mark, on, phrase]: Change): string {
  const place = placeOf(entry);
  const risky = on && mark === Mark.cleared && !(entry.message.marks & Mark.read);
  return risky
    ? `MAIL: Unread Msg #${place} cleared! Use @mail/unclear ${place} to recover.`
    : `MAIL: Msg #${place} ${phrase}`;
}

/** `status` is `read`, `cleared`, `tagged` or `urgent`, perhaps after `un`. */
export function markMail(player: MushObject, list: string, status: string): string | undefined {
  const change = CHANGES.get(status.toLowerCase());
  if (!change) return status === '' ? 'MAIL: What do you want to do with the messages?' : 'MAIL: Unknown status.';
  const selection = parseSelection(player, list);
  if (!selection) return undefined;
  const [mark, on, , phrase] = change;
  const found = select(player, selection);
  const changing = found.filter(({ message }) => ((message.marks & mark) !== 0) !== on);
  if (found.length === 0) return NONE;
  if (changing.length === 0)
    return on ? 'MAIL: All messages had those flags already.' : 'MAIL: No messages had those flags.';
  for (const { message } of changing) message.marks ^= mark;
  postOfficeOf(player.world).onChange?.(player);
  if (selection.folder === undefined) return `MAIL: All messages in all folders ${phrase}.`;
  for (const entry of changing) notify(player, confirmation(entry, change));
  return undefined;
}

export function fileMail(player: MushObject, list: string, folderName: string): string | undefined {
  const selection = parseSelection(player, list);
  if (!selection) return undefined;
  const folder = findFolder(player, folderName);
  if (folder === undefined) return 'MAIL: Invalid folder specification';
  const found = select(player, selection);
  if (found.length === 0) return NONE;
  const filed = `filed in folder ${showFolder(player, folder)}`;
  for (const entry of found) {
    if (selection.folder !== undefined) notify(player, `MAIL: Msg ${placeOf(entry)} ${filed}`);
    entry.message.folder = folder;
    entry.message.marks &= ~Mark.cleared;
  }
  postOfficeOf(player.world).onChange?.(player);
  return selection.folder === undefined ? `MAIL: All messages ${filed}` : undefined;
}

export function purgeMail(player: MushObject): string {
  postOfficeOf(player.world).discard(player, ({ marks }) => (marks & Mark.cleared) !== 0);
  return 'MAIL: Mailbox purged.';
}
