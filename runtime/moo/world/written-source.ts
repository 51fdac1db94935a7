/**
 * A verb's code as its author would edit it. A textdump has only classic MOOcode, so code in the extended dialect
 * rides behind its translation as string statements, which any server keeps and none acts on.
 */
import { quoteString } from '../../../compiler/moo/literals.ts';
import type { Dialect } from '../../../compiler/moo/parse/index.ts';
import { CARRIER_HEADING, Program } from './program.ts';
import { listProgram } from './verbs.ts';

export interface WrittenSource {
  readonly dialect: Dialect;
  readonly source: string;
}

const HEADING = quoteString(CARRIER_HEADING);

/** The statements that carry extended source. */
export function carrierLines(source: string): string[] {
  return [HEADING, ...source.split('\n').map(quoteString)].map((literal) => `${literal};`);
}

/** Null unless the carried source still translates to the code before it, which an edit in classic MOOcode ends. */
function carriedSource(listing: string[]): string | null {
  const start = listing.lastIndexOf(`${HEADING};`);
  if (start < 0) return null;
  const source = listing
    .slice(start + 1)
    .map((line) => line.slice(1, -2).replace(/\\(.)/gs, '$1'))
    .join('\n');
  const translated = [...listProgram(new Program(source, { dialect: 'extended' })), ...carrierLines(source)];
  return translated.join('\n') === listing.join('\n') ? source : null;
}

/** Extended code and code from a source file are given as written, and other code as `verb_code()` lists it. */
export function writtenSource(program: Program): WrittenSource {
  const { dialect = 'classic', origin, version } = program.options;
  if (dialect === 'extended' || (origin && version === undefined)) return { dialect, source: program.source };
  const listing = listProgram(program);
  const carried = carriedSource(listing);
  return carried === null ? { dialect, source: listing.join('\n') } : { dialect: 'extended', source: carried };
}
