/** The `main` of a bundled MOO: `serve`, with its WORLD built in. */
import { lazyModules } from '../../host/module-text.ts';
import type { Remembered } from '../../host/remembered.ts';
import * as abi from '../../moo/code/abi.ts';
import type { CompiledModule } from '../../moo/code/precompiled.ts';
import { attachModules } from '../../moo/formats/folder/attach.ts';
import type { MooManifest } from '../../moo/formats/folder/manifest.ts';
import { openTextdump } from '../../worlds/open-textdump.ts';
import { runBundle } from './bundled.ts';

export function serveBundledMoo(
  data: Buffer,
  manifest: MooManifest,
  texts: ReadonlyMap<string, string>,
  remembered: Remembered,
): Promise<void> {
  return runBundle(remembered, async (path, settings) => {
    const opened = openTextdump(path ?? '', data, settings);
    const load = lazyModules<CompiledModule>(
      (name) => [texts.get(`objects/${name}`) ?? '', `bundle:objects/${name}.mjs`],
      abi,
      (name, reason) => opened.world.log(`### The built-in module ${name} cannot be loaded (${reason})`),
    );
    attachModules(opened.world, manifest, load);
    return { ...opened, version: manifest.textdumpVersion };
  });
}
