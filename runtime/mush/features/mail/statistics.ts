/** How much mail there is: counts, then counts by status, then sizes too. */

import { showTime } from '../../values/calendar.ts';
import { systemName } from '../../world/names.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import { boxOf, isFrom, type Message, postOfficeOf, tally } from './post-office.ts';
import { findPlayer } from './sending.ts';

export type Detail = 'count' | 'status' | 'size';

export const PRIVATE = 'The post office protects privacy!';

const spool = (world: World): Message[] =>
  postOfficeOf(world)
    .everyBox()
    .flatMap(([, messages]) => messages);

const sizeOf = (messages: readonly Message[]): number => messages.reduce((sum, { body }) => sum + body.length, 0);

function figuresOf(messages: readonly Message[], detail: Detail): number[] {
  const { all, unread, cleared } = tally(messages);
  return [all.length, unread.length, cleared.length, sizeOf(all)].slice(0, { count: 1, status: 3, size: 4 }[detail]);
}

/** The figures for what a player has sent, and for what they have received. */
export const playerFigures = (player: MushObject, detail: Detail): number[][] =>
  [spool(player.world).filter((message) => isFrom(message, player)), boxOf(player)].map((messages) =>
    figuresOf(messages, detail),
  );

function describeSpool(world: World, detail: Detail): string {
  const { all, read, unread, cleared } = tally(spool(world));
  if (detail === 'count') return `There are ${all.length} messages in the mail spool.`;
  if (detail === 'status')
    return `MAIL: There are ${all.length} msgs in the mail spool, ${unread.length} unread, ${cleared.length} cleared.`;
  return Object.entries({ old: read, new: unread, cleared })
    .map(
      ([kind, messages]) =>
        `MAIL: There are ${messages.length} ${kind} msgs in the mail spool, totalling ${sizeOf(messages)} characters.`,
    )
    .join('\n');
}

export function describeStatistics(who: MushObject, name: string, detail: Detail): string {
  if (name === '' && who.wizard) return describeSpool(who.world, detail);
  const player = name === '' ? who : findPlayer(who, name);
  if (!player) return `${name}: No such player.`;
  if (player !== who && !who.wizard) return PRIVATE;
  const [sent, received] = playerFigures(player, detail);
  if (detail === 'count')
    return `${systemName(player)} sent ${sent} messages.\n${systemName(player)} has ${received} messages.`;
  const line = (verb: string, [count, unread, cleared, size]: number[]): string =>
    `${count} messages ${verb}, ${unread} unread, ${cleared} cleared${size === undefined ? '' : `, totalling ${size} characters`}.`;
  const { read, unread, all } = tally(boxOf(player));
  const dated = all.find((message) => message === read[0] || message === unread[0]) ?? all.at(-1);
  const last = dated ? `\nLast is dated ${showTime(dated.time)}` : '';
  return `Mail statistics for ${systemName(player)}:\n${line('sent', sent)}\n${line('received', received)}${last}`;
}
