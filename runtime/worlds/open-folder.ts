import { join } from 'node:path';
import { hasKnownFields, readManifest } from '../host/compiled-folder.ts';
import { readText } from '../host/read-text.ts';
import { attachModules, moduleLoader } from '../moo/formats/folder/attach.ts';
import { DATA_FILE, type MooManifest } from '../moo/formats/folder/manifest.ts';
import type { Settings } from '../moo/world/world.ts';
import { openTextdump } from './open-textdump.ts';
import type { MooWorld } from './open-world.ts';

export async function openCompiledMoo(folder: string, settings: Partial<Settings>): Promise<MooWorld> {
  const manifest = readManifest<MooManifest>(folder);
  const data = join(folder, DATA_FILE);
  const opened = openTextdump(data, readText(data), settings);
  const { world } = opened;
  const load = moduleLoader(folder, manifest, (line) => world.log(line));
  if (hasKnownFields(manifest)) attachModules(world, manifest, load, folder);
  return { ...opened, version: manifest.textdumpVersion };
}
