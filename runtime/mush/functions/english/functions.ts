import { group } from '../../eval/declare.ts';
import { Errors, fail } from '../../values/errors.ts';
import { delimiterArgument, joinList, splitList } from '../../values/lists.ts';
import { phoneticHash, soundex } from '../../values/phonetics.ts';
import { define, definePlain } from '../define.ts';
import { cardinal, decimalFraction, MAX_DECIMAL_PLACES, MAX_WHOLE_DIGITS, toOrdinal } from './number-names.ts';

function spellNumber(text: string): string {
  const [, sign, whole, decimals = ''] = /^ *([+-]?)0*((?:[1-9]\d*)?)(?:\.(\d*))? *$/.exec(text) ?? fail(Errors.number);
  if (whole.length > MAX_WHOLE_DIGITS || decimals.length > MAX_DECIMAL_PLACES) fail(Errors.range);
  const parts = [whole && cardinal(Number(whole)), decimals && decimalFraction(decimals)].filter(Boolean);
  const isNegative = sign === '-' && /[1-9]/.test(whole + decimals);
  return (isNegative ? 'negative ' : '') + (parts.join(' and ') || 'zero');
}

function soundOf(word: string, method = 'soundex'): string {
  if (method.toLowerCase() === 'soundex') return soundex(word);
  return method.toLowerCase() === 'phone' ? phoneticHash(word) : fail('#-1 UNKNOWN HASH TYPE');
}

function itemize(items: string[], conjunction = 'and', punctuation = ',', space = ' '): string {
  if (items.length < 2) return items[0] ?? '';
  const last = items.pop();
  return (
    joinList(items, punctuation + space) + (items.length > 1 ? punctuation : '') + space + conjunction + space + last
  );
}

export const english = group('English', {
  art: definePlain('word', 'The article for a word: `a` or `an`.', (_, word) => (/^[aeiou]/i.test(word) ? 'an' : 'a')),
  spellnum: definePlain('number', 'A number in words.', (_, number) => spellNumber(number)),
  ordinal: definePlain('integer', 'A position in words, such as `twenty-first`.', (_, number) =>
    /^ *[+-]?\d*\./.test(number) ? Errors.integer : toOrdinal(spellNumber(number)),
  ),
  soundex: definePlain(
    'word[, method]',
    'A code for the sound of a word, by method `soundex` or `phone`.',
    (_, word, method) => soundOf(word, method),
  ),
  soundslike: definePlain(
    'word, word[, method]',
    'Whether two words have the same `soundex` code.',
    (_, first, second, method) => soundOf(first, method) === soundOf(second, method),
    { aliases: ['soundlike'] },
  ),
  itemize: define(
    'list[, delimiter[, conjunction[, punctuation]]]',
    'A list as in a sentence: `a, b, and c`.',
    (_, list, delimiter, conjunction, punctuation) =>
      itemize(splitList(list, delimiterArgument(delimiter)), conjunction, punctuation),
  ),
  elist: define(
    'list[, conjunction[, delimiter[, separator[, punctuation]]]]',
    'Like `itemize`, with other arguments.',
    (_, list, conjunction, delimiter, separator, punctuation) =>
      itemize(splitList(list, delimiterArgument(delimiter)), conjunction, punctuation, separator),
  ),
});
