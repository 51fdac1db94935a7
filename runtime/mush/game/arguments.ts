import { Mode } from '../../../compiler/softcode/modes.ts';
import { scanTo } from '../../../compiler/softcode/parse/scan.ts';
import { Evaluable } from '../eval/evaluate.ts';
import type { Frame } from '../eval/frame.ts';
import type { Call, Declaration, Side } from './declare.ts';

export type Arguments = Pick<Call, 'left' | 'right' | 'hasRight' | 'lefts' | 'rights'>;

/** Which sides of a command are taken as they are, whatever its declaration says. */
export type Literal = 'neither' | 'right' | 'both' | 'message';

const MOST_ITEMS = 62;
const NONE: readonly string[] = [];

export const skipSpaces = (text: string): string => (text.charCodeAt(0) === 0x20 ? text.replace(/^ +/, '') : text);

function pieceOf(source: string, side: Side, literal: boolean): Evaluable {
  const text = skipSpaces(source);
  if (!literal && (side.startsWith('text') || side === 'list'))
    return new Evaluable(text, Mode.normal | Mode.commandBraces);
  return new Evaluable(text, side === 'text' || side === 'raw' || !text.includes('{') ? Mode.raw : Mode.commandBraces);
}

function listOf(source: string, side: Side, literal: boolean): Evaluable[] {
  const items: Evaluable[] = [];
  for (let start = 0; start < source.length && items.length < MOST_ITEMS; ) {
    const end = scanTo(source, start, ',');
    items.push(pieceOf(source.slice(start, end), side, literal));
    start = end + 1;
  }
  return items;
}

const sideOf = (source: string, side: Side, literal: boolean): Evaluable | Evaluable[] =>
  side.endsWith('list') ? listOf(source, side, literal) : pieceOf(source, side, literal);

function evaluateList(frame: Frame, side: Evaluable | Evaluable[]): readonly string[] {
  if (side instanceof Evaluable) return NONE;
  const items: string[] = [];
  for (let at = 0; at < side.length; at++) items.push(side[at].evaluate(frame));
  return items;
}

function wholeOf(frame: Frame, side: Evaluable | Evaluable[], items: readonly string[]): string {
  if (side instanceof Evaluable) return side.evaluate(frame);
  // Unlike `join`, this copies nothing until someone reads it.
  let whole = items.length > 0 ? items[0] : '';
  for (let at = 1; at < items.length; at++) whole += `,${items[at]}`;
  return whole;
}

/** The text after a command's name, split once and evaluated each time that the command runs. */
export class SplitArguments {
  private readonly left: Evaluable | Evaluable[];
  private readonly right: Evaluable | Evaluable[];
  private readonly hasRight: boolean;

  /** With `message`, the last side that has any text is literal. */
  constructor({ left = 'text', right }: Declaration, source: string, literal: Literal) {
    const equals = right ? scanTo(source, 0, '=') : source.length;
    const after = source.slice(equals + 1);
    this.left = sideOf(source.slice(0, equals), left, literal === 'both' || (literal === 'message' && after === ''));
    this.right = sideOf(after, right ?? 'raw', literal !== 'neither');
    this.hasRight = equals < source.length;
  }

  evaluate(frame: Frame): Arguments {
    const lefts = evaluateList(frame, this.left);
    const left = wholeOf(frame, this.left, lefts);
    const rights = evaluateList(frame, this.right);
    return { left, right: wholeOf(frame, this.right, rights), hasRight: this.hasRight, lefts, rights };
  }
}
