/** Ahead-of-time compilation: many texts in one ES module. */

import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Position } from '../../emit/diagnostics.ts';
import { fillingOf } from '../action-ast.ts';
import { type Piece, partsOfTypedLine } from '../analyse/pieces.ts';
import {
  type ActionOptions,
  type EmitOptions,
  type Emitted,
  emitActions,
  emitSoftcode,
  parseActions,
  parseSoftcode,
} from '../compile.ts';
import { isActionList, Mode } from '../modes.ts';
import type { ParseState } from '../parse/state.ts';
import { fingerprint } from '../signature.ts';
import { SOFTCODE_ABI_VERSION } from '../version.ts';

/** Where a module imports its helpers from. */
export const RUNTIME_SPECIFIER = 'stampede-moo/runtime/softcode';

export type ModuleOptions = Pick<ActionOptions, 'functions' | 'commands'>;

/** Gives a function from offsets in `text` to lines and columns. */
export function locator(text: string): (offset: number) => Position {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  };
}

/** Undefined for a piece that needs no code, or can have none until it runs. */
function compilePiece(
  { source, mode }: Piece,
  names: ActionOptions,
  options: EmitOptions,
): [Emitted, ParseState, string?] | undefined {
  if (isActionList(mode)) {
    const { body, state } = parseActions(source, mode, names);
    return body.actions?.length ? [emitActions(body, options), state, fillingOf(body)] : undefined;
  }
  const { expression, constant, state } = parseSoftcode(source, mode, names);
  return constant === undefined ? [emitSoftcode(expression, options), state] : undefined;
}

/** The module exports `abi` and `texts`. Pieces that are constant, or that repeat an earlier one, are left out. */
export function emitModule(
  locate: (offset: number) => Position,
  pieces: Iterable<Piece>,
  { functions, commands }: ModuleOptions,
): { module: js.Program; count: number } {
  const imports = new Set<string>();
  const seen = new Set<string>();
  const texts: js.Expression[] = [];
  const compiled = [...pieces].flatMap((piece) =>
    piece.mode === Mode.typed ? partsOfTypedLine(piece, commands) : piece,
  );
  for (const piece of compiled) {
    const { name, source, mode, offset } = piece;
    if (seen.has(`${mode} ${source}`)) continue;
    seen.add(`${mode} ${source}`);
    const result = compilePiece(piece, { functions, commands }, { name, locate: (at) => locate(offset + at) });
    if (!result) continue;
    const [emitted, state, filling] = result;
    for (const imported of emitted.imports) imports.add(imported);
    const { assumptions, depth, recursion } = state;
    const assumes = [...assumptions].map(([called, signature]) =>
      b.array([called, fingerprint(signature)].map(b.literal)),
    );
    texts.push(
      b.object({
        source: b.literal(source),
        mode: b.literal(mode),
        depth: b.literal(depth),
        recursion: b.literal(recursion),
        assumes: b.array(assumes),
        filling: filling === undefined ? undefined : b.literal(filling),
        link: emitted.link,
      }),
    );
  }
  const module = b.program([
    b.importNames([...imports].sort(), RUNTIME_SPECIFIER),
    b.constant('abi', b.literal(SOFTCODE_ABI_VERSION)),
    b.constant('texts', b.array(texts)),
    b.exportNames(['abi', 'texts']),
  ]);
  return { module, count: texts.length };
}
