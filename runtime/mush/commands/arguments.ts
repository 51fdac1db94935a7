import { Mode } from '../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../compiler/softcode/scan.ts';
import { evaluate } from '../eval/evaluate.ts';
import type { Frame } from '../eval/frame.ts';
import type { Call, Declaration, Side } from './declare.ts';

export type Arguments = Pick<Call, 'left' | 'right' | 'hasRight' | 'lefts' | 'rights'>;

/** Which sides of a command are taken as they are, whatever its declaration says. */
export type Literal = 'neither' | 'right' | 'both' | 'message';

const MOST_ITEMS = 62;
const NONE: readonly string[] = [];

export const skipSpaces = (text: string): string => (text.charCodeAt(0) === 0x20 ? text.replace(/^ +/, '') : text);

function readPiece(frame: Frame, source: string, side: Side, literal: boolean): string {
  const text = skipSpaces(source);
  if (!literal && (side.startsWith('text') || side === 'list'))
    return evaluate(frame, text, Mode.normal | Mode.commandBraces);
  return side === 'text' || side === 'raw' || !text.includes('{') ? text : evaluate(frame, text, Mode.commandBraces);
}

function readList(frame: Frame, source: string, side: Side, literal: boolean): string[] {
  const items: string[] = [];
  for (let start = 0; start < source.length && items.length < MOST_ITEMS; ) {
    const end = scanTo(source, start, ',');
    items.push(readPiece(frame, source.slice(start, end), side, literal));
    start = end + 1;
  }
  return items;
}

/** Splits and evaluates the text after a command's name. With `message`, the last side that has any text is literal. */
export function readArguments(frame: Frame, declaration: Declaration, source: string, literal: Literal): Arguments {
  const { left: leftSide = 'text', right: rightSide } = declaration;
  const equals = rightSide ? scanTo(source, 0, '=') : source.length;
  const [before, after] = [source.slice(0, equals), source.slice(equals + 1)];
  const leftLiteral = literal === 'both' || (literal === 'message' && after === '');
  const lefts = leftSide.endsWith('list') ? readList(frame, before, leftSide, leftLiteral) : NONE;
  const left = lefts === NONE ? readPiece(frame, before, leftSide, leftLiteral) : lefts.join(',');
  const rights = rightSide?.endsWith('list') ? readList(frame, after, rightSide, literal !== 'neither') : NONE;
  const right =
    rights !== NONE ? rights.join(',') : rightSide ? readPiece(frame, after, rightSide, literal !== 'neither') : '';
  return { left, right, hasRight: equals < source.length, lefts, rights };
}
