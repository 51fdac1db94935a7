import type { World } from '../world/world.ts';
import type { Identities } from './identities.ts';
import type { Merge } from './merge.ts';
import type { Undo } from './undo.ts';

/** What every step of one reload works with. */
export interface Change {
  readonly world: World;
  readonly undo: Undo;
  readonly merge: Merge;
  readonly identities: Identities;
}
