/** Functions that evaluate an argument with a regular expression's captures. */

import { Splicer } from '../../functions/support/text.ts';
import { MarkedText } from '../../values/marked-text.ts';
import { hasMarkup } from '../../values/markup.ts';
import { compileRegex, type Regex } from '../../values/regex.ts';
import { settings } from '../../values/settings.ts';
import { clip, plain, text, type Value } from '../../values/value.ts';
import { upper } from '../../world/text.ts';
import { type Lazy, lazyGroup, MANY } from '../declare.ts';
import type { Captures, Frame } from '../frame.ts';
import { CASES, runBranch, runClauses } from './control.ts';

const NO_CAPTURES: readonly string[] = [];

/** Hides the captures around a function until it has some of its own. */
const hiding = (outer: Captures | undefined): Captures | undefined => outer && { numbered: NO_CAPTURES, outer };

function capturesOf(regex: Regex, bounds: Int32Array, subject: MarkedText, outer: Captures | undefined): Captures {
  const numbered: string[] = [];
  for (let group = 0; group <= regex.groupCount; group++)
    numbered.push(subject.slice(bounds[2 * group], bounds[2 * group + 1]));
  if (regex.names.size === 0) return { numbered, outer };
  const named = new Map<string, string>();
  for (const [name, groups] of regex.names)
    named.set(upper(name), numbered[groups.find((group) => bounds[2 * group] >= 0) ?? groups[0]]);
  return { numbered, named, outer };
}

/** Replaces the first match, or all. */
function replace(
  frame: Frame,
  source: string,
  regex: Regex,
  replacement: Lazy,
  all: boolean,
  outer: Captures | undefined,
): string {
  const subject = MarkedText.parse(source);
  const splicer = hasMarkup(source) ? new Splicer(subject) : undefined;
  let result = '';
  let copied = 0;
  for (let bounds = regex.exec(subject.text); bounds; ) {
    const start = bounds[0];
    const end = bounds[1];
    frame.captures = capturesOf(regex, bounds, subject, outer);
    const inserted = replacement.run(frame);
    if (splicer) splicer.replace(start, end, MarkedText.parse(text(inserted)));
    else if (result.length < settings.buffer_length) result += source.slice(copied, start) + inserted;
    copied = end;
    const from = end > start ? end : end + 1;
    bounds = all && from < subject.length && !splicer?.isFull ? regex.exec(subject.text, from) : null;
  }
  return clip(splicer ? splicer.finish().slice() : result + source.slice(copied));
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
      result = replace(frame, result, regex, args[at + 1], all, outer);
    }
    frame.captures = outer;
    return result;
  };

const switching =
  (all: boolean, caseless: boolean) =>
  (frame: Frame, first: Lazy, ...clauses: Lazy[]): Value => {
    const subject = first.run(frame);
    const marked = MarkedText.parse(text(subject));
    const { captures, switched } = frame;
    frame.captures = hiding(captures);
    frame.switched = { subject, outer: switched };
    const matches = (pattern: Lazy): boolean => {
      const regex = compileRegex(plain(pattern.run(frame)), caseless);
      const bounds = typeof regex === 'string' ? null : regex.exec(marked.text);
      if (!bounds) return false;
      frame.captures = capturesOf(regex as Regex, bounds, marked, captures);
      // In PennMUSH a match replaces the switch's own subject, so `%$0` is then the next one out.
      frame.switched = switched;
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
