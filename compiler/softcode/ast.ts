/** Parsed softcode. Spaces, braces, brackets and escapes are already resolved; what is left happens at run time. */
import { asGiven, hasHoles } from './holes.ts';
import type { Signature } from './signature.ts';

/** Its value is its parts' values, joined. */
export type Expression = Part[];

export type Part = Text | Substitution | Register | Capture | Call | ComputedCall | Overflow | Trimmed | Traced;

/** May contain holes. */
export interface Text {
  readonly kind: 'text';
  readonly text: string;
}

/** `%0`, `%n`, `%i0`, `%va` and the like. */
export interface Substitution {
  readonly kind: 'substitution';
  /** The character after the `%`, in lower case. */
  readonly code: string;
  /** The character after that, for the codes that take one. */
  readonly operand: string;
  readonly recursion: number;
  readonly capital: boolean;
}

export interface Register {
  readonly kind: 'register';
  readonly name: Expression;
  readonly capital: boolean;
}

/** `$1` or `$<name>`, which is ordinary softcode where nothing has been captured. */
export interface Capture extends Nesting {
  readonly kind: 'capture';
  readonly name: Expression;
  readonly source: string;
  readonly mode: number;
}

/** Where a node stands within the text being compiled. */
export interface Nesting {
  /** How many expressions are open around it, which counts towards the call limit. */
  readonly depth: number;
  /** How many functions are running around it, which counts towards the recursion limit. */
  readonly recursion: number;
}

/** An argument that its function evaluates itself. */
export interface Deferred {
  readonly source: string;
  readonly mode: number;
  /** Absent if the source can only be parsed once a loop's item or a switch's subject is spliced in. */
  readonly body: Expression | undefined;
  /** The holes that `body` has in place of `##` and `#@`, or of `#$`, by token. */
  readonly holes?: ReadonlyMap<string, string>;
}

export interface Call extends Nesting {
  readonly kind: 'call';
  readonly signature: Signature;
  /** For a function that evaluates its own arguments, their source. */
  readonly args: Expression[];
  readonly deferred: Deferred[];
  /** How the function reads whatever it evaluates. */
  readonly mode: number;
  readonly offset: number;
}

/** A parenthesis after text that is known only at run time, and may turn out to name a function. */
export interface ComputedCall extends Nesting {
  readonly kind: 'computed';
  readonly name: Expression;
  /** From the opening parenthesis to the closing one. */
  readonly source: string;
  readonly mode: number;
  /** What follows the text if it names no function; absent where that is an error. */
  readonly otherwise: Expression | undefined;
}

/** The point at which the call limit is passed. */
export interface Overflow {
  readonly kind: 'overflow';
}

/** Where a last space was dropped. In a full buffer it was never written, and one before it goes instead. */
export interface Trimmed {
  readonly kind: 'trimmed';
}

/** An expression that is reported to the owner of a DEBUG object. */
export interface Traced {
  readonly kind: 'traced';
  readonly source: string;
  readonly body: Expression;
}

/**
 * Stands before the first bare comma in the last argument of a function that takes commas in. It gives nothing, and
 * warns the executor's owner that this is deprecated. Its operand is the function's name.
 */
export const commaWarning = (name: string): Substitution => ({
  kind: 'substitution',
  code: ',',
  operand: name,
  recursion: 0,
  capital: false,
});

export const isCommaWarning = (part: Part): boolean => part.kind === 'substitution' && part.code === ',';

export const textOf = (text: string): Expression => (text === '' ? [] : [{ kind: 'text', text }]);

/** The text of an expression that is nothing but text, holes included. */
export function staticText(expression: Expression): string | undefined {
  if (expression.length === 0) return '';
  return expression.length === 1 && expression[0].kind === 'text' ? expression[0].text : undefined;
}

/** The value of an expression that is the same every time. */
export function constantText(expression: Expression | undefined): string | undefined {
  const text = expression && staticText(expression);
  return text === undefined || hasHoles(text) ? undefined : asGiven(text);
}

export function appendText(expression: Expression, text: string): void {
  if (text === '') return;
  const last = expression.at(-1);
  if (last?.kind === 'text') expression[expression.length - 1] = { kind: 'text', text: last.text + text };
  else expression.push({ kind: 'text', text });
}

export function append(expression: Expression, more: Expression): void {
  for (const part of more) {
    if (part.kind === 'text') appendText(expression, part.text);
    else expression.push(part);
  }
}

/** `lcon()` and its kin, which take away a space before them when they find nothing. */
export const listsContents = (part: Part): part is Call =>
  part.kind === 'call' && /^[lx]v?(?:con|exits|players|things)$/.test(part.signature.builtin ?? '');
