/** @suggest and suggest(): vocabularies that wizards fill, and the words of `dict_file`. */
import { perWorld } from '../../../host/per-world.ts';
import { InputError } from '../../../host/read-text.ts';
import { group } from '../../eval/declare.ts';
import { definePlain } from '../../functions/define.ts';
import { type Call, commandGroup } from '../../game/declare.ts';
import { DENIED } from '../../game/replies.ts';
import { readGameText } from '../../values/encoding.ts';
import { joinList } from '../../values/lists.ts';
import { stripMarkup } from '../../values/markup.ts';
import { LONGEST_WORD, nearest, type Word, wordOf } from '../../values/spelling.ts';
import { exactInteger } from '../../values/text-operations.ts';
import { filePath } from '../../world/config.ts';
import { readNote, writeNote } from '../../world/hidden-notes.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { Feature } from '../feature.ts';

const DICTIONARY = 'WORDS';

/** A line for each word: its category, a tab and the word. */
const addedLines = (world: World): string[] => readNote(world, 'SUGGESTED_WORDS').match(/.+/g) ?? [];

function readDictionary(world: World): Word[] {
  const { dict_file } = world.config;
  try {
    const lines = dict_file === '' ? [] : readGameText(filePath(world, dict_file)).toLowerCase().split('\n');
    return [...new Set(lines)].filter((line) => line !== '' && line.length <= LONGEST_WORD).map(wordOf);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    world.log(`The dict_file cannot be used: ${error.message}`);
    return [];
  }
}

/** It is large, so it is read when it is first wanted. */
const dictionaryOf = perWorld<World, readonly Word[]>(readDictionary);

function vocabulary(world: World, category: string): readonly Word[] {
  const prefix = `${category}\t`;
  const added = addedLines(world).flatMap((line) => (line.startsWith(prefix) ? wordOf(line.slice(prefix.length)) : []));
  return category === DICTIONARY ? dictionaryOf(world).concat(added) : added;
}

function listCategories(world: World): string {
  const names = new Set(addedLines(world).map((line) => line.split('\t')[0]));
  if (dictionaryOf(world).length > 0) names.add(DICTIONARY);
  const lines = [...names].sort().map((name) => `\t${name}`);
  return `Vocabulary suggestion categories:\n${lines.join('\n') || 'None found.'}`;
}

function suggest({ who, left, right, switches }: Call): string {
  const { world } = who;
  const isAdding = switches.has('add');
  if (!isAdding && !switches.has('delete')) return listCategories(world);
  if (!who.wizard) return isAdding ? 'Your suggestion is not welcome.' : DENIED;
  const [category, word] = [left, right].map((text) => stripMarkup(text).replace(/\s+/g, ' '));
  if (category === '' || word === '') return `What did you want to ${isAdding ? 'add' : 'delete'}?`;
  const line = `${upper(category)}\t${word.toLowerCase()}`;
  const lines = addedLines(world);
  if (isAdding && (lines.includes(line) || word.length > LONGEST_WORD)) return 'Unable to add word.';
  writeNote(
    world,
    'SUGGESTED_WORDS',
    (isAdding ? [...lines, line] : lines.filter((other) => other !== line)).join('\n'),
  );
  return `Suggestion vocabulary word ${isAdding ? 'added' : 'deleted'}.`;
}

export const suggestions: Feature = {
  commands: [
    commandGroup('Extending the game', {
      '@suggest': {
        usage: '[category=word]',
        summary: 'Lists the vocabularies of `suggest()`, or adds or deletes a word.',
        switches: 'add delete list',
        right: 'text',
        run: suggest,
      },
    }),
  ],
  functions: [
    group('Spelling', {
      suggest: definePlain(
        'category, word[, separator[, limit]]',
        "The words of a vocabulary that a misspelling may stand for, likeliest first. `words` is the `dict_file`'s.",
        ({ world }, category, word, separator = ' ', limit = '20') => {
          const most = Math.max(1, exactInteger(limit));
          const found = nearest(vocabulary(world, upper(category)), word);
          return joinList(found.slice(0, most).map(upper), separator);
        },
      ),
    }),
  ],
  install({ world }) {
    world.events.on('configured', () => dictionaryOf.forget(world));
  },
};
