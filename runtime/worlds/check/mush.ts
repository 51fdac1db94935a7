import { type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import type { Remembered } from '../../host/remembered.ts';
import { checkScripts, checkWorld } from '../../mush/formats/folder/check.ts';
import { checkDescription } from '../../mush/formats/tree/check-description.ts';
import { readSource, sourcePaths } from '../../mush/formats/tree/files.ts';
import { mushKindOf } from '../mush-kinds.ts';
import { openMushWorld } from '../open-mush.ts';

export async function mushFindings(path: string, settings: Remembered): Promise<LocatedDiagnostic[]> {
  const kind = mushKindOf(path);
  const { game, scripts } = await openMushWorld(path, settings);
  game.world.enter();
  if (kind !== 'tree' && kind !== 'source') return [...checkWorld(game), ...checkScripts(game, scripts)];
  const sources = (kind === 'tree' ? sourcePaths(path) : [path]).map(readSource);
  const inDescriptions = sources.flatMap((source) =>
    checkDescription(game.world, source).map((found) => locate(found, source.path, source.text)),
  );
  return [...inDescriptions, ...checkScripts(game, sources)];
}
