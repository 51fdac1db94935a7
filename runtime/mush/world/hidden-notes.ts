/**
 * Small texts that the server keeps in the database. Each is an internal attribute of God's, which no softcode can
 * read or change, and which every form of a database carries, even back to PennMUSH.
 */
import { Attr } from './attribute.ts';
import type { World } from './world.ts';

type NoteName = 'SAVED_OPTIONS' | 'SUGGESTED_WORDS';

export function readNote({ god }: World, name: NoteName): string {
  const attribute = god.attributes.get(name);
  return attribute?.has(Attr.internal) ? attribute.value : '';
}

export function writeNote(world: World, name: NoteName, text: string): void {
  world.putAttribute(world.god, name, text, world.god, Attr.internal | Attr.noCommand);
}
