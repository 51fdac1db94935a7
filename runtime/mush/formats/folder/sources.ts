/** The softcode of a game's objects, or of a `.mush` file, as files of pieces. */

import type { Piece } from '../../../../compiler/softcode/emit/module.ts';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import type { SignatureLookup } from '../../../../compiler/softcode/signature.ts';
import { FunctionTable } from '../../eval/function-table.ts';
import type { Game } from '../../game/game.ts';
import { Attr } from '../../world/attribute.ts';
import type { MushObject } from '../../world/object.ts';
import { type Definition, PieceFinder } from './pieces.ts';

export interface SourceFile {
  readonly text: string;
  readonly pieces: Piece[];
}

/** An object's attributes, listed as the commands that would set them. */
export interface ObjectSource extends SourceFile {
  readonly object: MushObject;
}

export interface Sources<File> {
  readonly files: File[];
  /** The game's functions, and the `@function`s that the sources would define. */
  readonly functions: SignatureLookup;
}

function withDefinitions<File extends SourceFile>(game: Game, files: File[], definitions: Definition[]): Sources<File> {
  const defined = new FunctionTable([]);
  for (const { name, attribute, min, max } of definitions) defined.define(name, game.world.god, attribute, min, max);
  const attributes = new Set(definitions.map(({ attribute }) => attribute));
  for (const { pieces } of files) {
    const bodies = pieces.filter(({ name, mode }) => mode === Mode.attribute && attributes.has(name));
    for (const body of bodies) pieces.push({ ...body, mode: Mode.normal | Mode.userFunction });
  }
  return {
    files,
    functions: (name, builtinOnly) => game.softcode.functions.signature(name, builtinOnly) ?? defined.signature(name),
  };
}

export function objectSources(game: Game): Sources<ObjectSource> {
  const definitions: Definition[] = [];
  const files = game.world.objects.map((object): ObjectSource => {
    const finder = new PieceFinder(game);
    let text = '';
    // Internal attributes hold passwords.
    for (const { name, value } of object.attributes.sorted().filter((each) => !each.has(Attr.internal | Attr.noDump))) {
      const found = finder.pieces.length;
      const head = `&${name} ${object}=`;
      finder.attribute(name, value, text.length + head.length);
      if (finder.pieces.slice(found).some(({ source }) => /[%[($]/.test(source))) text += `${head}${value}\n`;
      else finder.pieces.length = found;
    }
    for (const definition of finder.definitions) definitions.push(definition);
    return { object, text, pieces: finder.pieces };
  });
  return withDefinitions(
    game,
    files.filter(({ pieces }) => pieces.length > 0),
    definitions,
  );
}

/** Each line of a `.mush` file is one typed command. */
export function scriptSource(game: Game, text: string): Sources<SourceFile> {
  const finder = new PieceFinder(game);
  for (const line of text.matchAll(/[^\r\n]+/g)) finder.typed(line[0], line.index);
  return withDefinitions(game, [{ text, pieces: finder.pieces }], finder.definitions);
}
