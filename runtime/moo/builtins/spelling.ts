import { existsSync, readFileSync } from 'node:fs';
import { textOf } from '../../host/text/world-text.ts';
import { E_INVARG, foldCase, listOf, noteWork, raise } from '../values/index.ts';
import { perWorld } from '../world/world.ts';
import { builtin } from './declare.ts';

const WORD_LISTS = ['/usr/share/dict/words', '/usr/dict/words'];
const LETTERS = "abcdefghijklmnopqrstuvwxyz'";
const LONGEST_WORD = 40;
/** Two slips in a longer word give too many candidates to try. */
const LONGEST_WITH_TWO_SLIPS = 10;
const MOST_SUGGESTIONS = 20;

/** Each word by its lower case. Where a list has both `Polish` and `polish`, the second allows either. */
const dictionaryOf = perWorld((world): Map<string, string> | null => {
  const path = process.env.STAMPEDE_WORDS ?? WORD_LISTS.find((candidate) => existsSync(candidate));
  if (path === undefined || !existsSync(path)) {
    world.log(`*** SPELLCHECK: No word list at ${path ?? WORD_LISTS[0]}; install one, or name it in STAMPEDE_WORDS`);
    return null;
  }
  const words = new Map<string, string>();
  for (const word of textOf(readFileSync(path, 'latin1')).split(/\r?\n/)) {
    const key = foldCase(word);
    if (key === word || !words.has(key)) words.set(key, word);
  }
  return words;
});

/** The words one slip away, the likelier kinds of slip first. */
function* slips(word: string): Generator<string> {
  for (let i = 1; i < word.length; i++) yield word.slice(0, i - 1) + word[i] + word[i - 1] + word.slice(i + 1);
  for (let i = 0; i <= word.length; i++) for (const letter of LETTERS) yield word.slice(0, i) + letter + word.slice(i);
  for (let i = 0; i < word.length; i++) yield word.slice(0, i) + word.slice(i + 1);
  for (let i = 0; i < word.length; i++)
    for (const letter of LETTERS) yield word.slice(0, i) + letter + word.slice(i + 1);
}

function suggest(words: Map<string, string>, key: string): string[] {
  if (key.length > LONGEST_WORD) return [];
  noteWork(Number.POSITIVE_INFINITY);
  const near = [key, ...slips(key)];
  const isKnown = (candidate: string) => candidate !== '' && words.has(candidate);
  let found = near.filter(isKnown);
  if (found.length === 0 && key.length <= LONGEST_WITH_TWO_SLIPS)
    found = near.flatMap((one) => [...slips(one)].filter(isKnown));
  return [...new Set(found)].slice(0, MOST_SUGGESTIONS).map((candidate) => words.get(candidate) as string);
}

export const spellingBuiltins = [
  builtin({
    name: 'spellcheck',
    params: ['str word'],
    returns: 'any',
    summary:
      'Gives 1 for a word of `/usr/share/dict/words` (or of the file that the variable `STAMPEDE_WORDS` names), and ' +
      'otherwise a list of suggestions. Raises `E_INVARG` when there is no word list.',
    run({ world }, word) {
      const words = dictionaryOf(world) ?? raise(E_INVARG);
      noteWork(word.length);
      const key = foldCase(word);
      const listed = words.get(key);
      const isRight = word === '' || listed === key || listed === word || (listed !== undefined && !/[a-z]/.test(word));
      return isRight ? 1 : listOf(suggest(words, key));
    },
  }),
];
