import { group } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { definePlain } from '../../functions/define.ts';
import { gameOf } from '../../game/game.ts';
import { Errors, fail } from '../../values/errors.ts';
import { joinList } from '../../values/lists.ts';
import { upper } from '../../world/text.ts';
import { type Entry, hasWildcard, type TextFile, textFilesOf } from './text-file.ts';

function fileArgument({ world, executor }: Frame, name: string): TextFile {
  const file = textFilesOf(gameOf(world)).get(upper(name)) ?? fail('#-1 NO SUCH FILE');
  return file.forAdmins && !executor.privileged ? fail(Errors.permission) : file;
}

const topics = (entries: readonly Entry[], separator: string): string =>
  joinList(
    entries.map(({ topic }) => topic),
    separator,
  );

export const textFileFunctions = group('Help files', {
  textfile: definePlain(
    'command, topic',
    'The text of an entry in a help or news file.',
    (frame, name, topic) => {
      const file = fileArgument(frame, name);
      if (hasWildcard(topic)) return topics(file.matching(topic), ', ') || 'No matching help topics.';
      return file.index(topic) ?? file.matching(topic)[0]?.text ?? '#-1 NO ENTRY';
    },
    { aliases: ['dynhelp'] },
  ),
  textentries: definePlain(
    'command, pattern[, separator]',
    'The topics that match a pattern.',
    (frame, name, pattern, separator = ' ') => topics(fileArgument(frame, name).matching(pattern), separator),
  ),
  textsearch: definePlain(
    'command, pattern[, separator]',
    'The topics whose text contains a pattern.',
    (frame, name, pattern, separator = ' ') => topics(fileArgument(frame, name).search(pattern), separator),
  ),
});
