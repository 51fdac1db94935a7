/** @edit and @grep. */

import { setAttribute } from '../actions/attributes.ts';
import { evaluate } from '../eval/evaluate.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { outOfTime } from '../game/queue/task.ts';
import { MarkedText } from '../values/marked-text.ts';
import { stripMarkup } from '../values/markup.ts';
import { compileRegex, type Regex } from '../values/regex.ts';
import type { Reply } from '../values/reply.ts';
import { settings } from '../values/settings.ts';
import { clip } from '../values/value.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { searchAttributes } from '../world/attribute-search.ts';
import { canWriteAttribute } from '../world/attributes.ts';
import { matchControlled, matchOrTell } from '../world/match.ts';
import { hilite, styledName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { groupsOf } from '../world/patterns.ts';
import { areQuiet } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import { attributeLine } from './examine.ts';

/** A range of visible characters, and what goes in its place. */
type Change = readonly [start: number, end: number, text: string];

function apply(
  value: MarkedText,
  changes: readonly Change[],
  dress: (text: string) => string = (text) => text,
): string {
  let result = '';
  let copied = 0;
  for (const [start, end, text] of changes) {
    if (result.length > settings.buffer_length) break;
    result += value.slice(copied, start) + dress(text);
    copied = end;
  }
  return result + value.slice(copied);
}

function* occurrences(text: string, wanted: string): Generator<[number, number]> {
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + wanted.length))
    yield [at, at + wanted.length];
}

function* matchesOf(regex: Regex, text: string): Generator<Int32Array> {
  for (let from = 0; from === 0 || from < text.length; ) {
    const bounds = regex.exec(text, from)?.slice();
    if (!bounds || bounds[0] < from) return;
    yield bounds;
    from = Math.max(bounds[1], bounds[0] + 1);
  }
}

const regexFault = (error: string): string => `Invalid regexp: ${error.replace(/^#-1 REGEXP ERROR: /, '')}`;

/** How @edit changes one value, or else what is wrong with the request. */
function editor({ rights: [from, to = ''], switches, task, who }: Call): ((value: MarkedText) => Change[]) | string {
  if (!switches.has('regexp')) {
    return ({ text, length }) => {
      if (from === '^' || from === '$') return [from === '^' ? [0, 0, to] : [length, length, to]];
      return [...occurrences(text, from)]
        .slice(0, switches.has('first') ? 1 : undefined)
        .map(([start, end]) => [start, end, to]);
    };
  }
  const regex = compileRegex(stripMarkup(from), switches.has('nocase'));
  if (typeof regex === 'string') return regexFault(regex);
  const frame = task.frame.as(who, who, who);
  return (value) => {
    const changes: Change[] = [];
    for (const bounds of matchesOf(regex, value.text)) {
      frame.captures = groupsOf(regex, bounds, value);
      changes.push([bounds[0], bounds[1], evaluate(frame, to)]);
      if (!switches.has('all') || frame.evaluation.timedOut) break;
    }
    return changes;
  };
}

function edit(call: Call): Reply {
  const { who, left, rights, switches, task } = call;
  const [name, pattern] = splitOnce(left, '/');
  if (pattern === undefined) return 'I need to know what you want to edit.';
  const thing = matchControlled(who, name);
  if (!thing || !rights[0]) return thing && 'Nothing to do.';
  const changesIn = editor(call);
  if (typeof changesIn === 'string') return changesIn;
  const quiet = switches.has('quiet');
  const found = searchAttributes(who, thing, pattern);
  let [writable, edited] = [0, 0];
  for (const { attribute } of found) {
    if (!canWriteAttribute(who, thing, attribute)) {
      notify(who, 'You need to control an attribute to edit it.');
      continue;
    }
    writable++;
    const value = MarkedText.parse(attribute.value);
    const changes = changesIn(value);
    if (outOfTime(task.frame)) return 'Bailing out.';
    if (changes.length === 0) {
      if (!quiet) notify(who, `${attribute.name} - Unchanged.`);
      continue;
    }
    edited++;
    const result = clip(apply(value, changes));
    const shown =
      switches.has('check') ||
      (setAttribute(who, thing, attribute.name, result, { silent: true }) && !areQuiet(who, thing));
    const marked = apply(value, changes, hilite);
    if (shown && !quiet)
      notify(who, `${attribute.name} - Set: ${marked.length > settings.buffer_length ? result : marked}`);
  }
  if (writable === 0) return 'No matching attributes.';
  if (quiet) return `${edited} attributes edited, ${found.length - edited} skipped.`;
}

/** Where `wanted` is found in a text; undefined if it is not. */
function finder(
  wanted: string,
  switches: ReadonlySet<string>,
): ((text: string) => (readonly number[] | Int32Array)[] | undefined) | string {
  const caseless = switches.has('nocase') || switches.has('ilist') || switches.has('iprint');
  const some = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);
  if (switches.has('regexp')) {
    const regex = compileRegex(wanted, caseless);
    return typeof regex === 'string' ? regexFault(regex) : (text) => some([...matchesOf(regex, text)]);
  }
  if (switches.has('wild')) return (text) => (matchesWildcard(wanted, text, !caseless) ? [] : undefined);
  return (text) => some([...(caseless ? occurrences(upper(text), upper(wanted)) : occurrences(text, wanted))]);
}

function grep({ who, left, right, switches, task }: Call): Reply {
  if (right === '') return 'What pattern do you want to grep for?';
  const [name, pattern = '*'] = splitOnce(left, '/');
  const thing = matchOrTell(who, name);
  const find = thing && finder(stripMarkup(right), switches);
  if (typeof find === 'string') return find;
  if (!thing || !find) return;
  const printing = switches.has('print') || switches.has('iprint');
  const names: string[] = [];
  for (const { attribute } of searchAttributes(who, thing, pattern || '**', { inherited: switches.has('parent') })) {
    const value = MarkedText.parse(attribute.value);
    const places = outOfTime(task.frame) ? undefined : find(value.text);
    if (!places) continue;
    names.push(attribute.name);
    if (printing)
      notify(
        who,
        attributeLine(
          attribute,
          apply(
            value,
            places.map(([start, end]) => [start, end, value.slice(start, end)]),
            hilite,
          ),
        ),
      );
  }
  if (names.length === 0) return 'No matches.';
  if (!printing) return `Matches of '${right}' on ${styledName(thing, 'look')}(${thing}): ${names.join(' ')}`;
}

export const editing = commandGroup('Attributes', {
  '@edit': {
    usage: 'object/pattern=old,new',
    summary: 'Replaces text in attributes; `^` prepends and `$` appends.',
    aliases: ['@gedit'],
    switches: 'first check quiet regexp nocase all',
    right: 'raw list',
    restrict: 'nogagged noguest',
    run: edit,
  },
  '@grep': {
    usage: 'object[/pattern]=text',
    summary: 'Finds the attributes that contain some text.',
    switches: 'list print ilist iprint regexp wild nocase parent',
    right: 'raw',
    restrict: 'nogagged',
    run: grep,
  },
});
