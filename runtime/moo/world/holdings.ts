/** What a MOO stores, in the bytes of `value_bytes()`, and the refusal to store more when memory is short. */
import {
  bytesAtMost,
  E_QUOTA,
  MOST_BYTES,
  type Obj,
  raise,
  SLOT_BYTES,
  type Value,
  valueBytes,
} from '../values/index.ts';
import { isWizard, type ObjectRecord } from './record.ts';
import type { World } from './world.ts';

/** What an object, a verb, a property's definition or a waif takes besides its values and texts. */
export const ITEM_BYTES = 128;

/** A verb's names become a pattern for each word. */
export const BYTES_PER_NAME_CHARACTER = 48;

/** Less is claimed by the values' bounds, which saves measuring them. */
const LARGE_GROWTH = 2 ** 20;

/** The running verb. */
interface Claimant {
  readonly world: World;
  readonly programmer: Obj;
}

export function outOfMemory(): never {
  return raise(E_QUOTA, `${E_QUOTA.message}: the server is short of memory`);
}

/** Call before the running verb makes the world store this many bytes more. */
export function claimBytes(frame: Claimant, bytes: number): void {
  // Sizes are not counted beyond `MOST_BYTES`, so such a value could be of any size.
  if (bytes >= MOST_BYTES / 2 || !frame.world.holdings.claim(bytes, isWizard(frame.programmer))) outOfMemory();
}

/** Call before a property's value is replaced. */
export function claimChange(frame: Claimant, old: Value | undefined, value: Value): void {
  const growth = bytesAtMost(value) - bytesAtMost(old ?? 0);
  if (growth === 0 || (growth < LARGE_GROWTH && frame.world.holdings.claim(growth, false))) return;
  claimBytes(frame, valueBytes(value) - valueBytes(old ?? 0));
}

/** At most what the slots of an object with these parents take. */
export function inheritedBytes(parents: readonly ObjectRecord[]): number {
  let slots = 0;
  for (const { values } of parents) slots += values.length;
  return slots * SLOT_BYTES;
}

function recordBytes({ name, values, definitions, verbs }: ObjectRecord): number {
  let total = ITEM_BYTES + name.length;
  for (const value of values) total += valueBytes(value ?? 0);
  for (const definition of definitions) total += ITEM_BYTES + definition.name.length;
  for (const verb of verbs)
    total += ITEM_BYTES + verb.names.length * BYTES_PER_NAME_CHARACTER + (verb.program?.source.length ?? 0);
  return total;
}

export function storedBytes(world: World): number {
  let total = 0;
  for (const record of world.records()) total += recordBytes(record);
  for (const record of world.anonymous) total += recordBytes(record);
  for (const waif of world.waifs) {
    total += ITEM_BYTES;
    for (const value of waif.values.values()) total += valueBytes(value);
  }
  return total;
}
