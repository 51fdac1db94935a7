/** A parsed action list. Its texts have holes where a loop or a switch around them splices in its tokens. */

import type { Expression } from './ast.ts';
import type { CommandSignature, Control, Switches } from './command-signature.ts';
import type { Filling } from './holes.ts';
import type { Argument, Line } from './parse/line.ts';
import type { Span } from './parse/span.ts';

export type Action = Use | Offer | Opaque;

interface Written {
  /** All the text between its semicolons. */
  readonly source: Span;
  readonly line: Line;
}

export interface Operand extends Argument {
  readonly value: Expression;
}

/** An action list in an argument of a control command. */
export interface Body {
  /** Without its braces, and with its own tokens still in it. */
  readonly source: Span;
  /** Absent if it can only be parsed once an item or a subject is spliced in. */
  readonly actions: readonly Action[] | undefined;
  /** The holes that `actions` has in place of its own tokens, by token. */
  readonly holes: ReadonlyMap<string, string>;
  /** Whether one of them is in the first word of a command, which a space would end. */
  readonly fillsWord: boolean;
}

/** A use of a built-in command. */
export interface Use extends Written {
  readonly kind: 'use';
  readonly command: CommandSignature;
  readonly switches: Switches;
  /** The token or the word that names it; `&` alone where the attribute's name is computed. */
  readonly word: string;
  /** The whole first word, in that case. */
  readonly computedWord: Operand | undefined;
  readonly attribute: string | undefined;
  readonly left: readonly Operand[];
  readonly right: readonly Operand[];
  readonly hasRight: boolean;
  readonly control: Control | undefined;
  /** For a control command, one for each of `right`: the actions to run, or a pattern of `@switch`. */
  readonly parts: readonly (Body | Operand)[];
  /** See `shapeOf`. Without one, the line is read when it runs. */
  readonly shape: string | undefined;
}

/** A line whose first word is no built-in command, and so is offered to exits and $-commands. */
export interface Offer extends Written {
  readonly kind: 'offer';
  readonly rest: Operand | undefined;
}

/** A line whose command is known only when it runs. */
export interface Opaque extends Written {
  readonly kind: 'opaque';
}

export const isBody = (part: Body | Operand): part is Body => 'actions' in part;

/** Undefined if no text is spliced into the list, or only a position. */
export function fillingOf({ holes, fillsWord }: Body): Filling | undefined {
  if (!holes.has('##') && !holes.has('#$')) return undefined;
  return fillsWord ? 'word' : 'words';
}

/** Every action of a list, and of the lists inside it. */
export function* everyAction(actions: readonly Action[]): Generator<Action> {
  for (const action of actions) {
    yield action;
    if (action.kind !== 'use') continue;
    for (const part of action.parts) if (isBody(part)) yield* everyAction(part.actions ?? []);
  }
}
