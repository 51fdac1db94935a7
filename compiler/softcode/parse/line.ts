/**
 * Cuts one command into its parts, and evaluates nothing. Compiled lists and lines that run only once are both
 * read here, so they cannot disagree.
 */
import { type CommandSignature, isList, type Side } from '../command-signature.ts';
import { Mode } from '../modes.ts';
import { scanTo } from './scan.ts';
import { type Span, sliceOf, splitSpan, withoutLeadingSpaces } from './span.ts';

/** The characters that stand for a command at the start of a line. `; ` is a pose with its space. */
export const TOKENS: ReadonlyMap<string, string> = new Map(
  Object.entries({ '"': 'SAY', ':': 'POSE', '; ': 'POSE', ';': 'SEMIPOSE', '\\': '@EMIT' }),
);

const MOST_ITEMS = 62;

export interface Line {
  /** Whether it began with `}`. */
  readonly isTraced: boolean;
  /** Without that, and without spaces at its ends. */
  readonly text: string;
  /** Whether `text` begins with `]`, and `text` without that. */
  readonly isLiteral: boolean;
  readonly body: Span;
  /** The key in `TOKENS` that `body` begins with. */
  readonly token: string | undefined;
  readonly word: Span;
  /** What follows the first word, with the space between them. */
  readonly rest: Span;
}

const isBlank = (code: number): boolean => code === 0x20 || code === 0x09 || code === 0x0a || code === 0x0d;

export function parseLine(command: Span): Line {
  const written = command.text;
  let start = 0;
  let end = written.length;
  while (isBlank(written.charCodeAt(start))) start++;
  const isTraced = written[start] === '}';
  if (isTraced) start++;
  while (end > start && isBlank(written.charCodeAt(end - 1))) end--;
  const trimmed = sliceOf(command, start, end);
  const { text } = trimmed;
  const isLiteral = text[0] === ']';
  const body = isLiteral ? sliceOf(trimmed, 1) : trimmed;
  const first = body.text.startsWith('; ') ? '; ' : body.text.charAt(0);
  const bare = withoutLeadingSpaces(body);
  const space = scanTo(bare.text, 0, ' ');
  const token = TOKENS.has(first) ? first : undefined;
  return { isTraced, text, isLiteral, body, token, word: sliceOf(bare, 0, space), rest: sliceOf(bare, space) };
}

/** The text of a line's arguments, when its token or its first word names the command. */
export function argumentsOf({ body, rest }: Line, byToken: boolean): Span {
  const after = byToken ? sliceOf(body, 1) : rest;
  return after.text[0] === ' ' ? sliceOf(after, 1) : after;
}

/** Which sides of a command are taken as they are. With `message`, it is the last side that has any text. */
export type Literal = 'neither' | 'right' | 'both' | 'message';

export interface Argument extends Span {
  readonly mode: number;
}

/** A side that is no list has one argument. */
export interface SplitArguments {
  readonly left: readonly Argument[];
  readonly right: readonly Argument[];
  readonly hasRight: boolean;
}

function argumentOf(span: Span, side: Side, isLiteral: boolean): Argument {
  const { text, offset } = withoutLeadingSpaces(span);
  const isEvaluated = !isLiteral && (side === 'text' || side === 'text or action' || side === 'list');
  if (isEvaluated) return { text, offset, mode: Mode.argument };
  const keepsBraces = side === 'text' || side === 'raw' || !text.includes('{');
  return { text, offset, mode: keepsBraces ? Mode.raw : Mode.commandBraces };
}

function sideOf(span: Span, side: Side, isLiteral: boolean): Argument[] {
  if (!isList(side)) return [argumentOf(span, side, isLiteral)];
  return splitSpan(span, ',', MOST_ITEMS).map((item) => argumentOf(item, side, isLiteral));
}

export function splitArguments({ left, right }: CommandSignature, source: Span, literal: Literal): SplitArguments {
  const equals = right ? scanTo(source.text, 0, '=') : source.text.length;
  const after = sliceOf(source, equals + 1);
  const isLeftLiteral = literal === 'both' || (literal === 'message' && after.text === '');
  return {
    left: sideOf(sliceOf(source, 0, equals), left, isLeftLiteral),
    right: sideOf(after, right ?? 'raw', literal !== 'neither'),
    hasRight: equals < source.text.length,
  };
}
