/**
 * A `RegExp` finds a word without regard to case several times faster than a loop, or than folding the text first.
 * Making one costs as much as a hundred searches, so only what is sought again and again gets one.
 */
import { HotCache } from '../../host/hot-cache.ts';

/** With these, the slowest search takes a fraction of a millisecond. */
const LONGEST_PART = 32;
const LONGEST_TEXT = 4096;
const SEARCHES_BEFORE_PATTERN = 50;
const MOST_PARTS = 512;

class Sought {
  searches = 0;
  pattern: RegExp | null = null;

  constructor(readonly part: string) {}
}

const known = new HotCache<string, Sought>(MOST_PARTS);
let latest = new Sought('');

/** Null beyond ASCII, where JavaScript's cases are not the world's. Every character is escaped. */
function patternOf(part: string): RegExp | null {
  const codes = Array.from(part, (character) => character.charCodeAt(0));
  if (codes.some((code) => code > 127)) return null;
  return new RegExp(codes.map((code) => `\\x${code.toString(16).padStart(2, '0')}`).join(''), 'gi');
}

function soughtFor(part: string): Sought {
  let sought = known.get(part);
  if (sought === undefined) {
    // A piece of a long string keeps all of that alive, and a copy does not.
    sought = new Sought([...part].join(''));
    known.set(sought.part, sought);
  }
  return sought;
}

/** Counts a search, and gives a pattern for it if there is one by now. */
export function caselessPattern(text: string, part: string): RegExp | null {
  if (part.length > LONGEST_PART || text.length > LONGEST_TEXT) return null;
  if (part !== latest.part) latest = soughtFor(part);
  if (latest.searches < SEARCHES_BEFORE_PATTERN && ++latest.searches === SEARCHES_BEFORE_PATTERN)
    latest.pattern = patternOf(part);
  return latest.pattern;
}
