import { isLatin1 } from '../../host/text/utf8.ts';
import { group } from '../eval/declare.ts';
import { Errors, fail } from '../values/errors.ts';
import { delimiterArgument, joinList, splitList } from '../values/lists.ts';
import { MarkedText } from '../values/marked-text.ts';
import { hasMarkup } from '../values/markup.ts';
import { unsignedArgument } from '../values/numbers.ts';
import { settings } from '../values/settings.ts';
import { exactInteger } from '../values/text-operations.ts';
import { isTrue } from '../values/value.ts';
import { define, definePlain, GREEDY } from './define.ts';

const MAX_DICE = 700;

const below = (limit: number): number => Math.floor(Math.random() * limit);
const between = (a: number, b: number): number => Math.min(a, b) + below(Math.abs(a - b) + 1);

function shuffled<Items extends unknown[] | Uint8Array>(items: Items): Items {
  for (let at = items.length - 1; at > 0; at--) {
    const other = below(at + 1);
    const item = items[at];
    items[at] = items[other];
    items[other] = item;
  }
  return items;
}

function sample(items: string[], count: number, method: string): string[] {
  const start = below(items.length);
  if (method === 'l') return items.slice(start, start + count);
  if (method === 'r') return shuffled(items).slice(0, count);
  if (method !== 'd') fail('#-1 INVALID TYPE');
  return Array.from({ length: Math.min(count, settings.buffer_length) }, () => items[below(items.length)]);
}

export const random = group('Chance', {
  rand: definePlain(
    '[limit[, maximum]]',
    'A random fraction, an integer below a limit, or one between two.',
    (_, first, second) => {
      if (first === undefined) return Math.random();
      const limit = exactInteger(first);
      if (second !== undefined) return between(limit, exactInteger(second, Errors.integers));
      return limit === 0 ? Errors.range : between(0, limit - Math.sign(limit));
    },
  ),
  die: definePlain(
    'dice, sides[, show]',
    'The sum of some dice, or with `show` each roll.',
    (_, dice, sidesText, show = '') => {
      const count = unsignedArgument(dice, Errors.positiveIntegers);
      const sides = unsignedArgument(sidesText, Errors.positiveIntegers);
      if (count === 0 || count > MAX_DICE) return '#-1 NUMBER OUT OF RANGE';
      const rolls: number[] = [];
      while (rolls.length < count) rolls.push(sides === 0 ? 0 : between(1, sides));
      return isTrue(show) ? rolls.join(' ') : rolls.reduce((sum, roll) => sum + roll) >>> 0;
    },
  ),
  scramble: define(
    'text',
    'The characters in random order.',
    (_, text) => {
      if (!hasMarkup(text) && isLatin1(text)) return shuffled(Buffer.from(text, 'latin1')).toString('latin1');
      const marked = MarkedText.parse(text);
      const starts = Array.from(marked.text.matchAll(/./gsu), ({ index }) => index);
      return marked.pick(shuffled(starts)).slice();
    },
    GREEDY,
  ),
  shuffle: define(
    'list[, delimiter[, separator]]',
    'The items in random order.',
    (_, list, delimiterText, separator) => {
      const delimiter = delimiterArgument(delimiterText);
      return joinList(shuffled(splitList(list, delimiter)), separator ?? delimiter);
    },
  ),
  randword: define(
    'list[, delimiter]',
    'A random item.',
    (_, list, delimiter) => list && sample(splitList(list, delimiterArgument(delimiter)), 1, 'l')[0],
    { aliases: ['pickrand'] },
  ),
  randextract: define(
    'list[, count[, delimiter[, method[, separator]]]]',
    'Random items: distinct (`r`), with repeats (`d`) or in a run (`l`).',
    (_, list, countText = '1', delimiterText, method, separator) => {
      const count = list && countText ? exactInteger(countText) : 0;
      if (count < 1) return '';
      const delimiter = delimiterArgument(delimiterText);
      return joinList(
        sample(splitList(list, delimiter), count, (method || 'r')[0].toLowerCase()),
        separator ?? delimiter,
      );
    },
  ),
});
