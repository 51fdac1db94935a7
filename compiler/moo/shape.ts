/**
 * Texts that differ only in their integers, object numbers and strings have one *shape*, and can share one compiled
 * function that is handed those literals.
 */
import type { Literal, Program } from './ast.ts';
import { forEachExpression, forEachStatement, statementExpressions } from './walk.ts';

/** Longer numbers stay in the shape, so that the compiler knows the range of those that do not. */
const MOST_DIGITS = 9;
export const LARGEST_LIFTED = 10 ** MOST_DIGITS - 1;
/** The numbers that stand in for literals start here, within 32 bits. */
const FIRST_STAND_IN = 1_900_000_000;
const NUMBER_MARK = '\x01';
const STRING_MARK = '\x02';

export interface Shape {
  /** The text, with a mark in place of each literal. */
  readonly key: string;
  readonly literals: (number | string)[];
}

const [QUOTE, STAR, DOT, SLASH, BACKSLASH, LINE_FEED] = [34, 42, 46, 47, 92, 10];
const isDigit = (code: number): boolean => (code - 48) >>> 0 < 10;
const isInName = (code: number): boolean => isDigit(code) || ((code | 32) - 97) >>> 0 < 26 || code === 95;

/** The offset of the quote that closes a string, or -1. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text.charCodeAt(at) === QUOTE) return at;
    if (text.charCodeAt(at) === BACKSLASH) at++;
    if (text.charCodeAt(at) < 32) break;
  }
  return -1;
}

/** Whether the digits from `start` to `end` are a whole number, and not a part of a name or a float. */
function isWholeNumber(text: string, start: number, end: number): boolean {
  const touchesPoint = (at: number, step: number): boolean =>
    at >= 0 && at < text.length && text.charCodeAt(at) === DOT && text[at + step] !== '.';
  if (end - start > MOST_DIGITS || touchesPoint(start - 1, -1) || touchesPoint(end, 1)) return false;
  return (
    (start === 0 || !isInName(text.charCodeAt(start - 1))) && (end === text.length || !isInName(text.charCodeAt(end)))
  );
}

/** Null for a text that only the real lexer should judge: one with a comment or a control character. */
export function shapeOf(text: string): Shape | null {
  // No limit on programs has been applied yet, and code this long is seldom repeated.
  if (text.length > 2 ** 16) return null;
  const literals: (number | string)[] = [];
  let key = '';
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      const end = endOfString(text, at);
      if (end < 0) return null;
      const content = text.slice(at + 1, end);
      literals.push(content.includes('\\') ? content.replace(/\\(.)/gs, '$1') : content);
      key += text.slice(copied, at) + STRING_MARK;
      at = end;
      copied = end + 1;
    } else if (isDigit(code)) {
      let value = 0;
      let end = at;
      for (; end < text.length && isDigit(text.charCodeAt(end)); end++) value = value * 10 + text.charCodeAt(end) - 48;
      if (isWholeNumber(text, at, end)) {
        literals.push(value);
        key += text.slice(copied, at) + NUMBER_MARK;
        copied = end;
      }
      at = end - 1;
    } else if (
      (code < 32 && code !== LINE_FEED && code !== 9) ||
      (code === STAR && text.charCodeAt(at - 1) === SLASH)
    ) {
      return null;
    }
  }
  return { key: key + text.slice(copied), literals };
}

/** A text of this shape in which each literal is a stand-in that tells its position. */
export function patternOf({ key }: Shape): string {
  let position = 0;
  return key.replace(/[\x01\x02]/g, (mark) => {
    const number = FIRST_STAND_IN + position++;
    return mark === NUMBER_MARK ? `${number}` : `" ${number}"`;
  });
}

/** The position that a literal of a pattern stands in for, if it is a stand-in. */
function positionOf({ kind, value }: Literal): number | undefined {
  if (kind === 'string') return value.startsWith(' ') ? Number(value) - FIRST_STAND_IN : undefined;
  const position = Math.abs(Number(value)) - FIRST_STAND_IN;
  return (kind === 'int' || kind === 'object') && position >= 0 ? position : undefined;
}

/**
 * The stand-ins in the tree of a pattern, in order. Null if the shape cannot be shared: if it forks, if a literal is
 * the name of a property or a verb, or if the parser did not read each stand-in as a literal.
 */
export function standInsOf(tree: Program, count: number): Literal[] | null {
  const found: Literal[] = [];
  let [seen, isShareable] = [0, true];
  forEachStatement(tree.body, (statement) => {
    if (statement.kind === 'fork') isShareable = false;
    for (const root of statementExpressions(statement)) {
      forEachExpression(root, (node) => {
        const isNamed = node.kind === 'property' || node.kind === 'verbCall';
        if (isNamed && node.name.kind === 'string' && positionOf(node.name) !== undefined) isShareable = false;
        if (node.kind !== 'int' && node.kind !== 'object' && node.kind !== 'string') return;
        const position = positionOf(node);
        if (position === undefined || position >= count) return;
        found[position] = node;
        seen++;
      });
    }
  });
  return isShareable && seen === count && Object.keys(found).length === count ? found : null;
}
