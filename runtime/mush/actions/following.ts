/** Who follows whom, and bringing followers along. */
import { systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { isDark, seesAll } from '../world/permissions.ts';
import { words } from '../world/text.ts';

export type Role = 'FOLLOWERS' | 'FOLLOWING';

export function listed(object: MushObject, role: Role): MushObject[] {
  const list = object.attributes.get(role);
  return list ? words(list.value).flatMap((word) => object.world.parseObjid(word) ?? []) : [];
}

export function record(follower: MushObject, leader: MushObject, following: boolean): void {
  for (const [object, role, other] of [
    [leader, 'FOLLOWERS', follower],
    [follower, 'FOLLOWING', leader],
  ] as const) {
    const list = [...listed(object, role).filter((each) => each !== other), ...(following ? [other] : [])];
    if (list.length > 0) object.world.putAttribute(object, role, list.join(' '));
    else object.world.removeAttribute(object, role);
  }
}

export function dismissAll(leader: MushObject, noisy: boolean): void {
  for (const follower of listed(leader, 'FOLLOWERS')) {
    record(follower, leader, false);
    if (noisy) notify(follower, `You stop following ${systemName(leader)}.`);
  }
}

export function unfollowAll(follower: MushObject, noisy: boolean): void {
  for (const leader of listed(follower, 'FOLLOWING')) {
    record(follower, leader, false);
    if (noisy) notify(leader, `${systemName(follower)} stops following you.`);
  }
}

export const isVisibleTo = (who: MushObject, leader: MushObject): boolean =>
  seesAll(who) || !(isDark(leader) || (who.location?.is('DARK') && !leader.is('LIGHT')));

/** Has the followers who were left behind in `from` queue `command`. */
export function leadFollowers(leader: MushObject, from: MushObject, command: string): void {
  if (leader.location === from) return;
  for (const follower of listed(leader, 'FOLLOWERS')) {
    if (
      follower.location !== from ||
      !(follower.type === 'thing' || follower.is('CONNECTED')) ||
      !isVisibleTo(follower, leader)
    )
      continue;
    notify(follower, `You follow ${systemName(leader)}.`);
    leader.world.engine.enqueue(follower, leader, command);
  }
}
