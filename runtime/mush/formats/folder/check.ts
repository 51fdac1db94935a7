/** Likely mistakes in softcode, found without running it. */
import { type LocatedDiagnostic, locate } from '../../../../compiler/emit/diagnostics.ts';
import { diagnose, type Vocabulary } from '../../../../compiler/softcode/check/index.ts';
import { locator } from '../../../../compiler/softcode/emit/module.ts';
import type { Game } from '../../game/game.ts';
import type { Source } from '../tree/files.ts';
import { type ObjectSource, objectSources, scriptSources } from './sources.ts';

/** Each is placed at `#12/ATTRIBUTE`, and its column counts from the start of the value. */
export function checkObject({ object, pieces }: ObjectSource, vocabulary: Vocabulary): LocatedDiagnostic[] {
  // An @function's body is a second piece with the same name and text.
  const byName = new Map(pieces.map((piece) => [piece.name, piece]));
  return [...byName.values()].flatMap((piece) => {
    const value = object.attributes.get(piece.name)?.value ?? '';
    const inValue = { ...piece, offset: value.length - piece.source.length };
    return diagnose(locator(value), [inValue], vocabulary).map((found) =>
      locate(found, `${object}/${piece.name}`, value),
    );
  });
}

export function checkWorld(game: Game): LocatedDiagnostic[] {
  const { files, vocabulary } = objectSources(game);
  return files.flatMap((file) => checkObject(file, vocabulary));
}

/** An @function or a $-command that one file defines is known in all. */
export function checkScripts(game: Game, sources: readonly Source[]): LocatedDiagnostic[] {
  const texts = sources.map(({ text }) => text);
  const { files, vocabulary } = scriptSources(game, texts);
  return files.flatMap((file, index) =>
    diagnose(file.locate, file.pieces, vocabulary).map((found) => locate(found, sources[index].path, file.text)),
  );
}

/** `text` is the content of the `.mush` file at `path`. */
export const checkScript = (game: Game, path: string, text: string): LocatedDiagnostic[] =>
  checkScripts(game, [{ path, text }]);
