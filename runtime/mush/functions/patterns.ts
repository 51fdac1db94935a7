import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { isRegisterName } from '../eval/registers.ts';
import { Errors } from '../values/errors.ts';
import { delimiterArgument, joinList, splitList, splitPlain } from '../values/lists.ts';
import { hasMarkup, stripMarkup } from '../values/markup.ts';
import { strictInteger } from '../values/numbers.ts';
import { compileRegex } from '../values/regex.ts';
import { regexArgument } from '../values/text-operations.ts';
import { matchesWildcard, wildcardCaptures, wildcardOf } from '../values/wildcard.ts';
import { words } from '../world/text.ts';
import { define, definePlain } from './define.ts';

const MAX_REGISTERS = 36;

/** Gives the error text for a name that is neither a register's nor `-`, which skips one. */
function store(frame: Frame, name: string, value: string): string {
  if (!isRegisterName(name)) return name === '-' ? '' : Errors.registerName;
  frame.setRegister(name, value);
  return '';
}

function strmatch(frame: Frame, text: string, pattern: string, registers: string): string {
  const captures = wildcardCaptures(pattern, text);
  if (!captures) return '0';
  const names = words(stripMarkup(registers)).slice(0, MAX_REGISTERS);
  return names.reduce((result, name, index) => result + store(frame, name, captures[index] ?? ''), '1');
}

const regmatch = (summary: string, caseless: boolean): EagerFunction =>
  define('text, regex[, registers]', summary, (frame, text, pattern, registers) => {
    const regex = regexArgument(pattern, caseless);
    if (registers === undefined) return regex.test(stripMarkup(text));
    const groups = regex.groupsIn(text);
    const targets = splitPlain(stripMarkup(registers));
    let result = groups ? '1' : '0';
    for (let index = 0; index < targets.length && index < MAX_REGISTERS; index++) {
      const colon = targets[index].indexOf(':');
      const groupName = colon < 0 ? '' : targets[index].slice(0, colon);
      const number = colon < 0 ? index : (strictInteger(groupName) ?? regex.names.get(groupName)?.[0] ?? -1);
      result += store(frame, targets[index].slice(colon + 1), groups?.[number] ?? '');
    }
    return result;
  });

/** Makes a test of items without markup from a pattern. */
type Matcher = (pattern: string) => { test(item: string): boolean };

const wildcard: Matcher = wildcardOf;

const regexMatcher =
  (caseless: boolean): Matcher =>
  (pattern) =>
    regexArgument(pattern, caseless);

const exact = regexMatcher(false);
const caseless = regexMatcher(true);

/** A wildcard takes the empty list to be one empty item. */
function candidates(list: string, delimiter: string, matcher: Matcher): string[] {
  if (matcher === wildcard) return list === '' ? [''] : splitList(list, delimiter);
  return delimiter === ' ' && /^ *$/.test(list) ? [] : splitList(list, delimiter);
}

const bareItems = (list: string, items: string[]): string[] => (hasMarkup(list) ? items.map(stripMarkup) : items);

const firstMatch = (
  summary: string,
  matcher: Matcher,
  gives: 'item' | 'position',
  usage = 'list, pattern[, delimiter]',
): EagerFunction =>
  define(usage, summary, (_, list, pattern, delimiter) => {
    const items = candidates(list, delimiterArgument(delimiter), matcher);
    const matching = matcher(pattern);
    const index = bareItems(list, items).findIndex((item) => matching.test(item));
    if (gives === 'item') return items[index] ?? '';
    return index < 0 && matcher !== wildcard ? '' : index + 1;
  });

const ALL_USAGE = 'list, pattern[, delimiter[, separator]]';

const allMatches = (summary: string, matcher: Matcher, gives: 'item' | 'position'): EagerFunction =>
  define(ALL_USAGE, summary, (_, list, pattern, delimiterText, separator) => {
    const delimiter = delimiterArgument(delimiterText);
    const matching = matcher(pattern);
    const items = candidates(list, delimiter, matcher);
    const bare = bareItems(list, items);
    const found: (string | number)[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      // Empty items before the first that has text are left out.
      if (matching.test(bare[index]) && (gives === 'position' || item !== '' || found.length > 0))
        found.push(gives === 'item' ? item : index + 1);
    }
    return joinList(found, separator ?? delimiter);
  });

export const patterns = group('Patterns', {
  strmatch: define(
    'text, pattern[, registers]',
    'Whether the text matches a wildcard pattern; what the wildcards match goes in the registers.',
    (frame, text, pattern, registers) =>
      registers === undefined ? matchesWildcard(pattern, text) : strmatch(frame, text, pattern, registers),
  ),
  match: {
    ...firstMatch('The position of the first item that matches a wildcard pattern, or 0.', wildcard, 'position'),
    plain: true,
    aliases: ['element'],
  },
  matchall: {
    ...allMatches('The positions of the items that match a wildcard pattern.', wildcard, 'position'),
    plain: true,
  },
  grab: firstMatch('The first item that matches a wildcard pattern.', wildcard, 'item'),
  graball: allMatches('The items that match a wildcard pattern.', wildcard, 'item'),
  isregexp: definePlain(
    'text',
    'Whether the text is a regular expression.',
    (_, text) => typeof compileRegex(text) !== 'string',
  ),
  regmatch: regmatch(
    'Whether a regular expression matches; the groups go in the registers, each `name` or `group:name`.',
    false,
  ),
  regmatchi: regmatch('Like `regmatch`, ignoring case.', true),
  regrab: firstMatch('The first item that a regular expression matches.', exact, 'item', ALL_USAGE),
  regrabi: firstMatch('Like `regrab`, ignoring case.', caseless, 'item'),
  regraball: allMatches('The items that a regular expression matches.', exact, 'item'),
  regraballi: allMatches('Like `regraball`, ignoring case.', caseless, 'item'),
  reglmatch: firstMatch('The position of the first item that a regular expression matches.', exact, 'position'),
  reglmatchi: firstMatch('Like `reglmatch`, ignoring case.', caseless, 'position'),
  reglmatchall: allMatches('The positions of the items that a regular expression matches.', exact, 'position'),
  reglmatchalli: allMatches('Like `reglmatchall`, ignoring case.', caseless, 'position'),
});
