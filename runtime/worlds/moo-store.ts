/** A MOO in a store: read as a WORLD, or kept there. */
import '../moo/builtins/all.ts';
import { appliedFilesOf } from '../host/applied-files.ts';
import { hasKnownFields, isCompiledFolder, readManifest } from '../host/compiled-folder.ts';
import { Claim } from '../host/store/claim.ts';
import { readStore } from '../host/store/read.ts';
import { loadingMoo } from '../moo/formats/converted.ts';
import { moduleLoader } from '../moo/formats/folder/attach.ts';
import { type MooManifest, moduleNameOf } from '../moo/formats/folder/manifest.ts';
import type { Ledger } from '../moo/formats/store/format.ts';
import { MooJournal } from '../moo/formats/store/journal.ts';
import { readMooStore } from '../moo/formats/store/read.ts';
import { StoreStorage } from '../moo/formats/store/storage.ts';
import { listTreeFiles, readSource } from '../moo/formats/tree/files.ts';
import type { Settings, World } from '../moo/world/world.ts';
import { asOpened } from './open-textdump.ts';
import { compiledCore, isMooTree, type MooWorld, type Opener } from './open-world.ts';
import { noteOrigin } from './origin.ts';
import { withRemembered } from './with-remembered.ts';

export function openStore(path: string, settings: Partial<Settings>): MooWorld & { readonly ledger: Ledger } {
  const { world, connections, version, ledger } = loadingMoo(settings, () =>
    readStore(path, (store) => readMooStore(store, path, settings)),
  );
  return { ...asOpened(world, connections), file: path, version, ledger };
}

/** A module's code is used only for the very text that it was compiled from, so any folder's is safe to offer. */
async function offerModules(world: World, folder: string): Promise<void> {
  const manifest = isCompiledFolder(folder) ? readManifest<MooManifest>(folder) : undefined;
  if (manifest?.language !== 'moo' || !hasKnownFields(manifest)) return;
  const load = moduleLoader(folder, manifest, (line) => world.log(line));
  for (const record of [...world.records(), ...world.anonymous]) {
    const name = moduleNameOf(record);
    if (!Object.hasOwn(manifest.lines, name)) continue;
    for (const { program } of record.verbs) if (program !== null) program.module = () => load(name);
  }
}

/** Strings that were not UTF-8 are stored as that from now on. */
function saveAnew(world: World): void {
  for (const record of [...world.records(), ...world.anonymous]) world.touch(record);
  for (const waif of world.waifs) world.onChange?.(waif);
}

/** Opens the world in the store `file`. If that is new, it is made from what `open` gives for `path`. */
export async function openInStore(
  file: string,
  path: string | undefined,
  settings: Partial<Settings>,
  open: Opener,
  watched?: string,
): Promise<MooWorld> {
  const claim = await Claim.take(file, 'moo', settings.log);
  try {
    const origin = path ?? 'the default core';
    settings.log?.(claim.isNew ? `LOADING: ${origin}, for the new store ${file}` : `LOADING: the store ${file}`);
    const storeSettings = claim.isNew ? undefined : withRemembered(file, settings, 'moo');
    const stored = storeSettings && openStore(file, storeSettings);
    if (stored) await offerModules(stored.world, path ?? compiledCore());
    const opened = stored ?? (await open(path, settings));
    const { world, version, connections } = opened;
    world.enter();
    if (!stored && path !== undefined && isMooTree(path))
      appliedFilesOf(world).replace(path, listTreeFiles(path).map(readSource), [world.maxObject]);
    noteOrigin(claim, path, [watched, appliedFilesOf(world).folder], settings.log);
    claim.remember(world.settings);
    const store = new StoreStorage(world, claim, new MooJournal(world, version, connections, stored?.ledger));
    if (storeSettings?.isConverting) saveAnew(world);
    return { ...opened, store };
  } catch (error) {
    await claim.release();
    throw error;
  }
}
