/** The lists of flags and powers that a player may see. */
import { matchesWildcard } from '../values/wildcard.ts';
import { type Flag, Perm } from '../world/flag-table.ts';
import type { FlagKind } from '../world/flags.ts';
import type { MushObject } from '../world/object.ts';

/** The flags or powers whose names match `pattern` and that `who` may know of, sorted. */
export function listedFlags(who: MushObject, kind: FlagKind, pattern = ''): Flag[] {
  const hidden = Perm.internal | (who.isGod ? 0 : Perm.disabled) | (who.privileged ? 0 : Perm.dark | Perm.mdark);
  const shown = who.world[kind].all.filter(
    ({ name, setBy }) => !(setBy & hidden) && (pattern === '' || matchesWildcard(pattern, name)),
  );
  return shown.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function flagListing(who: MushObject, kind: FlagKind, pattern: string): string {
  return listedFlags(who, kind, pattern)
    .map(({ name, letter, setBy }) => `${name}${letter && ` (${letter})`}${setBy & Perm.disabled ? ' (disabled)' : ''}`)
    .join(', ');
}
