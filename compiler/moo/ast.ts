/** The syntax tree of MOOcode. The extended dialect is translated to these same nodes while it is parsed. */
import type { Position } from '../emit/diagnostics.ts';
import type { OlderServer } from './older/language.ts';

export interface Program {
  /** The server that it was read for and is compiled for, unless that is ToastStunt. */
  readonly as?: OlderServer;
  readonly body: Statement[];
  /** Each variable as first spelled, by slot. The predefined ones come first, in ToastStunt's order. */
  readonly variables: string[];
}

/** An index into `Program.variables`. */
export type Slot = number;

interface Node {
  readonly at: Position;
}

/** A 64-bit integer: a `number` when it is a safe integer, otherwise a `bigint`. */
export type Integer = number | bigint;

export type Literal =
  | (Node & { readonly kind: 'int'; readonly value: Integer })
  | (Node & { readonly kind: 'float'; readonly value: number })
  | (Node & { readonly kind: 'string'; readonly value: string })
  | (Node & { readonly kind: 'object'; readonly value: Integer })
  /** The value indexes `ERROR_NAMES`. */
  | (Node & { readonly kind: 'error'; readonly value: number });

export interface Variable extends Node {
  readonly kind: 'variable';
  readonly slot: Slot;
}

/** `$name` is a property of the literal `#0`; `.name` and `.:name` have a string literal as `name`. */
export interface Property extends Node {
  readonly kind: 'property';
  readonly object: Expression;
  readonly name: Expression;
}

export interface Index extends Node {
  readonly kind: 'index';
  readonly base: Expression;
  readonly index: Expression;
}

export interface Range extends Node {
  readonly kind: 'range';
  readonly base: Expression;
  readonly from: Expression;
  readonly to: Expression;
}

/** `^` or `$` inside brackets. */
export interface Bound extends Node {
  readonly kind: 'first' | 'last';
}

export interface Argument {
  readonly value: Expression;
  readonly splice: boolean;
}

export interface ListExpression extends Node {
  readonly kind: 'list';
  readonly items: Argument[];
}

export interface MapExpression extends Node {
  readonly kind: 'map';
  readonly entries: { readonly key: Expression; readonly value: Expression }[];
}

export interface VerbCall extends Node {
  readonly kind: 'verbCall';
  readonly object: Expression;
  readonly name: Expression;
  readonly args: Argument[];
}

/** `name` is in lower case. A call of an unknown builtin is parsed as `call_function("name", …)`. */
export interface BuiltinCall extends Node {
  readonly kind: 'builtinCall';
  readonly name: string;
  readonly args: Argument[];
  /** For such a `call_function` that was written as a call of a plugin's builtin, and is listed so: that name. */
  readonly plugin?: string;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type BitwiseOperator = '|.' | '&.' | '^.' | '<<' | '>>';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | BitwiseOperator | 'in';

export interface Binary extends Node {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Logical extends Node {
  readonly kind: 'logical';
  readonly operator: '&&' | '||';
  readonly left: Expression;
  readonly right: Expression;
}

/** A minus before a numeric literal is folded into the literal instead. */
export interface Unary extends Node {
  readonly kind: 'unary';
  readonly operator: '-' | '!' | '~';
  readonly operand: Expression;
}

export interface Conditional extends Node {
  readonly kind: 'conditional';
  readonly test: Expression;
  readonly consequent: Expression;
  readonly alternate: Expression;
}

/** The errors that a handler takes; null is `ANY`. */
export type Codes = Argument[] | null;

export interface Catch extends Node {
  readonly kind: 'catch';
  readonly body: Expression;
  readonly codes: Codes;
  readonly fallback: Expression | null;
}

/** The target is a variable or a property, under any number of indexes and then at most one range. */
export interface Assignment extends Node {
  readonly kind: 'assignment';
  readonly target: Variable | Property | Index | Range;
  readonly value: Expression;
}

export interface ScatterTarget {
  readonly mode: 'required' | 'optional' | 'rest';
  readonly slot: Slot;
  readonly fallback: Expression | null;
}

export interface Scatter extends Node {
  readonly kind: 'scatter';
  readonly targets: ScatterTarget[];
  readonly value: Expression;
}

/** No node stands twice in a tree: later phases key tables by node. */
export type Expression =
  | Literal
  | Variable
  | Property
  | Index
  | Range
  | Bound
  | ListExpression
  | MapExpression
  | VerbCall
  | BuiltinCall
  | Binary
  | Logical
  | Unary
  | Conditional
  | Catch
  | Assignment
  | Scatter;

export interface ExpressionStatement extends Node {
  readonly kind: 'expression';
  readonly expression: Expression;
}

export interface IfArm extends Node {
  readonly test: Expression;
  readonly body: Statement[];
}

export interface If extends Node {
  readonly kind: 'if';
  readonly arms: IfArm[];
  /** Empty when there is no `else`. */
  readonly otherwise: Statement[];
}

export interface ForEach extends Node {
  readonly kind: 'forEach';
  readonly slot: Slot;
  readonly keySlot: Slot | null;
  readonly collection: Expression;
  readonly body: Statement[];
}

export interface ForRange extends Node {
  readonly kind: 'forRange';
  readonly slot: Slot;
  readonly from: Expression;
  readonly to: Expression;
  readonly body: Statement[];
}

export interface While extends Node {
  readonly kind: 'while';
  /** The loop's name, which is also assigned each value of the test. */
  readonly slot: Slot | null;
  readonly test: Expression;
  readonly body: Statement[];
}

export interface Fork extends Node {
  readonly kind: 'fork';
  readonly slot: Slot | null;
  readonly delay: Expression;
  readonly body: Statement[];
}

export interface LoopExit extends Node {
  readonly kind: 'break' | 'continue';
  /** The loop named, or null for the innermost. */
  readonly slot: Slot | null;
}

export interface Return extends Node {
  readonly kind: 'return';
  readonly value: Expression | null;
}

export interface ExceptArm extends Node {
  readonly slot: Slot | null;
  readonly codes: Codes;
  readonly body: Statement[];
}

export interface TryExcept extends Node {
  readonly kind: 'tryExcept';
  readonly body: Statement[];
  readonly arms: ExceptArm[];
}

export interface TryFinally extends Node {
  readonly kind: 'tryFinally';
  readonly body: Statement[];
  readonly cleanup: Statement[];
}

export type Loop = ForEach | ForRange | While;

export type Statement = ExpressionStatement | If | Loop | Fork | LoopExit | Return | TryExcept | TryFinally;
