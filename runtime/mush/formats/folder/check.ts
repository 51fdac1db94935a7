/** Likely mistakes in softcode, found without running it. */
import { type LocatedDiagnostic, locate } from '../../../../compiler/emit/diagnostics.ts';
import { diagnose } from '../../../../compiler/softcode/check/index.ts';
import type { SignatureLookup } from '../../../../compiler/softcode/signature.ts';
import type { Game } from '../../game/game.ts';
import { type ObjectSource, objectSources, scriptSource } from './sources.ts';

/** Each is placed at `#12/ATTRIBUTE`, and its column counts from the start of the value. */
export function checkObject({ object, text, pieces }: ObjectSource, functions: SignatureLookup): LocatedDiagnostic[] {
  const names = new Set(pieces.map(({ name }) => name));
  return [...names].flatMap((name) => {
    const own = pieces.filter((piece) => piece.name === name);
    const head = `&${name} ${object}=`;
    const start = text.lastIndexOf(head, own[0].offset - head.length) + head.length;
    const value = object.attributes.get(name)?.value ?? '';
    const inValue = own.map((piece) => ({ ...piece, offset: piece.offset - start }));
    return diagnose(value, inValue, functions).map((found) => locate(found, `${object}/${name}`, value));
  });
}

export function checkWorld(game: Game): LocatedDiagnostic[] {
  const { files, functions } = objectSources(game);
  return files.flatMap((file) => checkObject(file, functions));
}

/** `text` is the content of the `.mush` file at `path`. */
export function checkScript(game: Game, path: string, text: string): LocatedDiagnostic[] {
  const { files, functions } = scriptSource(game, text);
  return diagnose(text, files[0].pieces, functions).map((found) => locate(found, path, text));
}
