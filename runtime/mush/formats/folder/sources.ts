/** The softcode of a game's objects, or of `.mush` files, as files of pieces. */
import type { Position } from '../../../../compiler/emit/diagnostics.ts';
import { Definitions } from '../../../../compiler/softcode/analyse/definitions.ts';
import { attributePiece, type Piece, typedPieces } from '../../../../compiler/softcode/analyse/pieces.ts';
import type { Vocabulary } from '../../../../compiler/softcode/check/index.ts';
import { locator } from '../../../../compiler/softcode/emit/module.ts';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { readScript, squash } from '../../../../compiler/softcode/script/index.ts';
import { FunctionTable } from '../../eval/function-table.ts';
import type { Game } from '../../game/game.ts';
import { Attr } from '../../world/attribute.ts';
import type { MushObject } from '../../world/object.ts';

export interface SourceFile {
  readonly text: string;
  readonly pieces: Piece[];
  /** From the offset of a piece, or one inside it, to a place in `text`. */
  readonly locate: (offset: number) => Position;
}

/** An object's attributes, listed as the commands that would set them. */
export interface ObjectSource extends SourceFile {
  readonly object: MushObject;
}

export interface Sources<File> {
  readonly files: File[];
  /** The game's functions and commands, and those that any of the files would define. */
  readonly vocabulary: Vocabulary;
}

export function withVocabulary<File extends SourceFile>(game: Game, files: File[]): Sources<File> {
  const { commands, world, softcode } = game;
  const defined = new Definitions(commands);
  for (const { pieces } of files) for (const piece of pieces) defined.add(piece);
  for (const object of world.objects) {
    if (object.type === 'exit') defined.addExit(object.name);
    for (const { trigger } of object.attributes.values())
      if (trigger?.kind === '$') defined.addPattern(trigger.pattern);
  }
  const table = new FunctionTable([]);
  for (const { name, attribute, min, max } of defined.functions) table.define(name, world.god, attribute, min, max);
  const attributes = new Set(defined.functions.map(({ attribute }) => attribute));
  for (const { pieces } of files) {
    const bodies = pieces.filter(({ name, mode }) => mode === Mode.attribute && attributes.has(name));
    for (const body of bodies) pieces.push({ ...body, mode: Mode.normal | Mode.userFunction });
  }
  const functions: Vocabulary['functions'] = (name, builtinOnly) =>
    softcode.functions.signature(name, builtinOnly) ?? table.signature(name);
  return { files, vocabulary: { functions, commands, defined } };
}

function objectSource(game: Game, object: MushObject): ObjectSource {
  const pieces: Piece[] = [];
  let text = '';
  for (const attribute of object.attributes.sorted()) {
    // Internal attributes hold passwords.
    if (attribute.has(Attr.internal | Attr.noDump)) continue;
    const { name, value } = attribute;
    const head = `&${name} ${object}=`;
    const piece = attributePiece(name, { text: value, offset: text.length + head.length }, game.commands);
    if (piece.mode === Mode.attribute && !/[%[($]/.test(value)) continue;
    pieces.push(piece);
    text += `${head}${value}\n`;
  }
  return { object, text, pieces, locate: locator(text) };
}

export function objectSources(game: Game): Sources<ObjectSource> {
  const files = game.world.objects.map((object) => objectSource(game, object));
  const withCode = files.filter(({ pieces }) => pieces.length > 0);
  return withVocabulary(game, withCode);
}

/** `text` is the content of a `.mush` file, each of whose commands is typed. */
export function scriptFile(game: Game, text: string): SourceFile {
  const squashed = squash(readScript(text).commands);
  const lines = Array.from(squashed.text.matchAll(/[^\n]+/g), (line) => ({ text: line[0], offset: line.index }));
  return { text, pieces: lines.flatMap((line) => typedPieces(line, game.commands)), locate: squashed.locate };
}

export function scriptSources(game: Game, texts: readonly string[]): Sources<SourceFile> {
  const files = texts.map((text) => scriptFile(game, text));
  return withVocabulary(game, files);
}
