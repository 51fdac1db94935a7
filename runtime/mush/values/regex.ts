import { HotCache } from '../../host/hot-cache.ts';
import { compilePcre, MatchLimitError, type Pattern, PatternError } from '../../host/regex/index.ts';
import { worldText } from '../../host/text/world-text.ts';
import { effort } from './effort.ts';
import { MarkedText } from './marked-text.ts';
import { hasMarkup } from './markup.ts';

/** The whole match and then each group, undefined if it is unset, and where the match starts. */
export type Groups = readonly (string | undefined)[] & { readonly index: number };

const GAVE_UP_STEPS = 1_000_000;
/** A `RegExp` does not tell its steps. This many has the clock read every few dozen searches. */
const NATIVE_STEPS = 2000;

/** A PCRE pattern as softcode uses it: a match that takes too long is no match. */
export class Regex {
  constructor(private readonly pattern: Pattern) {}

  get groupCount(): number {
    return this.pattern.groupCount;
  }

  /** The numbers of the groups with each name. */
  get names(): ReadonlyMap<string, readonly number[]> {
    return this.pattern.names;
  }

  /** The start and end of the match and of each group, -1 for an unset one. The pattern's next match overwrites them. */
  exec(subject: string, from = 0): Int32Array | null {
    if (effort.isSpent) return null;
    try {
      const bounds = this.pattern.exec(subject, from);
      effort.spend(this.pattern.effort);
      return bounds;
    } catch (error) {
      if (!(error instanceof MatchLimitError)) throw error;
      effort.spend(GAVE_UP_STEPS);
      return null;
    }
  }

  /** The first match from `from` on, in text without markup. */
  find(subject: string, from = 0): Groups | null {
    const native = this.pattern.capturing(subject, from);
    if (native === null) return this.findMarked(new MarkedText(subject), from);
    native.lastIndex = from;
    return effort.spend(NATIVE_STEPS) ? native.exec(subject) : null;
  }

  /** Its groups keep their colour. */
  findMarked(subject: MarkedText, from = 0): Groups | null {
    const bounds = this.exec(subject.text, from);
    if (bounds === null) return null;
    const groups = [] as unknown as (string | undefined)[] & { index: number };
    for (let at = 0; at <= 2 * this.groupCount; at += 2)
      groups.push(bounds[at] < 0 ? undefined : subject.slice(bounds[at], bounds[at + 1]));
    groups.index = bounds[0];
    return groups;
  }

  groupsIn(text: string): Groups | null {
    return hasMarkup(text) ? this.findMarked(MarkedText.parse(text)) : this.find(text);
  }

  test(subject: string): boolean {
    const native = this.pattern.capturing(subject);
    if (native === null) return this.exec(subject) !== null;
    native.lastIndex = 0;
    return effort.spend(NATIVE_STEPS) && native.test(subject);
  }
}

const MAX_CACHED = 500;
const HEAVIEST_CACHED = 32 * 1024;
/** By whether case is ignored, and then by whether the game has `--unicode`. */
const caches = Array.from({ length: 4 }, () => new HotCache<string, Regex | string>(MAX_CACHED));

/** The compiled pattern, or softcode's error text. */
export function compileRegex(source: string, caseless = false): Regex | string {
  const cache = caches[(caseless ? 2 : 0) + (worldText.isUnicode ? 1 : 0)];
  let regex = cache.get(source);
  if (regex === undefined) {
    try {
      const pattern = compilePcre(source, { caseless, isLatin1: true });
      regex = new Regex(pattern);
      effort.spend(pattern.weight);
      if (pattern.weight > HEAVIEST_CACHED) return regex;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      regex = `#-1 REGEXP ERROR: ${error.message}`;
    }
    cache.set(source, regex);
  }
  return regex;
}
