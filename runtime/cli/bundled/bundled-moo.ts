/** The `main` of a bundled MOO: `serve`, with its WORLD built in. */
import '../../moo/formats/folder/provide-runtime.ts';
import type { Remembered } from '../../host/remembered.ts';
import type { CompiledModule } from '../../moo/code/precompiled.ts';
import { attachModules } from '../../moo/formats/folder/attach.ts';
import type { MooManifest } from '../../moo/formats/folder/manifest.ts';
import { openTextdump } from '../../worlds/open-textdump.ts';
import { runBundle } from './bundled.ts';

export function serveBundledMoo(
  data: Buffer,
  manifest: MooManifest,
  modules: Map<string, CompiledModule>,
  remembered: Remembered,
): Promise<void> {
  return runBundle(remembered, async (path, settings) => {
    const opened = openTextdump(path ?? '', data, settings);
    attachModules(opened.world, manifest, (name) => modules.get(name) ?? null);
    return { ...opened, version: manifest.textdumpVersion };
  });
}
