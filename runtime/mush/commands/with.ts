import { commandGroup } from '../game/declare.ts';
import { Offer } from '../game/fallback.ts';
import { matchOrTell } from '../world/match.ts';
import type { MushObject } from '../world/object.ts';
import { controls, nearby, wields } from '../world/permissions.ts';

/** From afar, one reaches only the $-commands that one could set off anyway. */
function reaches(who: MushObject, target: MushObject, asRoom: boolean): boolean {
  if (nearby(who, target) || wields(who, 'LONG_FINGERS') || controls(who, target)) return true;
  if (asRoom) return target === who.zone || target.id === who.world.config.master_room;
  return target === who.zone && target.type !== 'room';
}

export const addressing = commandGroup('Control flow', {
  with: {
    usage: 'object=command',
    summary: 'Offers a line to the $-commands of one object only, or with /room to those of the contents of a room.',
    switches: 'room noeval',
    right: 'text',
    restrict: 'player thing',
    run({ game, task, who, left, right, switches }) {
      const target = matchOrTell(who, left);
      if (!target) return undefined;
      const asRoom = switches.has('room');
      if (!reaches(who, target, asRoom)) return "I don't see that here.";
      if (asRoom && target.type !== 'room' && target !== who.location) return 'Make room! Make room!';
      const offer = new Offer(game, task, right, false);
      if (!offer.to(asRoom ? target.contents : [target])) return 'No matching command.';
    },
  },
});
