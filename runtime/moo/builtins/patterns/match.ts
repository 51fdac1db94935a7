/** LambdaMOO's patterns. */
import { compileMooPattern, MatchLimitError, type Pattern, PatternError } from '../../../host/regex/index.ts';
import { countCharacters, hasPairs, positionAt, sliceCharacters } from '../../../host/text/code-points.ts';
import {
  E_INVARG,
  E_QUOTA,
  EMPTY_LIST,
  isTrue,
  List,
  listOf,
  noteWork,
  pace,
  raise,
  TextBuilder,
  type Value,
  valueBytes,
} from '../../values/index.ts';
import { builtin } from '../declare.ts';

const GROUPS = 9;
const UNSET = listOf([0, -1]);
const NO_GROUPS = listOf(Array.from({ length: GROUPS }, () => UNSET));
const PAIR_BYTES = valueBytes(UNSET);
const GROUPS_BYTES = valueBytes(NO_GROUPS);
const RESULT_BYTES = valueBytes(listOf([0, 0, NO_GROUPS, '']));

const checkTime = (): void => pace(Number.POSITIVE_INFINITY);

/** A long search ends the task when its seconds run out. */
export function find(pattern: Pattern, subject: string, start: number | 'last'): Int32Array | null {
  const found = pattern.execWithin(checkTime, subject, start);
  // Steps are much cheaper than the elements that `noteWork` counts.
  noteWork(pattern.effort >> 4);
  return found;
}

function groupsOf(found: Int32Array, count: number): List {
  const pairs: Value[] = [UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET];
  for (let group = 1; group <= count; group++) {
    if (found[2 * group] >= 0) pairs[group - 1] = new List([found[2 * group] + 1, found[2 * group + 1]], 2, PAIR_BYTES);
  }
  return new List(pairs, GROUPS, GROUPS_BYTES);
}

function search(subject: string, source: string, caseMatters: Value | undefined, fromEnd: boolean): List {
  try {
    noteWork(source.length * 4);
    const pattern = compileMooPattern(source, caseMatters === undefined || !isTrue(caseMatters));
    const found = find(pattern, subject, fromEnd ? 'last' : 0);
    if (found === null) return EMPTY_LIST;
    if (hasPairs(subject))
      for (let i = 0; i < 2 * pattern.groupCount + 2; i++) found[i] = positionAt(subject, found[i]);
    const groups = pattern.groupCount === 0 ? NO_GROUPS : groupsOf(found, pattern.groupCount);
    return new List([found[0] + 1, found[1], groups, subject], 4, RESULT_BYTES + subject.length);
  } catch (thrown) {
    noteWork(Number.POSITIVE_INFINITY);
    if (thrown instanceof PatternError) raise(E_INVARG);
    if (thrown instanceof MatchLimitError) raise(E_QUOTA);
    throw thrown;
  }
}

function isSpan(span: List, length: number): boolean {
  const start = span.items[0];
  const end = span.items[1];
  if (typeof start !== 'number' || typeof end !== 'number') return false;
  return start === 0 ? end === -1 : start > 0 && end >= start - 1 && end <= length;
}

function isMatchResult(result: List): boolean {
  if (result.length !== 4) return false;
  const groups = result.items[2];
  const subject = result.items[3];
  if (typeof subject !== 'string' || !(groups instanceof List) || groups.length !== GROUPS) return false;
  const length = countCharacters(subject);
  for (let i = 0; i < GROUPS; i++) {
    const pair = groups.items[i];
    if (pair !== UNSET && !(pair instanceof List && pair.length === 2 && isSpan(pair, length))) return false;
  }
  return isSpan(result, length);
}

function matchedText(result: List, group: number): string {
  if (!(group >= 0 && group <= GROUPS)) raise(E_INVARG);
  const { items } = group === 0 ? result : ((result.items[2] as List).items[group - 1] as List);
  return items[0] === 0 ? '' : sliceCharacters(result.items[3] as string, (items[0] as number) - 1, items[1] as number);
}

export const matchBuiltins = [
  builtin({
    name: 'match',
    params: ['str subject', 'str pattern', 'any caseMatters?'],
    returns: 'list',
    summary: 'The first match of a MOO pattern as `{start, end, nine groups, subject}`, or `{}`.',
    run: (_frame, subject, pattern, caseMatters) => search(subject, pattern, caseMatters, false),
  }),
  builtin({
    name: 'rmatch',
    params: ['str subject', 'str pattern', 'any caseMatters?'],
    returns: 'list',
    summary: 'As `match`, but finds the match that starts last.',
    run: (_frame, subject, pattern, caseMatters) => search(subject, pattern, caseMatters, true),
  }),
  builtin({
    name: 'substitute',
    params: ['str template', 'list match'],
    returns: 'str',
    summary: 'Fills in `%0` to `%9` from a result of `match`. `%%` gives a percent sign.',
    run(_frame, template, result) {
      if (!isMatchResult(result)) raise(E_INVARG);
      noteWork(template.length);
      const text = new TextBuilder();
      let copied = 0;
      for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', copied)) {
        const code = template.charCodeAt(at + 1);
        text.add(template.slice(copied, at) + (code === 37 ? '%' : matchedText(result, code - 48)));
        copied = at + 2;
      }
      text.add(template.slice(copied));
      return text.finish();
    },
  }),
];
