/**
 * SQL's `REGEXP` is PCRE, and our matcher lives in the server. An engine asks once for each pattern whether a `RegExp`
 * can stand in for it, and otherwise asks about each row.
 */
import { compilePcre, MatchLimitError, PatternError } from '../regex/index.ts';
import { longestWithin, MOST_NATIVE_STEPS, suitsNative, toRegExp } from '../regex/native.ts';
import { parsePcre } from '../regex/parse-pcre.ts';
import { withUnicode } from '../text/world-text.ts';

/** Both texts are bytes. Without a subject, it asks for a `NativePattern`. */
export interface PatternQuestion {
  readonly pattern: string;
  readonly subject?: string;
}

/** A `RegExp` that agrees with the pattern on subjects up to a length, which may be -1. */
export interface NativePattern {
  readonly source: string;
  readonly longest: number;
  readonly isForAscii?: boolean;
}

type Answer = { value: NativePattern | boolean } | { error: string };

/** How a malformed pattern is described. */
type Wording = 'message' | 'report';

const NO_NATIVE: NativePattern = { source: '', longest: -1 };

function nativeOf(source: string): NativePattern {
  const { root } = parsePcre(source, '');
  if (source.startsWith('(*') || !suitsNative(root)) return NO_NATIVE;
  return { source: toRegExp(root).source, longest: longestWithin(root, MOST_NATIVE_STEPS) };
}

/** As in PCRE, a match that takes too long is no match. */
function answerWith(find: () => NativePattern | boolean, wording: Wording): Answer {
  try {
    // The engine sends bytes, whatever the world's strings are.
    return { value: withUnicode(false, find) };
  } catch (error) {
    if (error instanceof MatchLimitError) return { value: false };
    if (error instanceof PatternError) return { error: error[wording] };
    throw error;
  }
}

/** ToastStunt's way: the pattern may match anywhere, and sees bytes. */
export function searchBytes({ pattern, subject }: PatternQuestion): Answer {
  return answerWith(() => (subject === undefined ? nativeOf(pattern) : compilePcre(pattern).test(subject)), 'report');
}

/** The pattern may match anywhere, and sees characters. */
export function searchText({ pattern, subject }: PatternQuestion, wording: Wording = 'report'): Answer {
  return answerWith(() => {
    if (subject !== undefined) return compilePcre(`(*UTF)(*UCP)${pattern}`).test(subject);
    return /[\x80-\xff]|\\[xopPXN]/.test(pattern) ? NO_NATIVE : { ...nativeOf(pattern), isForAscii: true };
  }, wording);
}

/** PennMUSH's way: the pattern must match the whole subject, and sees characters. */
export function matchWholeText({ pattern, subject }: PatternQuestion): Answer {
  // Faults are looked for in the pattern as it was written, since the brackets around it could hide one.
  const asWritten = subject === undefined ? searchText({ pattern, subject: '' }, 'message') : undefined;
  if (asWritten && 'error' in asWritten) return asWritten;
  const [, settings, rest] = /^((?:\(\*[A-Z_]+(?:=\d+)?\))*)(.*)/s.exec(pattern) as string[];
  // The option makes a blank of the newline, which ends any comment that the pattern ends in.
  return searchText({ pattern: `${settings}\\A(?:${rest}\\E(?x)\n)\\z`, subject }, 'message');
}
