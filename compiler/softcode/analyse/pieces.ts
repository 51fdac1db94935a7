/** Finds, without running anything, the texts that a game would evaluate and the modes that it would read them in. */
import { isBody, type Use } from '../action-ast.ts';
import type { CommandLookup } from '../command-signature.ts';
import { parseTypedLine } from '../compile.ts';
import { Mode } from '../modes.ts';
import { unbraced } from '../parse/actions.ts';
import type { Span } from '../parse/span.ts';

/** A piece of a source file that is read on its own: an expression, an action list or a typed line. */
export interface Piece {
  /** What to call its function: the name of the attribute that it is part of. */
  readonly name: string;
  readonly source: string;
  readonly mode: number;
  /** Where it starts in the file. */
  readonly offset: number;
  /** For the actions of a $-command or a ^-listen, what comes before them: `$+who *`. */
  readonly pattern?: string;
}

const PATTERN = /^[$^](?:\\.|[^\\:])*(?=:)/s;

const pieceOf = (name: string, { text, offset }: Span, mode: number): Piece => ({ name, source: text, mode, offset });

/** An attribute is taken for a list of actions if it has a pattern or starts with a command, and else for a function. */
export function attributePiece(name: string, value: Span, commands: CommandLookup): Piece {
  const { text, offset } = value;
  const pattern = PATTERN.exec(text)?.[0];
  if (pattern !== undefined) {
    const start = pattern.length + 1;
    return { name, source: text.slice(start), mode: Mode.actions, offset: offset + start, pattern };
  }
  const word = /^[^ /]*/.exec(text)?.[0] ?? '';
  const isNamedInFull = text.includes(' ') && commands.meaningOf(word).command?.name === word.toUpperCase();
  return pieceOf(name, value, isNamedInFull || /^(?:&|@\w|@@ )/.test(text) ? Mode.actions : Mode.attribute);
}

function useIn({ text, offset }: Span, commands: CommandLookup): Use | undefined {
  const action = parseTypedLine(text, { functions: () => undefined, commands }, offset);
  return action?.kind === 'use' ? action : undefined;
}

/** One line as a player would type it, and the value that it gives an attribute, if it does. */
export function typedPieces(line: Span, commands: CommandLookup): Piece[] {
  const typed = pieceOf('command', line, Mode.typed);
  const use = useIn(line, commands);
  const value = use?.attribute !== undefined && use.hasRight ? unbraced(use.right[0]) : undefined;
  return value ? [typed, attributePiece(use?.attribute as string, value, commands)] : [typed];
}

/** A typed line runs from its parse. These are the parts of it that are compiled. */
export function partsOfTypedLine({ name, source, offset }: Piece, commands: CommandLookup): Piece[] {
  const action = parseTypedLine(source, { functions: () => undefined, commands }, offset);
  if (action?.kind === 'offer' && action.rest) return [pieceOf(name, action.rest, action.rest.mode)];
  if (action?.kind !== 'use') return [];
  const { computedWord, left, right, parts, control } = action;
  const listMode = control === 'dolist' ? Mode.loopBody : Mode.actions;
  return [...(computedWord ? [computedWord] : []), ...left, ...right, ...parts].flatMap((part) => {
    if (isBody(part)) return pieceOf(name, part.source, listMode);
    return part.mode & Mode.evaluate ? pieceOf(name, part, part.mode) : [];
  });
}
