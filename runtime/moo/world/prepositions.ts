import { foldCase } from '../values/index.ts';
import { PREPOSITION_ANY, PREPOSITION_NONE } from './verb.ts';

/** Textdumps hold positions in this table, so its order is fixed. */
const PREPOSITIONS: readonly string[] = [
  'with/using',
  'at/to',
  'in front of',
  'in/inside/into',
  'on top of/on/onto/upon',
  'out of/from inside/from',
  'over',
  'through',
  'under/underneath/beneath',
  'behind',
  'beside',
  'for/about',
  'is',
  'as',
  'off/off of',
];

const PHRASES = PREPOSITIONS.flatMap((spellings, preposition) =>
  spellings.split('/').map((phrase) => ({ preposition, phrase, words: phrase.split(' ') })),
);

const PHRASES_BY_FIRST_WORD = new Map(
  PHRASES.map(({ words: [first] }) => [first, PHRASES.filter(({ words }) => words[0] === first)]),
);

export interface FoundPreposition {
  readonly preposition: number;
  /** The positions, from 0, of its first word and of the word after its last. */
  readonly start: number;
  readonly end: number;
}

/** The earliest preposition among a command's words, which are in any case. */
export function findPreposition(words: readonly string[]): FoundPreposition | null {
  for (let start = 0; start < words.length; start++) {
    const candidates = PHRASES_BY_FIRST_WORD.get(foldCase(words[start]));
    const found = candidates?.find((phrase) =>
      phrase.words.every((word, i) => word === foldCase(words[start + i] ?? '')),
    );
    if (found) return { preposition: found.preposition, start, end: start + found.words.length };
  }
  return null;
}

/** As `verb_args()` gives it. */
export function prepositionName(preposition: number): string {
  return preposition === PREPOSITION_ANY ? 'any' : (PREPOSITIONS[preposition] ?? 'none');
}

/** Takes `any`, `none`, a phrase, phrases joined by slashes, or a position in the table. Null for anything else. */
export function parsePreposition(text: string): number | null {
  const key = foldCase(text);
  if (key === 'any') return PREPOSITION_ANY;
  if (key === 'none') return PREPOSITION_NONE;
  const numbered = /^#?\s*(\d+)$/.exec(key);
  if (numbered) return Number(numbered[1]) < PREPOSITIONS.length ? Number(numbered[1]) : null;
  // No phrase has more than three words.
  const first = /^ *([^ /]+)(?: +([^ /]+))?(?: +([^ /]+))? *(?:\/|$)/.exec(key)?.slice(1).filter(Boolean).join(' ');
  return PHRASES.find(({ phrase }) => phrase === first)?.preposition ?? null;
}
