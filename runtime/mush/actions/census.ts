/** Counting objects, and finding what leads to one. */
import type { MushObject, ObjectType } from '../world/object.ts';
import { canExamine, controls, seesAll, wields } from '../world/permissions.ts';

export function countByType(objects: readonly MushObject[]): Record<ObjectType, number> {
  const counts = { room: 0, exit: 0, thing: 0, player: 0, garbage: 0 };
  for (const { type } of objects) counts[type]++;
  return counts;
}

/** The exits, drop-tos and homes that lead to `place`, as far as `who` may know. */
export function entrances(who: MushObject, place: MushObject): MushObject[] {
  const entitled = controls(who, place) || seesAll(who) || wields(who, 'SEARCH');
  return who.world.objects.filter(
    (object) => (object.home ?? object.link) === place && (entitled || canExamine(who, object)),
  );
}
