/** The `main` of a bundled MUSH: `serve`, with its WORLD built in. */

import type { Remembered } from '../../host/remembered.ts';
import { textOf } from '../../host/text/world-text.ts';
import { attachModules, type CompiledModule, useModule } from '../../mush/formats/folder/attach.ts';
import { openCompiledData } from '../../worlds/open-mush.ts';
import { runBundle } from './bundled.ts';

type Script = readonly [name: string, base64: string, module: CompiledModule];

export function serveBundledMush(
  data: Buffer,
  modules: Map<string, CompiledModule>,
  scripts: readonly Script[],
  remembered: Remembered,
): Promise<void> {
  const sources = scripts.map(([name, base64]) => ({
    path: `${name}.mush`,
    text: textOf(Buffer.from(base64, 'base64').toString('latin1'), remembered.unicode ?? false),
  }));
  return runBundle(remembered, {
    async mush(path, settings) {
      const opened = openCompiledData(data, path ?? '', sources, settings);
      attachModules(opened.game, (name) => modules.get(name));
      for (const [, , module] of scripts) useModule(opened.game, module);
      return opened;
    },
  });
}
