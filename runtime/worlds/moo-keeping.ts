/** Where a running MOO is kept: in a textdump, in a store, or in both. */
import { appliedFilesOf } from '../host/applied-files.ts';
import { TextdumpStorage } from '../moo/formats/textdump/storage.ts';
import type { Storage } from '../moo/server/lifecycle.ts';
import type { Settings } from '../moo/world/world.ts';
import { type Places, protectOutput, withOutput } from './keeping.ts';
import { type MooWorld, type Opener, openWorld } from './open-world.ts';

/** With `store`, the world in that file, which is made from `path` if it is new. */
export async function openKept(
  path: string | undefined,
  settings: Partial<Settings>,
  places: Places,
  open: Opener = openWorld,
): Promise<MooWorld> {
  return withOutput(places, settings.log, async (output) => {
    const { store } = places;
    if (store === undefined) settings.log?.(`LOADING: ${path ?? 'the default core'}`);
    const opened = await (store === undefined
      ? open(path, settings)
      : (await import('./moo-store.ts')).openInStore(store, path, settings, open, places.watch));
    appliedFilesOf(opened.world).isVouchedFor = places.sameWorld ?? false;
    protectOutput(output, path, opened.store?.store);
    return { ...opened, output };
  });
}

export function storageFor({ world, file, capture, store, output }: MooWorld): Storage {
  const textdump = new TextdumpStorage(world, output, file, capture);
  if (store && output !== undefined) store.copy = textdump;
  return store ?? textdump;
}
