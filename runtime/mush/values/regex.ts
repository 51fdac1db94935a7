import { compilePcre, MatchLimitError, type Pattern, PatternError } from '../../host/regex/index.ts';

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
    try {
      return this.pattern.exec(subject, from);
    } catch (error) {
      if (error instanceof MatchLimitError) return null;
      throw error;
    }
  }

  test(subject: string): boolean {
    return this.exec(subject) !== null;
  }
}

const MAX_CACHED = 500;
const exactPatterns = new Map<string, Regex | string>();
const caselessPatterns = new Map<string, Regex | string>();

/** The compiled pattern, or softcode's error text. */
export function compileRegex(source: string, caseless = false): Regex | string {
  const cache = caseless ? caselessPatterns : exactPatterns;
  let regex = cache.get(source);
  if (regex === undefined) {
    try {
      regex = new Regex(compilePcre(source, { caseless }));
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      regex = `#-1 REGEXP ERROR: ${error.message}`;
    }
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(source, regex);
  }
  return regex;
}
