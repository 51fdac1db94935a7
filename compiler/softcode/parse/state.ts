import { HoleSupply } from '../holes.ts';
import type { Signature, SignatureLookup } from '../signature.ts';

/** One piece of text nests no deeper than this, whatever the call limit, which bounds the compiler's own stack. */
export const MOST_NESTING = 400;

export interface ParseOptions {
  readonly functions: SignatureLookup;
  /** What is left of the call and recursion limits, for code that comes close to them. */
  readonly depthLeft?: number;
  readonly recursionLeft?: number;
  /** Report each expression, for the DEBUG flag. */
  readonly trace?: boolean;
  /** Hears of likely mistakes. Softcode has no syntax errors, so parsing goes on. */
  readonly report?: (offset: number, code: string, message: string) => void;
}

/** What the parsers of a text and of its deferred arguments share. */
export class ParseState {
  readonly holes = new HoleSupply();
  /** Every name that was looked up, and what it meant. */
  readonly assumptions = new Map<string, Signature | undefined>();
  readonly depthLeft: number;
  readonly recursionLeft: number;
  /** The most that the text can add to the nesting of expressions, and of running functions. */
  depth = 0;
  recursion = 0;

  constructor(readonly options: ParseOptions) {
    this.depthLeft = Math.min(options.depthLeft ?? MOST_NESTING, MOST_NESTING);
    this.recursionLeft = options.recursionLeft ?? Number.POSITIVE_INFINITY;
  }

  lookUp(name: string, builtinOnly: boolean): Signature | undefined {
    const signature = this.options.functions(name, builtinOnly);
    this.assumptions.set(name, signature);
    return signature;
  }
}
