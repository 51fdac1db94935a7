/** Functions that call an attribute for the items of a list. */

import { characterAround, positionAt } from '../../../host/text/code-points.ts';
import { Collector, itemsOf, type Listed, nonBlankItems } from '../../eval/collector.ts';
import { group, valueGroup } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { isDelimiter } from '../../eval/iteration.ts';
import { applyUfun, findUfun } from '../../eval/ufun.ts';
import { Errors } from '../../values/errors.ts';
import { delimiterArgument, joinList } from '../../values/lists.ts';
import { MarkedText } from '../../values/marked-text.ts';
import { integerArgument, leadingInteger } from '../../values/numbers.ts';
import { isTrue, text, type Value } from '../../values/value.ts';
import { MOST_ARGUMENTS } from './attributes.ts';

const TITLE = 'Lists';
const REQUIRED = { required: true };
const OVER_A_LIST = { evaluates: true, listArgument: 1 } as const;
const MAP_USAGE = '[object/]attribute, list[, delimiter[, separator]]';
const FILTER_USAGE = '[object/]attribute, list[, delimiter[, separator[, argument ...]]]';

/** Collects the results of `count` calls. With a full buffer, goes on only for the side effects of functions. */
function collect(frame: Frame, count: number, separator: string, call: (index: number) => Value): Listed {
  const { evaluation } = frame;
  const results = new Collector(separator);
  for (let index = 0; index < count; index++) {
    const { calls } = evaluation;
    results.add(call(index));
    if (calls === evaluation.calls && results.isFull) break;
  }
  return results.finish();
}

function map(frame: Frame, name: Value, list: Listed, written: Value = '', separator?: Value): Listed {
  if (!isDelimiter(written)) return Errors.separator;
  const delimiter = text(written) || ' ';
  const items = nonBlankItems(list, delimiter);
  const ufun = items.length > 0 ? findUfun(frame, text(name)) : '';
  if (typeof ufun === 'string') return '';
  return collect(frame, items.length, text(separator ?? delimiter), (index) =>
    applyUfun(frame, ufun, [items[index], index + 1]),
  );
}

const filtering =
  (accepts: (result: Value) => boolean) =>
  (frame: Frame, name: Value, list: Listed, written: Value = '', separator?: Value, ...more: Value[]): Listed => {
    if (!isDelimiter(written)) return Errors.separator;
    const delimiter = text(written) || ' ';
    const ufun = findUfun(frame, text(name));
    if (typeof ufun === 'string') return '';
    const kept = new Collector(text(separator ?? delimiter));
    for (const item of itemsOf(list, delimiter)) {
      if (accepts(applyUfun(frame, ufun, more.length === 0 ? [item] : [item, ...more]))) kept.add(item);
    }
    return kept.finish();
  };

function fold(frame: Frame, name: Value, list: Listed, base?: Value, written: Value = ''): Value {
  if (!isDelimiter(written)) return Errors.separator;
  const ufun = findUfun(frame, text(name));
  if (typeof ufun === 'string') return '';
  const items = itemsOf(list, text(written) || ' ');
  const first = base === undefined ? 1 : 0;
  // The attribute is called once even if there is nothing to fold in.
  let result = applyUfun(frame, ufun, [base ?? items[0] ?? '', items[first] ?? '', 0]);
  for (let at = first + 1; at < items.length; at++) result = applyUfun(frame, ufun, [result, items[at], at - first]);
  return result;
}

function sortBy(frame: Frame, name: Value, list: Listed, written: Value = '', separator?: Value): Value {
  if (name === '') return '';
  if (!isDelimiter(written)) return Errors.separator;
  const delimiter = text(written) || ' ';
  const ufun = findUfun(frame, text(name), REQUIRED);
  if (typeof ufun === 'string') return '';
  const sorted = itemsOf(list, delimiter).sort((left, right) => {
    const order = applyUfun(frame, ufun, [left, right]);
    return typeof order === 'number' ? Math.trunc(order) : leadingInteger(order);
  });
  return joinList(sorted, text(separator ?? delimiter));
}

const printed = (list: Listed): string => (typeof list === 'object' ? joinList(list) : text(list));

function mix(frame: Frame, name: string, ...args: string[]): string {
  const delimiter = delimiterArgument(args.length > 2 ? args.pop() : undefined);
  const ufun = findUfun(frame, name);
  if (typeof ufun === 'string') return '';
  const lists = args.map((list) => nonBlankItems(list, delimiter));
  const longest = Math.max(...lists.map((items) => items.length));
  return printed(
    collect(frame, longest, delimiter, (index) =>
      applyUfun(
        frame,
        ufun,
        lists.map((items) => items[index] ?? ''),
      ),
    ),
  );
}

function step(
  frame: Frame,
  name: string,
  list: string,
  sizeWritten: string,
  written?: string,
  separator?: string,
): string {
  const size = integerArgument(sizeWritten);
  if (size < 1 || size > MOST_ARGUMENTS) return '#-1 STEP OUT OF RANGE';
  const delimiter = delimiterArgument(written);
  const items = nonBlankItems(list, delimiter);
  const ufun = items.length > 0 ? findUfun(frame, name) : '';
  if (typeof ufun === 'string') return '';
  const call = (index: number): Value => applyUfun(frame, ufun, items.slice(index * size, (index + 1) * size));
  return printed(collect(frame, Math.ceil(items.length / size), separator ?? delimiter, call));
}

function forEachCharacter(frame: Frame, name: string, source: string, start?: string, end?: string): string {
  const [opening, closing] = [start, end].map((mark) => (mark === undefined ? mark : delimiterArgument(mark)));
  const ufun = findUfun(frame, name, REQUIRED);
  if (typeof ufun === 'string') return '';
  const marked = MarkedText.parse(source);
  let at = opening === undefined ? 0 : marked.text.indexOf(opening);
  if (at < 0) return source;
  const results = new Collector('');
  results.add(marked.slice(0, at));
  at += opening?.length ?? 0;
  while (at < marked.length) {
    const from = at;
    const character = characterAround(marked.text, from);
    at += character.length;
    if (character === closing) break;
    const { calls } = frame.evaluation;
    const result = applyUfun(frame, ufun, [marked.slice(from, at), positionAt(marked.text, from)]);
    results.add(result);
    if (result === '' && calls === frame.evaluation.calls) break;
  }
  results.add(marked.slice(at));
  return printed(results.finish());
}

export const mappingFunctions = [
  valueGroup(TITLE, {
    map: {
      ...OVER_A_LIST,
      args: [2, 4],
      givesList: true,
      usage: MAP_USAGE,
      summary: 'Calls the attribute with each item and its position.',
      run: map,
    },
    filter: {
      ...OVER_A_LIST,
      args: [2, MOST_ARGUMENTS + 3],
      givesList: true,
      usage: FILTER_USAGE,
      summary: 'The items for which the attribute gives 1.',
      run: filtering((result) => result === 1 || result === '1'),
    },
    filterbool: {
      ...OVER_A_LIST,
      args: [2, MOST_ARGUMENTS + 3],
      givesList: true,
      usage: FILTER_USAGE,
      summary: 'The items for which the attribute gives something true.',
      run: filtering(isTrue),
    },
    fold: {
      ...OVER_A_LIST,
      args: [2, 4],
      usage: '[object/]attribute, list[, base[, delimiter]]',
      summary: 'Calls the attribute with the result so far and each item.',
      run: fold,
    },
    sortby: {
      ...OVER_A_LIST,
      args: [2, 4],
      usage: MAP_USAGE,
      summary: 'Sorts with an attribute that compares two items. Equal items keep their order.',
      run: sortBy,
    },
  }),
  group(TITLE, {
    mix: {
      args: [3, MOST_ARGUMENTS + 3],
      evaluates: true,
      usage: '[object/]attribute, list, list[, list ...][, delimiter]',
      summary: 'Calls the attribute with one item of each list at a time.',
      run: mix,
    },
    step: {
      args: [3, 5],
      evaluates: true,
      usage: '[object/]attribute, list, size[, delimiter[, separator]]',
      summary: 'Calls the attribute with several items at a time.',
      run: step,
    },
    foreach: {
      args: [2, 4],
      evaluates: true,
      usage: '[object/]attribute, text[, start[, end]]',
      summary: 'Calls the attribute with each character and its position.',
      run: forEachCharacter,
    },
  }),
];
