/** How a softcode function is declared. One declaration gives its checks, its code and its line in the reference. */
import type { Value } from '../values/value.ts';
import type { Listed } from './collector.ts';
import type { Frame } from './frame.ts';

/** No upper limit on the number of arguments. */
export const MANY = Number.POSITIVE_INFINITY;

/** The words of `@function/restrict`. */
export type Restriction =
  | 'god'
  | 'wizard'
  | 'admin'
  | 'nogagged'
  | 'nofixed'
  | 'noguest'
  | 'nosidefx'
  | 'userfn'
  | 'localize'
  | 'noparse'
  | 'literal'
  | 'logname'
  | 'logargs'
  | 'deprecated'
  | 'nobody';

/** Text is cut to the buffer, a number is rounded to the game's precision, and a boolean is 1 or 0. */
export type Result = string | number | boolean;

/** An argument that has not been evaluated. */
export interface Lazy {
  readonly source: string;
  run(frame: Frame): Value;
}

interface Described {
  /** The fewest and the most arguments. A lone empty argument counts as none when the fewest is 0. */
  readonly args: readonly [number, number];
  /** The arguments, for the reference: `list[, delimiter]`. */
  readonly usage: string;
  /** One sentence for the reference. */
  readonly summary: string;
  readonly aliases?: readonly string[];
  /** The last argument takes in any further commas. */
  readonly greedy?: boolean;
  /** Markup is removed from every argument. */
  readonly plain?: boolean;
  readonly restrictions?: readonly Restriction[];
  /** It runs softcode, which then counts as nested inside it. */
  readonly evaluates?: boolean;
}

export interface EagerFunction extends Described {
  readonly passing?: undefined;
  /** What runs in its place in a game with `--unicode`. */
  readonly runInUnicode?: EagerFunction['run'];
  /** Arguments that were not given are `undefined`. May end early with `fail`. */
  run(frame: Frame, ...args: string[]): Result;
}

/** A function that evaluates its own arguments. Its result is taken as it is. */
export interface LazyFunction extends Described {
  readonly passing: 'lazy';
  run(frame: Frame, ...args: Lazy[]): Value;
}

/** A function that takes and gives unprinted values. It must keep to the buffer itself, and cannot `fail`. */
export interface ValueFunction extends Described {
  readonly passing: 'values';
  /** The argument that may be an unprinted list. */
  readonly listArgument?: number;
  readonly givesList?: boolean;
  /** Each parameter is a `Value`, or for `listArgument` a `Listed`. */
  run(frame: Frame, ...args: never[]): Listed;
}

/** A function that the compiler writes out in place. */
export interface CompiledFunction extends Described {
  readonly passing: 'lazy' | 'literal';
  readonly givesList?: boolean;
  readonly run?: undefined;
}

export type Declaration = EagerFunction | LazyFunction | ValueFunction | CompiledFunction;

export interface FunctionGroup {
  /** The heading in the reference. Groups may share one. */
  readonly title: string;
  /** Keyed by name, in lower case. */
  readonly functions: Readonly<Record<string, Declaration>>;
}

type Declared<Kind> = Record<string, Omit<Kind, 'passing'>>;

function groupOf(title: string, passing: Declaration['passing'], functions: Record<string, Described>): FunctionGroup {
  const entries = Object.entries(functions).map(([name, declared]) => [name, { passing, ...declared }]);
  return { title, functions: Object.fromEntries(entries) };
}

export const group = (title: string, functions: Record<string, EagerFunction>): FunctionGroup => ({ title, functions });

export const lazyGroup = (title: string, functions: Declared<LazyFunction>): FunctionGroup =>
  groupOf(title, 'lazy', functions);

export const valueGroup = (title: string, functions: Declared<ValueFunction>): FunctionGroup =>
  groupOf(title, 'values', functions);

export const compiledGroup = (
  title: string,
  functions: Record<string, Partial<CompiledFunction> & Described>,
): FunctionGroup => groupOf(title, 'lazy', functions);

/** Marks functions that may run softcode, be it a callback, a lock or a format: the limits on depth must know. */
export function evaluating({ title, functions }: FunctionGroup, names = Object.keys(functions)): FunctionGroup {
  const marked = names.map((name) => [name, { ...functions[name], evaluates: true }]);
  return { title, functions: { ...functions, ...Object.fromEntries(marked) } };
}
