import { BitNames } from './bit-names.ts';
import type { MushObject } from './object.ts';
import { upper, words } from './text.ts';

export type Predicate = 'FLAG' | 'POWER' | 'TYPE' | 'NAME' | 'CHANNEL' | 'IP' | 'HOSTNAME' | 'DBREFLIST';

/** What a lock asks of whoever tries it. Objects are held by number. */
export type Key =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Key[] }
  | { readonly kind: 'not'; readonly key: Key }
  | { readonly kind: 'constant'; readonly passes: boolean }
  /** `sigil` says how: `=` is it, `+` carries it, `$` shares its owner, none is or carries it. */
  | { readonly kind: 'object'; readonly sigil: '' | '=' | '+' | '$'; readonly id: number }
  | { readonly kind: 'indirect'; readonly id: number; readonly lock: string }
  | { readonly kind: 'attribute' | 'evaluation'; readonly name: string; readonly text: string }
  | { readonly kind: 'predicate'; readonly name: Predicate; readonly text: string };

export interface Lock {
  /** As it is shown: `Basic`, `Enter`, or a user's name for it. */
  readonly name: string;
  readonly key: Key;
  readonly creator: MushObject;
  /** A sum of `LockFlag`. */
  readonly flags: number;
}

export const LockFlag = { visual: 1, noInherit: 2, noClone: 4, wizard: 8, locked: 16 } as const;

export const lockFlagNames = new BitNames([
  [LockFlag.visual, 'v', 'visual'],
  [LockFlag.noInherit, 'i', 'no_inherit'],
  [LockFlag.noClone, 'c', 'no_clone'],
  [LockFlag.wizard, 'w', 'wizard'],
  [LockFlag.locked, '+', 'locked'],
]);

/** The locks that the game itself checks, by name in capitals. */
export const STANDARD_LOCKS: ReadonlyMap<string, string> = new Map(
  words(
    'Basic Enter Use Zone Page Teleport Speech Listen Command Parent Link Leave Drop Give From Pay Receive Mail ' +
      'Follow Examine Chzone Forward Control Dropto Destroy Interact MailForward Take Open Filter InFilter DropIn Chown',
  ).map((name) => [upper(name), name]),
);

/** Only an object's owner, or a wizard, changes these. */
export const OWNER_LOCKS: ReadonlySet<string> = new Set(['Chown', 'Control', 'Destroy', 'Examine', 'Forward']);
