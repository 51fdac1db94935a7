import { type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import { diagnose } from '../../../compiler/softcode/check/index.ts';
import type { SignatureLookup } from '../../../compiler/softcode/signature.ts';
import type { Remembered } from '../../host/remembered.ts';
import { checkWorld } from '../../mush/formats/folder/check.ts';
import { scriptSource } from '../../mush/formats/folder/sources.ts';
import { readSource, type Source, sourcePaths } from '../../mush/formats/tree/files.ts';
import type { Game } from '../../mush/server/index.ts';
import { mushKindOf } from '../mush-kinds.ts';
import { openMushWorld } from '../open-mush.ts';

/** An @function that one file defines is known in all. */
function checkSources(game: Game, sources: readonly Source[]): LocatedDiagnostic[] {
  const defining = sources.filter(({ text }) => /@func/i.test(text)).map(({ text }) => text);
  const functions: SignatureLookup = scriptSource(game, defining.join('\n')).functions;
  return sources.flatMap(({ path, text }) =>
    diagnose(text, scriptSource(game, text).files[0].pieces, functions).map((found) => locate(found, path, text)),
  );
}

export async function mushFindings(path: string, settings: Remembered): Promise<LocatedDiagnostic[]> {
  const kind = mushKindOf(path);
  const { game, scripts } = await openMushWorld(path, settings);
  if (kind === 'tree' || kind === 'source')
    return checkSources(game, (kind === 'tree' ? sourcePaths(path) : [path]).map(readSource));
  return [...checkWorld(game), ...checkSources(game, scripts)];
}
