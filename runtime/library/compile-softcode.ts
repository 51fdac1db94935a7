import type { LocatedDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { printWithMap } from '../../compiler/emit/print.ts';
import { emitModule } from '../../compiler/softcode/emit/module.ts';
import { useUnicode } from '../host/text/world-text.ts';
import { checkScript } from '../mush/formats/folder/check.ts';
import { scriptSources } from '../mush/formats/folder/sources.ts';
import { createGame } from '../mush/server/index.ts';
import { toGameText } from '../mush/values/encoding.ts';

export interface CompiledSoftcode {
  /** An ES module like those of a compiled folder. */
  readonly code: string;
  /** Its source map, as JSON. */
  readonly map: string;
  /** Only warnings: softcode has no syntax errors. */
  readonly diagnostics: LocatedDiagnostic[];
}

/** Compiles the text of a `.mush` file without touching the disk. */
export function compileSoftcode(source: string, name = 'softcode', { unicode = false } = {}): CompiledSoftcode {
  useUnicode(unicode);
  const game = createGame();
  const text = toGameText(source);
  const { files, vocabulary } = scriptSources(game, [text]);
  const { module } = emitModule(files[0].locate, files[0].pieces, vocabulary);
  return {
    ...printWithMap(module, { name: `${name}.mush`, content: source }),
    diagnostics: checkScript(game, name, text),
  };
}
