import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { locatePackage } from '../../host/background.ts';
import { perWorld } from '../../host/per-world.ts';
import { encodeUtf8 } from '../../host/text/utf8.ts';
import { textOf } from '../../host/text/world-text.ts';
import { E_INVARG, foldCase, listOf, noteWork, raise } from '../values/index.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';

const WORD_LISTS = ['/usr/share/dict/words', '/usr/dict/words'];
const LETTERS = "abcdefghijklmnopqrstuvwxyz'";
const LONGEST_WORD = 40;
/** Two slips in a longer word give too many candidates to try. */
const LONGEST_WITH_TWO_SLIPS = 10;
const MOST_SUGGESTIONS = 20;

/** American English from SCOWL, which is where Aspell's comes from too. nspell adds the endings to its stems. */
function packagedWords(): string[] | null {
  const [dictionary, library] = ['dictionary-en', 'nspell'].map(locatePackage);
  if (dictionary === undefined || library === undefined) return null;
  const [affixes, stems] = ['index.aff', 'index.dic'].map((name) => readFileSync(join(dirname(dictionary), name)));
  return Object.keys(createRequire(import.meta.url)(library)(affixes, stems).data).map(fromOutside);
}

const fromOutside = (word: string): string => textOf(encodeUtf8(word));

function wordsIn(path: string | undefined): string[] | null {
  return path !== undefined && existsSync(path) ? textOf(readFileSync(path, 'latin1')).split(/\r?\n/) : null;
}

/** Each word by its lower case. Where a list has both `Polish` and `polish`, the second allows either. */
const dictionaryOf = perWorld((world: World): Map<string, string> | null => {
  const chosen = process.env.STAMPEDE_WORDS;
  const list = chosen === undefined ? (packagedWords() ?? wordsIn(WORD_LISTS.find(existsSync))) : wordsIn(chosen);
  if (list === null) {
    world.log(`*** SPELLCHECK: No word list at ${chosen ?? WORD_LISTS[0]}; install one, or name it in STAMPEDE_WORDS`);
    return null;
  }
  const words = new Map<string, string>();
  for (const word of list) {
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
      'Gives 1 for a word of American English (or of the file that the variable `STAMPEDE_WORDS` names), and ' +
      'otherwise a list of suggestions.',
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
