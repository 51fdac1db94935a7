import { MarkedText } from '../values/marked-text.ts';
import { stripMarkup } from '../values/markup.ts';
import { parseNumber } from '../values/numbers.ts';
import { compileRegex, type Regex } from '../values/regex.ts';
import { wildcardCaptures } from '../values/wildcard.ts';
import { Attr } from './attribute.ts';
import { upper } from './text.ts';

/** What a pattern took from a text. A regular expression's first capture is the whole match. */
export interface Captured {
  readonly numbered: readonly string[];
  /** By name in capitals. */
  readonly named?: ReadonlyMap<string, string>;
}

/** The groups of a match that `regex` has just made in `subject`, with their colour. */
export function groupsOf(regex: Regex, bounds: Int32Array, subject: MarkedText): Captured {
  const numbered = Array.from({ length: regex.groupCount + 1 }, (_, group) =>
    subject.slice(bounds[group * 2], bounds[group * 2 + 1]),
  );
  const named = new Map(
    [...regex.names].map(([name, groups]) => [
      upper(name),
      numbered[groups.find((group) => bounds[group * 2] >= 0) ?? groups[0]],
    ]),
  );
  while (numbered.length > 1 && bounds[(numbered.length - 1) * 2] < 0) numbered.pop();
  return { numbered, named };
}

/** Matches a wildcard pattern, or whatever the `regexp` and `case` attribute flags make it. */
export function capture(pattern: string, text: string, flags = 0): Captured | undefined {
  if (!(flags & Attr.regexp)) {
    const numbered = wildcardCaptures(pattern, text, (flags & Attr.case) !== 0);
    return numbered && { numbered };
  }
  const regex = compileRegex(stripMarkup(pattern), !(flags & Attr.case));
  if (typeof regex === 'string') return undefined;
  const subject = MarkedText.parse(text);
  const bounds = regex.exec(subject.text);
  return bounds ? groupsOf(regex, bounds, subject) : undefined;
}

/** Matches a wildcard pattern, or a comparison such as `>5` or `<=m`. */
export function captureOrCompare(pattern: string, text: string): Captured | undefined {
  const bare = stripMarkup(pattern);
  const direction = bare === '' ? '' : bare[0];
  if (direction !== '<' && direction !== '>') return capture(pattern, text);
  const orEqual = bare[1] === '=';
  const bound = bare.slice(orEqual ? 2 : 1);
  const subject = stripMarkup(text);
  const a = parseNumber(subject);
  const b = parseNumber(bound);
  const order =
    a !== undefined && b !== undefined ? Math.sign(a - b) : Number(subject > bound) - Number(subject < bound);
  return order === (direction === '<' ? -1 : 1) || (orEqual && order === 0) ? { numbered: [] } : undefined;
}

export const fitsPattern = (pattern: string, text: string): boolean => captureOrCompare(pattern, text) !== undefined;
