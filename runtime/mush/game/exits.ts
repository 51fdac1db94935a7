import { type Found, Match, match } from '../world/match.ts';
import { type MushObject, Types } from '../world/object.ts';

/** The exit called `name` in `who`'s room; `also` adds the zone's or the master room's. */
export function matchExit(who: MushObject, name: string, also = 0): Found {
  if (!who.world.exitWords.mayName(name)) return undefined;
  return match(who, name, Match.exits | Match.english | Match.typeOnly | also, Types.exit);
}
