import { characterAround, characterFrom, isTrail, positionAt } from '../../host/text/code-points.ts';
import { compareCodePoints } from '../../host/text/letter-case.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import { worldText } from '../../host/text/world-text.ts';
import { group } from '../eval/declare.ts';
import { Errors, fail } from '../values/errors.ts';
import { delimiterArgument, joinList } from '../values/lists.ts';
import { MarkedBuilder, MarkedText } from '../values/marked-text.ts';
import { hasMarkup, stripMarkup, visibleCount, visibleOffset } from '../values/markup.ts';
import { integerArgument } from '../values/numbers.ts';
import { settings } from '../values/settings.ts';
import { cut, cutCharacters, exactUnsigned, repeated, Splicer, spliced } from '../values/text-operations.ts';
import { clip } from '../values/value.ts';
import { define, definePlain, GREEDY } from './define.ts';

function countArgument(text: string, notInteger: string, negative: string): number {
  const count = integerArgument(text, notInteger);
  return count >= 0 ? count : fail(negative);
}

function editPlain(text: string, find: string, replacement: string): string {
  let result = '';
  let copied = 0;
  for (
    let at = text.indexOf(find);
    at >= 0 && result.length < settings.buffer_length;
    at = text.indexOf(find, copied)
  ) {
    result += text.slice(copied, at) + replacement;
    copied = at + find.length;
  }
  return clip(result + text.slice(copied));
}

function editMarked(marked: MarkedText, find: string, replacement: MarkedText): MarkedText {
  const splicer = new Splicer(marked);
  if (find === '^') splicer.replace(0, 0, replacement);
  else if (find === '$') splicer.replace(marked.length, marked.length, replacement);
  else if (find === '')
    for (let at = 1; at < marked.length && !splicer.isFull; at++) {
      if (!isTrail(marked.text.charCodeAt(at))) splicer.replace(at, at, replacement);
    }
  else {
    const { text } = marked;
    for (let at = text.indexOf(find); at >= 0 && !splicer.isFull; at = text.indexOf(find, at + find.length)) {
      splicer.replace(at, at + find.length, replacement);
    }
  }
  const edited = splicer.finish();
  return edited.withText(clip(edited.text));
}

function edit(original: string, pairs: string[]): string {
  let text: string | MarkedText = hasMarkup(original) ? MarkedText.parse(original) : original;
  for (let at = 1; at < pairs.length; at += 2) {
    const find = stripMarkup(pairs[at - 1]);
    if (typeof text === 'string' && find !== '' && find !== '^' && find !== '$' && !hasMarkup(pairs[at])) {
      text = editPlain(text, find, pairs[at]);
    } else {
      text = editMarked(typeof text === 'string' ? new MarkedText(text) : text, find, MarkedText.parse(pairs[at]));
    }
  }
  return text.toString();
}

function trim(text: string, characters = '', side = ''): string {
  const unwanted = characters || ' ';
  const bare = stripMarkup(text);
  let start = 0;
  let end = bare.length;
  if (side[0] !== 'l' && side[0] !== 'L') while (end > 0 && unwanted.includes(characterAround(bare, end - 1))) end--;
  if (side[0] !== 'r' && side[0] !== 'R')
    while (start < end && unwanted.includes(characterAround(bare, start))) start++;
  return cut(text, start, end);
}

function squish(text: string, delimiter: string): string {
  if (!hasMarkup(text)) {
    const isTight = !text.startsWith(delimiter) && !text.endsWith(delimiter) && !text.includes(delimiter + delimiter);
    return isTight ? text : text.split(delimiter).filter(Boolean).join(delimiter);
  }
  const marked = MarkedText.parse(text);
  const kept = new MarkedBuilder();
  for (let start = 0; start < marked.length; ) {
    const gap = marked.text.indexOf(delimiter + delimiter, start);
    const from = marked.text.startsWith(delimiter, start) ? start + delimiter.length : start;
    const end = gap < 0 ? marked.length : gap + delimiter.length;
    kept.addLike(marked.text.slice(from, end), marked, from);
    start = end;
  }
  return kept.finish().slice(0, kept.text.length - (kept.text.endsWith(delimiter) ? delimiter.length : 0));
}

/** Below this length, a buffer costs more than it saves. */
const SHORTEST_BUFFERED = 12;

function backwards(text: string): string {
  if (worldText.isUnicode && !isLatin1(text)) return [...text].reverse().join('');
  if (text.length >= SHORTEST_BUFFERED) return Buffer.from(text, 'latin1').reverse().toString('latin1');
  let result = '';
  for (let at = text.length - 1; at >= 0; at--) result += text[at];
  return result;
}

export function reversed(text: string): string {
  if (!hasMarkup(text)) return backwards(text);
  const { runs, text: bare } = MarkedText.parse(text);
  const built = new MarkedBuilder();
  for (let at = runs.length - 1; at >= 0; at--)
    built.add(backwards(bare.slice(at > 0 ? runs[at - 1].end : 0, runs[at].end)), runs[at].span);
  return built.finish().slice();
}

const withCharactersReplaced = (text: string, start: number, end: number, insert: string): string =>
  spliced(text, visibleOffset(text, start), visibleOffset(text, end), insert);

export const strings = group('Strings', {
  strlen: define('text', 'The number of visible characters.', (_, text) => visibleCount(text), GREEDY),
  cat: define('text[, ...]', 'Joins its arguments with spaces.', (_, ...texts) => joinList(texts)),
  strcat: define('text[, ...]', 'Joins its arguments with nothing between them.', (_, ...texts) => joinList(texts, '')),
  left: define('text, length', 'The first characters.', (_, text, length) =>
    cutCharacters(text, 0, countArgument(length, Errors.integer, Errors.range)),
  ),
  right: define('text, length', 'The last characters.', (_, text, length) => {
    const start = visibleCount(text) - countArgument(length, Errors.integer, Errors.range);
    return start < 0 ? text : cut(text, visibleOffset(text, start));
  }),
  mid: define(
    'text, start, length',
    'The characters from a position counted from 0; backwards for a negative length.',
    (_, text, first, length) => {
      const count = integerArgument(length, Errors.integers);
      const position = countArgument(first, Errors.integers, Errors.range);
      const start = count < 0 ? Math.max(0, position + count + 1) : position;
      return cutCharacters(text, start, start + Math.abs(count));
    },
  ),
  strdelete: define(
    'text, start, length',
    'Removes characters from a position counted from 0.',
    (_, text, first, length) => {
      const count = integerArgument(length, Errors.integers);
      const start = countArgument(first, Errors.integers, Errors.range);
      return count <= 0 || start > visibleCount(text) ? text : withCharactersReplaced(text, start, start + count, '');
    },
    { aliases: ['delete'] },
  ),
  strinsert: define(
    'text, position, new',
    'Inserts text before a position counted from 0.',
    (_, text, position, insert) => {
      const start = countArgument(position, Errors.integers, Errors.argumentRange);
      return start > visibleCount(text) ? text + insert : withCharactersReplaced(text, start, start, insert);
    },
    GREEDY,
  ),
  strreplace: define(
    'text, start, length, new',
    'Replaces characters from a position counted from 0.',
    (_, text, first, length, insert) => {
      const start = countArgument(first, Errors.integers, Errors.argumentRange);
      const count = countArgument(length, Errors.integers, Errors.argumentRange);
      return start > visibleCount(text) ? text : withCharactersReplaced(text, start, start + count, insert);
    },
  ),
  before: define('text, marker', 'What precedes the first marker, or the whole text.', (_, text, marker) => {
    const bare = stripMarkup(text);
    const at = bare.indexOf(stripMarkup(marker) || ' ');
    return at < 0 ? text : bare === text ? text.slice(0, at) : cut(text, 0, at);
  }),
  after: define('text, marker', 'What follows the first marker, or nothing.', (_, text, marker) => {
    const find = stripMarkup(marker || ' ');
    const bare = stripMarkup(text);
    const at = bare.indexOf(find);
    return at < 0 ? '' : bare === text ? text.slice(at + find.length) : cut(text, at + find.length);
  }),
  pos: definePlain(
    'part, text',
    'Where a part first occurs, counted from 1, or #-1.',
    (_, part, text) => positionAt(text, text.indexOf(part)) + 1 || '#-1',
  ),
  lpos: definePlain('text, character', 'Every position of a character, counted from 0.', (_, text, character) => {
    const find = characterFrom(character, 0) || ' ';
    const positions: number[] = [];
    for (let at = text.indexOf(find); at >= 0; at = text.indexOf(find, at + 1)) positions.push(positionAt(text, at));
    return joinList(positions);
  }),
  edit: define(
    'text, find, new[, ...]',
    'Replaces every occurrence; `^` finds the start and `$` the end.',
    (_, text, ...pairs) => edit(text, pairs),
  ),
  repeat: define('text, times', 'The text, several times over.', (_, text, times) => {
    const result = repeated(text, countArgument(times, Errors.integer, '#-1 ARGUMENT MUST BE NON-NEGATIVE INTEGER'));
    return result.length > settings.buffer_length ? clip(result).replace(/\x02[^\x02\x03]*$/, '') : result;
  }),
  space: definePlain('count', 'A run of spaces.', (_, count) => repeated(' ', exactUnsigned(count))),
  flip: define('text', 'The characters in reverse order.', (_, text) => reversed(text), {
    greedy: true,
    aliases: ['reverse'],
  }),
  squish: define('text[, character]', 'Trims a character and condenses each run of it to one.', (_, text, character) =>
    squish(text, delimiterArgument(character)),
  ),
  trim: define(
    'text[, characters[, side]]',
    'Acts as `trimpenn`, or with `tiny_trim_fun` as `trimtiny`.',
    (frame, text, second, third) =>
      frame.world.config.tiny_trim_fun ? trim(text, third, second) : trim(text, second, third),
  ),
  trimpenn: define(
    'text[, characters[, side]]',
    'Removes characters from both ends, or from side `l` or `r`.',
    (_, text, characters, side) => trim(text, characters, side),
  ),
  trimtiny: define('text[, side[, characters]]', 'Like `trimpenn`, with the side first.', (_, text, side, characters) =>
    trim(text, characters, side),
  ),
  alphamax: definePlain(
    'word[, ...]',
    'The word that sorts last.',
    (_, ...words) => words.sort(compareCodePoints)[words.length - 1],
  ),
  alphamin: definePlain('word[, ...]', 'The word that sorts first.', (_, ...words) => words.sort(compareCodePoints)[0]),
  brackets: definePlain('text', 'Counts each of `[`, `]`, `(`, `)`, `{` and `}`.', (_, text) =>
    joinList([...'[](){}'].map((bracket) => text.split(bracket).length - 1)),
  ),
});
