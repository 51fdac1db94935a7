/** Patterns in PCRE's syntax and in MOO's. Only ASCII has case and classes, unless `--unicode` or `isLatin1` is on. */

import { LRUCache } from 'lru-cache';
import { worldText } from '../text/world-text.ts';
import { parseMooPattern } from './parse-moo.ts';
import { flagLetters, type PcreOptions, parsePcre } from './parse-pcre.ts';
import { Pattern } from './pattern.ts';
import type { Tree } from './tree.ts';

export { MatchLimitError, PatternError } from './tree.ts';
export type { Pattern, PcreOptions };

const CACHE_BYTES = 4 * 2 ** 20;
const RECENT = 80;
const HEAVIEST_RECENT = CACHE_BYTES / RECENT;

/** Compiled patterns by their source. */
class PatternCache {
  private readonly patterns = new LRUCache<string, Pattern>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ weight }, source) => Math.ceil(weight) + source.length + 1,
  });

  /** By the length of the source. A loop asks for a few patterns again and again, and hashing a fresh text is slow. */
  private readonly recent: Pattern[] = new Array(RECENT).fill(null);
  private readonly recentSources: (string | null)[] = new Array(RECENT).fill(null);

  constructor(private readonly parse: (source: string) => Tree) {}

  /** Throws `PatternError`. */
  get(source: string): Pattern {
    const slot = Math.min(source.length, RECENT - 1);
    if (source === this.recentSources[slot]) return this.recent[slot];
    const pattern = this.patterns.get(source) ?? this.add(source);
    if (pattern.weight <= HEAVIEST_RECENT) {
      this.recent[slot] = pattern;
      this.recentSources[slot] = source;
    }
    return pattern;
  }

  private add(source: string): Pattern {
    const pattern = new Pattern(this.parse(source));
    this.patterns.set(source, pattern);
    return pattern;
  }
}

const mooCaches = (isUnicode: boolean) => ({
  exact: new PatternCache((source) => parseMooPattern(source, false, isUnicode)),
  caseless: new PatternCache((source) => parseMooPattern(source, true, isUnicode)),
});

const byteMooCaches = mooCaches(false);
const unicodeMooCaches = mooCaches(true);
const bytePcreCaches = new Map<string, PatternCache>();
const unicodePcreCaches = new Map<string, PatternCache>();

/** Throws `PatternError`. */
export function compileMooPattern(source: string, caseless: boolean): Pattern {
  const caches = worldText.isUnicode ? unicodeMooCaches : byteMooCaches;
  return (caseless ? caches.caseless : caches.exact).get(source);
}

/** Throws `PatternError`, with PCRE2's wording. */
export function compilePcre(source: string, options: PcreOptions = {}): Pattern {
  const flags = flagLetters(options);
  const { isUnicode } = worldText;
  const pcreCaches = isUnicode ? unicodePcreCaches : bytePcreCaches;
  const key = options.isLatin1 ? `${flags} Latin-1` : flags;
  let cache = pcreCaches.get(key);
  if (cache === undefined) {
    cache = new PatternCache((text) => parsePcre(text, flags, isUnicode, options.isLatin1));
    pcreCaches.set(key, cache);
  }
  return cache.get(source);
}
