/** The `main` of a bundled MUSH: `serve`, with its WORLD built in. */

import type { Remembered } from '../../host/remembered.ts';
import { textOf } from '../../host/text/world-text.ts';
import { attachModules } from '../../mush/formats/folder/attach.ts';
import { openCompiledData } from '../../worlds/open-mush.ts';
import { runBundle } from './bundled.ts';

type Script = readonly [name: string, base64: string];

export function serveBundledMush(
  data: Buffer,
  texts: ReadonlyMap<string, string>,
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
      const names = scripts.map(([name]) => name);
      attachModules(opened.game, names, (name) => {
        const text = texts.get(name);
        return text === undefined ? null : [text, `bundle:${name}.mjs`];
      });
      return opened;
    },
  });
}
