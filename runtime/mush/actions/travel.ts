/** Going through an exit. */

import { admits, refuse } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { failLock, perform, verb } from '../world/deeds.ts';
import { exitDestination } from '../world/exits.ts';
import { passesBasicLock } from '../world/locks.ts';
import { dbref, type MushObject } from '../world/object.ts';
import { canLinkTo, wouldContainItself } from '../world/permissions.ts';
import { leadFollowers } from './following.ts';
import { moveTo, sendTo } from './moving.ts';

export const NO_WAY = "You can't go that way.";

/** `typed` is what a variable exit is given as %0. */
export function takeExit(who: MushObject, exit: MushObject, typed: string): Reply {
  const from = who.location;
  if (!from || !admits(from, 'Leave', who, NO_WAY)) return undefined;
  if (!passesBasicLock(who, exit)) {
    failLock(who, exit, 'Basic', NO_WAY);
    return;
  }
  const to = exitDestination(who, exit, typed);
  if (exit.link === 'variable' && !(to && canLinkTo(exit, to)))
    return refuse(who, `Variable exit destination ${dbref(to)} is invalid or not permitted.`);
  if (!to || to.type === 'exit' || wouldContainItself(who, to)) return refuse(who, 'Exit destination is invalid.');
  perform(who, exit, verb('SUCCESS', { args: [String(from)] }));
  perform(who, exit, verb('DROP', { place: to }));
  (to.type === 'room' ? moveTo : sendTo)(who, to, { by: who, how: 'move' });
  return leadFollowers(who, from, `GOTO ${exit}`);
}
