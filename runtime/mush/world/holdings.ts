/** What a game stores, in bytes, and the refusal to store more when memory is short. */
import type { MushObject } from './object.ts';
import type { World } from './world.ts';

/** What an object, an attribute, a lock or a message takes besides its text. */
export const ITEM_BYTES = 128;

export const SHORT_OF_MEMORY = 'The game is short of memory, and cannot store any more.';

/** Whether `who` may make the game store this many bytes more. */
export const mayStore = (who: MushObject, bytes: number): boolean => who.world.holdings.claim(bytes, who.wizard);

export function objectBytes({ attributes, locks }: MushObject): number {
  let total = ITEM_BYTES * (1 + locks.size);
  for (const { name, value } of attributes.values()) total += ITEM_BYTES + name.length + value.length;
  return total;
}

export function storedBytes(world: World): number {
  let total = 0;
  for (const object of world.objects) total += objectBytes(object);
  for (const measure of world.featureBytes) total += measure();
  return total;
}
