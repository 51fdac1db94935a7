/** The settings, such as `(*UTF)` and `(*CRLF)`, that may stand at the very start of a PCRE pattern. */
import { ANYTHING, type CharacterSet, complement, NEWLINE, ranges, single } from './sets.ts';
import {
  ahead,
  behind,
  choice,
  END,
  LINE_END,
  LINE_START,
  type Node,
  notAhead,
  oneOf,
  START,
  sequence,
} from './tree.ts';

/** What depends on the characters that end a line. */
export interface Newlines {
  /** `.` and `\N`. */
  readonly other: Node;
  /** `^` and `$` with `(?m)`. A newline at the very end starts no line. */
  readonly lineStart: Node;
  readonly lineEnd: Node;
  /** `$` without it, and `\Z`. */
  readonly finalEnd: Node;
  /** What is ignored with `(?x)`. */
  readonly ignored: RegExp;
  /** Whether CR and LF together are one newline. */
  readonly hasPair: boolean;
}

export interface Modes {
  /** How much of the pattern they take. */
  readonly length: number;
  readonly isUtf: boolean;
  readonly hasProperties: boolean;
  readonly newlines: Newlines;
  /** Whether `\R` is only CR, LF or both. */
  readonly hasFewBreaks: boolean;
  readonly refusesEmpty: 'anywhere' | 'atStart' | undefined;
}

const RETURN = single(13);
export const RETURN_AND_NEWLINE = sequence([oneOf(RETURN), oneOf(NEWLINE)]);
/** A search does not move on to between the two, unless its pattern names one of them. */
export const NOT_INSIDE_PAIR = choice([
  { kind: 'searchStart' },
  notAhead(sequence([behind(oneOf(RETURN)), oneOf(NEWLINE)])),
]);
const NOT_AT_VERY_END = ahead(choice([START, oneOf(ANYTHING)]));

function newlinesOf(singles: CharacterSet, hasPair: boolean, ignored: RegExp): Newlines {
  const newline = choice([...(hasPair ? [RETURN_AND_NEWLINE] : []), oneOf(singles)]);
  return {
    other: singles === 0n ? sequence([notAhead(newline), oneOf(ANYTHING)]) : oneOf(complement(singles)),
    lineStart: sequence([singles === NEWLINE ? LINE_START : ahead(choice([START, behind(newline)])), NOT_AT_VERY_END]),
    lineEnd: singles === NEWLINE ? LINE_END : ahead(choice([END, newline])),
    finalEnd: ahead(choice([END, sequence([newline, END])])),
    ignored,
    hasPair,
  };
}

const NEWLINES = new Map([
  ['LF', newlinesOf(NEWLINE, false, /[ \t-\r]+|#[^\n]*/y)],
  ['CR', newlinesOf(RETURN, false, /[ \t-\r]+|#[^\r]*/y)],
  ['NUL', newlinesOf(single(0), false, /[ \t-\r]+|#[^\0]*\0?/y)],
  ['CRLF', newlinesOf(0n, true, /[ \t-\r]+|#.*?(?:\r\n|$)/sy)],
  ['ANYCRLF', newlinesOf(RETURN | NEWLINE, true, /[ \t-\r]+|#[^\r\n]*/y)],
  ['ANY', newlinesOf(ranges('\n\r\x85\x85'), true, /[ \t-\r]+|#[^\n-\r\x85]*\x85?/y)],
]);

/** Those that start with `NO_` or `LIMIT_` tune PCRE's own matcher, and change no result. */
const LEADING =
  /^(?:\(\*(?:UTF|UCP|LF|CR|NUL|CRLF|ANYCRLF|ANY|BSR_(?:ANYCRLF|UNICODE)|NOTEMPTY(?:_ATSTART)?|NO_(?:AUTO_POSSESS|START_OPT|JIT|DOTSTAR_ANCHOR)|LIMIT_(?:MATCH|DEPTH|HEAP|RECURSION)=\d+)\))*/;

export function readModes(source: string): Modes {
  const text = LEADING.exec(source)?.[0] ?? '';
  const names = text.match(/\w+/g) ?? ([] as string[]);
  return {
    length: text.length,
    isUtf: names.includes('UTF'),
    hasProperties: names.includes('UCP'),
    newlines: NEWLINES.get(names.findLast((name) => NEWLINES.has(name)) ?? 'LF') as Newlines,
    hasFewBreaks: names.findLast((name) => name.startsWith('BSR_')) === 'BSR_ANYCRLF',
    refusesEmpty: names.includes('NOTEMPTY') ? 'anywhere' : names.includes('NOTEMPTY_ATSTART') ? 'atStart' : undefined,
  };
}
