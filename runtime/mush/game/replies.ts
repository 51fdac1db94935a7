import { failLock } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import type { Found } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { areQuiet } from '../world/permissions.ts';

export const DENIED = 'Permission denied.';

/** Tells `who` why not. Its result stands for failure in whatever the caller returns. */
export function refuse(who: MushObject, reason: string): undefined {
  notify(who, reason);
  return undefined;
}

/** Confirms a change to `thing`, unless one of them is QUIET. */
export function confirm(who: MushObject, thing: MushObject, text: string): void {
  if (!areQuiet(who, thing)) notify(who, text);
}

/** The object that a match found, or else nothing, after telling `who` which way it failed. */
export function single(who: MushObject, found: Found, missing: string, ambiguous = missing): MushObject | undefined {
  return typeof found === 'object' ? found : refuse(who, found ? ambiguous : missing);
}

/** Tries a lock; failure shows the object's own message for it, or else `text`. */
export function admits(thing: MushObject, lock: string, who: MushObject, text: string): boolean {
  if (passesLock(who, thing, lock)) return true;
  failLock(who, thing, lock, text);
  return false;
}
