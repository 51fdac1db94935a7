/** Folders are numbered from 0. Their names, and which is current, are attributes of the player. */

import { leadingInteger } from '../../values/numbers.ts';
import { findAttribute } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';
import { upper, words } from '../../world/text.ts';
import { boxOf, type Message, tally } from './post-office.ts';

export const LAST_FOLDER = 15;
const FOLDERS = Array.from({ length: LAST_FOLDER + 1 }, (_, folder) => folder);
const LARGEST_QUOTA = 50_000;
const LONGEST_NAME = 273;

export const currentFolder = (player: MushObject): number =>
  leadingInteger(player.attributes.get('MAILCURF')?.value ?? '');

export function setCurrentFolder(player: MushObject, folder: number): void {
  player.world.putAttribute(player, 'MAILCURF', String(folder));
}

export const inFolder = (player: MushObject, wanted: number): Message[] =>
  boxOf(player).filter(({ folder }) => folder === wanted);

/** The attribute is a list of `number:NAME:number`. */
function namesOf(player: MushObject): Map<number, string> {
  const entries = words(player.attributes.get('MAILFOLDERS')?.value ?? '').map((entry) => entry.split(':'));
  return new Map(entries.flatMap(([folder, name]) => (name ? [[leadingInteger(folder), name] as const] : [])));
}

function setName(player: MushObject, folder: number, name: string | undefined): void {
  const names = namesOf(player);
  if (name === undefined) names.delete(folder);
  else names.set(folder, upper(name));
  player.world.putAttribute(
    player,
    'MAILFOLDERS',
    [...names].map(([each, text]) => `${each}:${text}:${each} `).join(''),
  );
}

/** `2 [WORK]` */
export const showFolder = (player: MushObject, folder: number): string =>
  `${folder} [${namesOf(player).get(folder) ?? 'unnamed'}]`;

export function findFolder(player: MushObject, text: string): number | undefined {
  const folder = /^\d/.test(text)
    ? leadingInteger(text)
    : [...namesOf(player)].find(([, name]) => name === upper(text))?.[0];
  return folder !== undefined && folder >= 0 && folder <= LAST_FOLDER ? folder : undefined;
}

/** How many messages folder 0 holds. */
export function inboxLimit(player: MushObject): number {
  const quota = Number(findAttribute(player, 'MAILQUOTA')?.value);
  return Number.isInteger(quota) && quota > 0 ? Math.min(quota, LARGEST_QUOTA) : player.world.config.mail_limit;
}

function summaries(player: MushObject, folders: readonly number[]): string[] {
  return folders.flatMap((folder) => {
    const { all, unread, cleared } = tally(inFolder(player, folder));
    if (all.length === 0) return [];
    const line = `MAIL: ${all.length} messages in folder ${showFolder(player, folder)} (${unread.length} unread, ${cleared.length} cleared).`;
    const limit = inboxLimit(player);
    return folder === 0 && all.length + 5 > limit
      ? [line, `MAIL: Warning! Limit on inbox messages is ${limit}!`]
      : line;
  });
}

/** What a player is told on connecting. */
export const summarize = (player: MushObject): string =>
  summaries(player, FOLDERS).join('\n') || '\nMAIL: You have no mail.\n';

const UNKNOWN = 'MAIL: What folder is that?';

/** Lists the folders, switches to one, or names it. */
export function manageFolder(player: MushObject, text: string, name: string): string {
  if (text === '')
    return [
      ...summaries(player, [...FOLDERS].reverse()),
      `MAIL: Current folder is ${showFolder(player, currentFolder(player))}.`,
    ].join('\n');
  const folder = findFolder(player, text);
  if (folder === undefined) return UNKNOWN;
  if (name === '') {
    setCurrentFolder(player, folder);
    return `MAIL: Current folder set to ${showFolder(player, folder)}.`;
  }
  if (name.length > LONGEST_NAME) return 'MAIL: Folder name too long';
  if (!/^[a-z\d\xc0-\uffff]+$/i.test(name)) return 'MAIL: Illegal folder name';
  setName(player, folder, name);
  return `MAIL: Folder ${folder} now named '${name}'`;
}

export function unnameFolder(player: MushObject, text: string): string {
  const folder = findFolder(player, text);
  if (folder === undefined) return text === '' ? 'MAIL: You must specify a folder name or number' : UNKNOWN;
  setName(player, folder, undefined);
  return `MAIL: Folder ${folder} now has no name`;
}
