/** Where a running MOO is kept: in a textdump, in a store, or in both. */
import { checkApart } from '../host/store/format.ts';
import { TextdumpStorage } from '../moo/formats/textdump/storage.ts';
import type { Storage } from '../moo/server/lifecycle.ts';
import type { Settings } from '../moo/world/world.ts';
import { type MooWorld, type Opener, openWorld } from './open-world.ts';

/** With `store`, the world in that file, which is made from `path` if it is new. */
export async function openKept(
  path: string | undefined,
  settings: Partial<Settings>,
  { output, store }: { readonly output?: string; readonly store?: string },
  open: Opener = openWorld,
): Promise<MooWorld> {
  checkApart(output, store);
  if (store !== undefined) return (await import('./moo-store.ts')).openInStore(store, path, settings, open);
  settings.log?.(`LOADING: ${path ?? 'the default core'}`);
  return open(path, settings);
}

export function storageFor({ world, file, capture, store }: MooWorld, output: string | undefined): Storage {
  const textdump = new TextdumpStorage(world, output, file, capture);
  if (store && output !== undefined) store.copy = textdump;
  return store ?? textdump;
}
