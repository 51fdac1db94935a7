/** Functions that evaluate an argument with a regular expression's captures. */

import { type Lazy, lazyGroup, MANY } from '../../eval/declare.ts';
import type { Captures, Frame, Switched } from '../../eval/frame.ts';
import { MarkedText } from '../../values/marked-text.ts';
import { hasMarkup, visibleLength } from '../../values/markup.ts';
import { compileRegex, type Groups, type Regex } from '../../values/regex.ts';
import { settings } from '../../values/settings.ts';
import { Splicer } from '../../values/text-operations.ts';
import { clip, plain, text, type Value } from '../../values/value.ts';
import { upper } from '../../world/text.ts';
import { CASES, runBranch, runClauses } from './control.ts';

const NO_CAPTURES: readonly string[] = [];

/** Hides the captures around a function until it has some of its own. */
const hiding = (outer: Captures | undefined): Captures | undefined =>
  outer && { numbered: NO_CAPTURES, named: undefined, outer };

function capturesOf({ names }: Regex, numbered: Groups, outer: Captures | undefined): Captures {
  if (names.size === 0) return { numbered, named: undefined, outer };
  const named = new Map<string, string>();
  for (const [name, groups] of names)
    named.set(upper(name), numbered[groups.find((group) => numbered[group] !== undefined) ?? groups[0]] ?? '');
  return { numbered, named, outer };
}

/** Evaluates the replacement for a match. */
type Replacer = (groups: Groups) => Value;

function replacePlain(source: string, regex: Regex, all: boolean, replacer: Replacer): string {
  let result = '';
  let copied = 0;
  for (let groups = regex.find(source); groups; ) {
    const start = groups.index;
    const end = start + (groups[0] as string).length;
    const inserted = replacer(groups);
    if (result.length < settings.buffer_length) result += source.slice(copied, start) + inserted;
    copied = end;
    const from = end > start ? end : end + 1;
    groups = all && from < source.length ? regex.find(source, from) : null;
  }
  return result + source.slice(copied);
}

/** In coloured text, each search sees the replacements made before it. */
function replaceMarked(frame: Frame, source: string, regex: Regex, all: boolean, replacer: Replacer): string {
  let subject = MarkedText.parse(source);
  for (let from = 0, groups = regex.findMarked(subject); groups; ) {
    const start = groups.index;
    const end = start + visibleLength(groups[0] as string);
    const inserted = MarkedText.parse(text(replacer(groups)));
    subject = new Splicer(subject).replace(start, end, inserted).finish();
    from = start + inserted.length + (from === end ? 1 : 0);
    frame.evaluation.checkClock();
    groups = all && from < Math.min(subject.length, settings.buffer_length) ? regex.findMarked(subject, from) : null;
  }
  return subject.slice();
}

/** After a match PennMUSH forgets the subject but keeps its place: `%$0` is empty, and the outermost one is lost. */
function withoutSubject(outer: Switched | undefined): Switched | undefined {
  const subjects: Value[] = [];
  for (let level = outer; level?.outer; level = level.outer) subjects.push(level.subject);
  const link = (rest: Switched | undefined, subject: Value): Switched => ({ subject, outer: rest });
  return outer && link(subjects.reduceRight(link, undefined), '');
}

const editing =
  (all: boolean, caseless: boolean) =>
  (frame: Frame, ...args: Lazy[]): Value => {
    let result = text(args[0].run(frame));
    const outer = frame.captures;
    frame.captures = hiding(outer);
    for (let at = 1; at + 1 < args.length; at += 2) {
      const regex = compileRegex(plain(args[at].run(frame)), caseless);
      if (typeof regex === 'string') {
        result = regex;
        break;
      }
      const replacer: Replacer = (groups) => {
        frame.captures = capturesOf(regex, groups, outer);
        return args[at + 1].run(frame);
      };
      result = clip(
        hasMarkup(result)
          ? replaceMarked(frame, result, regex, all, replacer)
          : replacePlain(result, regex, all, replacer),
      );
    }
    frame.captures = outer;
    return result;
  };

const switching =
  (all: boolean, caseless: boolean) =>
  (frame: Frame, first: Lazy, ...clauses: Lazy[]): Value => {
    const subject = first.run(frame);
    const { captures, switched } = frame;
    frame.captures = hiding(captures);
    frame.switched = { subject, outer: switched };
    const matches = (pattern: Lazy): boolean => {
      const regex = compileRegex(plain(pattern.run(frame)), caseless);
      const groups = typeof regex === 'string' ? null : regex.groupsIn(text(subject));
      if (!groups) return false;
      frame.captures = capturesOf(regex as Regex, groups, captures);
      frame.switched = withoutSubject(switched);
      return true;
    };
    const result = runClauses(clauses, all, matches, (branch) => runBranch(frame, branch, subject));
    frame.captures = captures;
    frame.switched = switched;
    return result;
  };

const EDIT = { args: [3, MANY], usage: 'text, regexp, replacement[, regexp, replacement ...]' } as const;
const SWITCH = { args: [3, MANY], usage: CASES } as const;

export const regexFunctions = lazyGroup('Patterns', {
  regedit: {
    ...EDIT,
    summary: 'Replaces the first match; `$1` and `$<name>` are its captures.',
    run: editing(false, false),
  },
  regediti: { ...EDIT, summary: 'Like `regedit()`, ignoring case.', run: editing(false, true) },
  regeditall: { ...EDIT, summary: 'Like `regedit()`, for every match.', run: editing(true, false) },
  regeditalli: { ...EDIT, summary: 'Like `regeditall()`, ignoring case.', run: editing(true, true) },
  reswitch: { ...SWITCH, summary: 'Like `switch()`, with regular expressions.', run: switching(false, false) },
  reswitchi: { ...SWITCH, summary: 'Like `reswitch()`, ignoring case.', run: switching(false, true) },
  reswitchall: {
    ...SWITCH,
    summary: 'Like `reswitch()`, for every pattern that matches.',
    run: switching(true, false),
  },
  reswitchalli: { ...SWITCH, summary: 'Like `reswitchall()`, ignoring case.', run: switching(true, true) },
});
