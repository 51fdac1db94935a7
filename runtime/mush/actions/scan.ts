/** Finding the $-commands that a line would set off, without running them. */
import { findTriggered, passesUseLocks } from '../game/triggers.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine } from '../world/permissions.ts';

/** The `#12/ATTRIBUTE` of each $-command on `thing` that `typist` would set off, if `who` may examine it. */
export function scanObject(
  who: MushObject,
  typist: MushObject,
  thing: MushObject,
  line: string,
  nameChild = false,
): string[] {
  const found = thing.takesCommands && canExamine(who, thing) ? findTriggered(thing, '$', line) : [];
  if (found.length === 0 || !passesUseLocks(typist, thing, '$')) return [];
  return found.map(
    ({ holder, attribute }) => `${nameChild || !canExamine(typist, holder) ? thing : holder}/${attribute.name}`,
  );
}
