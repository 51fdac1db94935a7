import { RESERVED_WORDS } from '../../../../compiler/moo/parse/tokens.ts';
import type { Program } from '../../world/program.ts';
import { listProgram } from '../../world/verbs.ts';
import { carrierLines } from '../../world/written-source.ts';

const listings = new WeakMap<Program, string>();
/** By format: finds the words that were reserved after it. Null when there are none. */
const newerWords = new Map<number, RegExp | null>();

function mayUseNewerWord(source: string, version: number): boolean {
  if (!newerWords.has(version)) {
    const words = [...RESERVED_WORDS].filter(([, { since }]) => since > version).map(([word]) => word);
    newerWords.set(version, words.length === 0 ? null : new RegExp(`\\b(${words.join('|')})\\b`, 'i'));
  }
  return newerWords.get(version)?.test(source) ?? false;
}

function listAfresh(program: Program): string {
  const carried = program.options.dialect === 'extended' ? carrierLines(program.source) : [];
  return [...listProgram(program, { parenthesise: true, indent: false }), ...carried].join('\n');
}

/**
 * A program as format 17 spells it. Text from a textdump goes back as it came, unless it may use a newer keyword as
 * a variable; other text is listed afresh. Text that does not compile is kept.
 */
export function portableSource(program: Program): string {
  const { version, dialect } = program.options;
  if (version !== undefined && dialect !== 'extended' && !mayUseNewerWord(program.source, version))
    return program.source;
  const source = listings.get(program) ?? listAfresh(program);
  listings.set(program, source);
  return source;
}
