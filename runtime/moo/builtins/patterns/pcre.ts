/** Perl-compatible patterns. */

import { perWorld } from '../../../host/per-world.ts';
import { compilePcre, MatchLimitError, type Pattern, PatternError } from '../../../host/regex/index.ts';
import { positionAt } from '../../../host/text/code-points.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { refuel } from '../../tasks/budget.ts';
import {
  append,
  beforeZeroByte,
  E_INVARG,
  E_MAXREC,
  EMPTY_LIST,
  EMPTY_MAP,
  type List,
  limits,
  listOf,
  type MooMap,
  mapSet,
  noteWork,
  raise,
  replaceEach,
} from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { find } from './match.ts';
import { parseReplacement, replace, splitCommand } from './replacement.ts';

const LISTED_PATTERNS = 20;

/** How often each of the latest patterns of `pcre_match` was used again. */
const usesOf = perWorld(() => new Map<Pattern, { source: string; hits: number }>());

function countUse(uses: ReturnType<typeof usesOf>, pattern: Pattern, source: string): void {
  const use = uses.get(pattern);
  if (use !== undefined) return void use.hits++;
  if (uses.size >= LISTED_PATTERNS) uses.delete([...uses].reduce((a, b) => (b[1].hits < a[1].hits ? b : a))[0]);
  uses.set(pattern, { source, hits: 0 });
}

/** One of many searches in a call, between which the task may run out of seconds. */
function searchAgain(pattern: Pattern, subject: string, start: number): Int32Array | null {
  const found = find(pattern, subject, start);
  if (limits.ticks <= 0 && limits.reserve > 0) refuel();
  return found;
}

function describeGroup(subject: string, found: Int32Array, group: number): MooMap {
  const [start, end] = [found[2 * group], found[2 * group + 1]];
  const position = listOf([positionAt(subject, start) + 1, positionAt(subject, end)]);
  return mapSet(mapSet(EMPTY_MAP, 'match', subject.slice(start, end)), 'position', position);
}

/** A named group is listed even when it is unset, and only under its name. */
function describeMatch(pattern: Pattern, subject: string, found: Int32Array): MooMap {
  let groups = EMPTY_MAP;
  const named = pattern.names.size > 0 ? new Set<number>() : undefined;
  for (const [name, numbers] of pattern.names) {
    for (const number of numbers) {
      groups = mapSet(groups, name, describeGroup(subject, found, number));
      named?.add(number);
    }
  }
  for (let number = 0; number <= pattern.groupCount; number++) {
    if (found[2 * number] < 0 || named?.has(number)) continue;
    groups = mapSet(groups, `${number}`, describeGroup(subject, found, number));
  }
  return groups;
}

function matchAll(pattern: Pattern, subject: string, everywhere: boolean, mostRounds: number): List {
  let matches = EMPTY_LIST;
  for (let start = 0; start < subject.length; ) {
    const found = searchAgain(pattern, subject, start);
    if (found === null) break;
    if (matches.length + 1 >= mostRounds) raise(E_MAXREC, `Too many iterations of matching loop: ${mostRounds}`);
    matches = append(matches, describeMatch(pattern, subject, found));
    if (!everywhere) break;
    start = found[1];
  }
  noteWork(matches.length * 64);
  return matches;
}

function explain(thrown: unknown, malformed: (error: PatternError) => string, exhausted: string): never {
  noteWork(Number.POSITIVE_INFINITY);
  if (thrown instanceof PatternError) raise(E_INVARG, malformed(thrown));
  if (thrown instanceof MatchLimitError) raise(E_INVARG, exhausted);
  throw thrown;
}

function runCommand(subject: string, text: string): string {
  const {
    pattern: source,
    replacement,
    flags,
  } = splitCommand(text) ?? raise(E_INVARG, 'Compile error:  (pcrs:) Syntax error while parsing command (-301)');
  const pattern = compilePcre(source, {
    caseless: flags.includes('i'),
    multiline: flags.includes('m'),
    dotAll: flags.includes('s'),
    extended: flags.includes('x'),
    ungreedy: flags.includes('U'),
  });
  const pieces =
    (flags.includes('T') ? [replacement] : parseReplacement(replacement, pattern.groupCount)) ??
    raise(E_INVARG, 'Compile error:  (pcrs:) Backreference out of range (-304)');
  const result = replace(subject, (start) => searchAgain(pattern, subject, start), pieces, flags.includes('g'));
  noteWork(result.length);
  const unprintable = worldText.isUnicode ? /[\0-\x1f\x7f-\x9f]+/g : /[^ -~]+/g;
  return replaceEach(beforeZeroByte(result), unprintable, (run) => ' '.repeat(run.length));
}

export const pcreBuiltins = [
  builtin({
    name: 'pcre_match',
    params: ['str subject', 'str pattern', 'int caseMatters?', 'int findAll?'],
    returns: 'list',
    summary:
      'For each match, or only the first, a map from the number or name of each group to ' +
      '`["match" -> text, "position" -> {start, end}]`.',
    run({ world }, subject, source, caseMatters, findAll) {
      if (source === '') raise(E_INVARG);
      try {
        noteWork(source.length * 16);
        const pattern = compilePcre(source, { caseless: !caseMatters });
        countUse(usesOf(world), pattern, source);
        return matchAll(
          pattern,
          subject,
          findAll !== 0,
          Math.max(world.options.int('pcre_match_max_iterations', 1000), 100),
        );
      } catch (thrown) {
        return explain(thrown, ({ report }) => report, 'pcre2_match returned error: match limit exceeded (-47)');
      }
    },
  }),
  builtin({
    name: 'pcre_replace',
    params: ['str subject', 'str command'],
    returns: 'str',
    summary:
      'Runs `s/pattern/replacement/flags`, with `$1` for a group and the flags `gimsxUT`. ' +
      'Bytes of the result that are not printable become spaces.',
    run(_frame, subject, command) {
      try {
        noteWork(command.length * 16);
        return runCommand(subject, command);
      } catch (thrown) {
        return explain(
          thrown,
          ({ message }) => `Compile error:  ${message}`,
          'Exec error:  match limit exceeded (-47)',
        );
      }
    },
  }),
  builtin({
    name: 'pcre_cache_stats',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary: `Gives \`{pattern, times reused}\` for up to ${LISTED_PATTERNS} patterns of \`pcre_match\`.`,
    run: ({ world }) => listOf([...usesOf(world).values()].map(({ source, hits }) => listOf([source, hits]))),
  }),
];
