/** How a softcode function is declared. One declaration gives its checks, its code and its line in the reference. */
import type { Value } from '../values/value.ts';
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
}

export interface EagerFunction extends Described {
  readonly lazy?: undefined;
  /** Arguments that were not given are `undefined`. May end early with `fail`. */
  run(frame: Frame, ...args: string[]): Result;
}

export interface LazyFunction extends Described {
  readonly lazy: true;
  run(frame: Frame, ...args: Lazy[]): Result;
}

export type Declaration = EagerFunction | LazyFunction;

export interface FunctionGroup {
  /** The heading in the reference. Groups may share one. */
  readonly title: string;
  /** Keyed by name, in lower case. */
  readonly functions: Readonly<Record<string, Declaration>>;
}

export const group = (title: string, functions: Record<string, EagerFunction>): FunctionGroup => ({ title, functions });

/** A group of functions that evaluate their own arguments. */
export function lazyGroup(title: string, functions: Record<string, Omit<LazyFunction, 'lazy'>>): FunctionGroup {
  const entries = Object.entries(functions).map(([name, declared]) => [name, { ...declared, lazy: true }]);
  return { title, functions: Object.fromEntries(entries) };
}
