import { isLead } from '../../host/text/code-points.ts';
import { capitalAt } from './capitals.ts';
import { effort } from './effort.ts';
import { MarkedText } from './marked-text.ts';
import { stripMarkup } from './markup.ts';
import { remembering } from './remembering.ts';

const STAR = 0x2a;
const QUESTION = 0x3f;
const BACKSLASH = 0x5c;

const FEW_STEPS = 10_000;

function isAffordable(pattern: string, subject: string): boolean {
  const steps = pattern.length * subject.length;
  return steps < FEW_STEPS || effort.spend(Math.min(steps, 2 ** 29));
}

/**
 * Each `*` takes as little as it can, so only the last one ever has to give way, and the work is at most the
 * product of the lengths. `bounds` receives the start and end of what each wildcard matched.
 */
function matchByCharacter(pattern: string, subject: string, exactCase: boolean, bounds?: number[]): boolean {
  if (!isAffordable(pattern, subject)) return false;
  let next = 0;
  let afterStar = -1;
  let starEnd = 0;
  let boundsAtStar = 0;
  for (let at = 0; at < subject.length; ) {
    let wanted = next < pattern.length ? pattern.charCodeAt(next++) : -1;
    if (wanted === STAR) {
      const isLast = next === pattern.length;
      boundsAtStar = bounds?.push(at, isLast ? subject.length : at) ?? 0;
      if (isLast) return true;
      afterStar = next;
      starEnd = at;
      continue;
    }
    if (wanted === QUESTION) {
      const end = isLead(subject.charCodeAt(at)) ? at + 2 : at + 1;
      bounds?.push(at, end);
      at = end;
      continue;
    }
    if (wanted === BACKSLASH) wanted = next < pattern.length ? pattern.charCodeAt(next++) : -1;
    const found = subject.charCodeAt(at++);
    if (wanted === found || (!exactCase && wanted >= 0 && capitalAt(pattern, next - 1) === capitalAt(subject, at - 1)))
      continue;
    if (afterStar < 0) return false;
    next = afterStar;
    at = ++starEnd;
    if (bounds) {
      while (bounds.length > boundsAtStar) bounds.pop();
      bounds[boundsAtStar - 1] = at;
    }
  }
  while (next < pattern.length && pattern.charCodeAt(next) === STAR) next++;
  return next === pattern.length;
}

/** False if the first characters differ in more than case. Neither text may be empty. */
const mayStartAlike = (a: string, b: string): boolean => (a.charCodeAt(0) | 0x20) === (b.charCodeAt(0) | 0x20);

/** A pattern of `*`, `?` and `\` escapes, without markup, that ignores case. */
export class Wildcard {
  /** What lies around the stars, in lower case; nothing if the pattern must be matched character by character. */
  private readonly pieces: readonly string[] | undefined;

  constructor(private readonly pattern: string) {
    this.pieces = /[?\\\u0100-\uffff]/.test(pattern) ? undefined : pattern.toLowerCase().split('*');
  }

  private isSameInLowerCase(subject: string): boolean {
    const isPossible = subject.charCodeAt(0) > 0xff || mayStartAlike(subject, this.pattern);
    return isPossible && subject.toLowerCase() === this.pieces?.[0];
  }

  /** `subject` has no markup. */
  test(subject: string): boolean {
    const { pieces, pattern } = this;
    if (pieces === undefined) return matchByCharacter(pattern, subject, false);
    const last = pieces.length - 1;
    if (last === 0)
      return subject.length === pattern.length && (subject === pattern || this.isSameInLowerCase(subject));
    if (subject.length < pattern.length - last) return false;
    const head = pieces[0];
    if (head !== '' && !mayStartAlike(subject, head)) return false;
    if (pattern === '*') return true;
    if (!isAffordable(pattern, subject)) return false;
    const lower = subject.toLowerCase();
    if (!lower.startsWith(head)) return false;
    let at = head.length;
    for (let index = 1; index < last; index++) {
      at = lower.indexOf(pieces[index], at);
      if (at < 0) return false;
      at += pieces[index].length;
    }
    const tail = pieces[last];
    return tail === '' || (at + tail.length <= lower.length && lower.endsWith(tail));
  }
}

export const wildcardOf = remembering((pattern) => new Wildcard(stripMarkup(pattern)));

/** Markup is ignored. */
export function matchesWildcard(pattern: string, subject: string, exactCase = false): boolean {
  const bare = stripMarkup(subject);
  return exactCase ? matchByCharacter(stripMarkup(pattern), bare, true) : wildcardOf(pattern).test(bare);
}

/** What each wildcard matched, with its colour. Stars left over at the end of the subject capture nothing. */
export function wildcardCaptures(pattern: string, subject: string, exactCase = false): string[] | undefined {
  const marked = MarkedText.parse(subject);
  const bounds: number[] = [];
  if (!matchByCharacter(stripMarkup(pattern), marked.text, exactCase, bounds)) return undefined;
  const captures: string[] = [];
  for (let at = 0; at < bounds.length; at += 2) captures.push(marked.slice(bounds[at], bounds[at + 1]));
  return captures;
}
