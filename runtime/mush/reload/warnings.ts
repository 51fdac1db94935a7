/** What `check` would say of a saved file, and would not have said before. */
import { type LocatedDiagnostic, newFindings } from '../../../compiler/emit/diagnostics.ts';
import { checkScripts } from '../formats/folder/check.ts';
import type { Source } from '../formats/tree/files.ts';
import type { Game } from '../game/game.ts';

/** `was` and `now` are the files that a save replaced or removed, and those that it wrote. */
export function newWarnings(game: Game, was: readonly Source[], now: readonly Source[]): LocatedDiagnostic[] {
  return now.length === 0 ? [] : newFindings(checkScripts(game, was), checkScripts(game, now));
}
