/** The list of who is connected. */

import { inColumns, spacesAfter } from '../values/display-width.ts';
import { showDuration } from '../values/durations.ts';
import { sliceVisible } from '../values/marked-text.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { findAttribute } from '../world/attributes.ts';
import { styledName } from '../world/names.ts';
import type { MushObject } from '../world/object.ts';
import { seesAll } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { abbreviates, now } from '../world/text.ts';
import type { World } from '../world/world.ts';

export const DOING_WIDTH = 39;

/** A player's @doing, evaluated for `viewer`, on one line. */
export function doingOf(player: MushObject, viewer = player): string {
  const attribute = findAttribute(player, 'DOING');
  return attribute ? player.world.engine.call(player, attribute, viewer).replace(/[\t\n\r\x07]/g, ' ') : '';
}

export function isAskedFor({ player }: Session, pattern: string): boolean {
  if (pattern === '' || !player) return pattern === '';
  if (!/[*?]/.test(pattern)) return abbreviates(pattern, player.name);
  return [player.name, ...(player.attributes.get('ALIAS')?.value.split(';') ?? [])].some((name) =>
    matchesWildcard(pattern, name),
  );
}

export const since = (time: number, width: number): string => showDuration(now() - time, width).padStart(width);

export function headCount(count: number, one = 'one'): string {
  return count === 1 ? `There is ${one} player connected.` : `There are ${count || 'no'} players connected.`;
}

/** The WHO list as `viewer` sees it; at the login screen there is none. */
export function publicWho(world: World, pattern: string, viewer?: MushObject): string[] {
  const connected = world.sessions.filter(({ player }) => player);
  const visible = connected.filter(({ hidden }) => !hidden || (viewer && seesAll(viewer)));
  const rows = visible
    .filter((session) => isAskedFor(session, pattern))
    .map(({ player, connectedAt, lastActive, hidden }) => {
      const on = player as MushObject;
      const mark = on.is('DARK') ? 'D' : hidden ? 'H' : ' ';
      return `${styledName(on, 'who')}${spacesAfter(on.name, 16)} ${since(connectedAt, 10)}   ${since(lastActive, 4)}${mark} ${inColumns([doingOf(on, viewer)], ([doing]) => sliceVisible(doing, 0, DOING_WIDTH))}`;
    });
  return [
    `Player Name          On For   Idle  ${world.poll}`,
    ...rows,
    headCount((world.config.count_all ? connected : visible).length, viewer ? 'one' : '1'),
  ];
}
