import { pathToFileURL } from 'node:url';
import { partsOfTypedLine } from '../../../../compiler/softcode/analyse/pieces.ts';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { wantsMaps } from '../../../host/load-code.ts';
import type { Game } from '../../game/game.ts';
import { scriptFile } from '../folder/sources.ts';
import { readSource, type Source } from './files.ts';

/** Has the maps of this file's softcode point into it, whenever it comes to be compiled. */
export function mapSource(game: Game, { path, text }: Source): void {
  if (!wantsMaps()) return;
  const { code } = game.softcode;
  const { pieces, locate } = scriptFile(game, text);
  const file = { name: pathToFileURL(path).href };
  for (const piece of pieces) {
    for (const { source, offset } of piece.mode === Mode.typed ? partsOfTypedLine(piece, game.commands) : [piece])
      code.places.note(source, { file, locate: (at) => locate(offset + at) });
  }
}

/** The files are listed and read only if maps are wanted. */
export function mapFiles(game: Game, paths: () => readonly string[]): void {
  if (wantsMaps()) for (const path of paths()) mapSource(game, readSource(path));
}
