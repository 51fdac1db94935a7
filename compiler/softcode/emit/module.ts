/** Ahead-of-time compilation: many texts in one ES module. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Position } from '../../emit/diagnostics.ts';
import { emitSoftcode, parseSoftcode } from '../compile.ts';
import { fingerprint, type SignatureLookup } from '../signature.ts';
import { SOFTCODE_ABI_VERSION } from '../version.ts';

/** A piece of a source file that is evaluated on its own. */
export interface Piece {
  /** What to call its function: the name of the attribute that it is part of. */
  readonly name: string;
  readonly source: string;
  readonly mode: number;
  /** Where it starts in the file. */
  readonly offset: number;
}

export interface ModuleOptions {
  readonly functions: SignatureLookup;
  /** The specifier of the module whose default export is the runtime's entry point. */
  readonly runtime: string;
}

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

/** The module exports `abi` and `texts`. Pieces that are constant, or that repeat an earlier one, are left out. */
export function emitModule(
  file: string,
  pieces: Iterable<Piece>,
  { functions, runtime }: ModuleOptions,
): { module: js.Program; count: number } {
  const locate = locator(file);
  const imports = new Set<string>();
  const seen = new Set<string>();
  const texts: js.Expression[] = [];
  for (const { name, source, mode, offset } of pieces) {
    const parsed = parseSoftcode(source, mode, { functions });
    if (parsed.constant !== undefined || seen.has(`${mode} ${source}`)) continue;
    seen.add(`${mode} ${source}`);
    const emitted = emitSoftcode(parsed.expression, { name, locate: (at) => locate(offset + at) });
    for (const imported of emitted.imports) imports.add(imported);
    const { assumptions, depth, recursion } = parsed.state;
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
        link: emitted.link,
      }),
    );
  }
  const module = b.program([
    b.importAll('$entry', runtime),
    b.constant(b.objectPattern(imports), b.member('$entry', 'default')),
    b.exportNamed(b.constant('abi', b.literal(SOFTCODE_ABI_VERSION))),
    b.exportNamed(b.constant('texts', b.array(texts))),
  ]);
  return { module, count: texts.length };
}
