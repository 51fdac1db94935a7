/**
 * What a parked frame holds at one resume point, described as ToastStunt's operand stack. It is worked out
 * again from the source when a task is saved or loaded, so compiled code does not carry it.
 */
import type { BuiltinCall, Catch, ExceptArm, Fork, Index, Literal, LoopExit, TryFinally, VerbCall } from './ast.ts';

/** An index into `Saved.temporaries`. */
export type Temporary = number;

/** One value on the stack. Only temporaries have to be filled in to resume. */
export type Held =
  /** An unboxed one is a float held as a JavaScript number. */
  | { readonly kind: 'temporary'; readonly index: Temporary; readonly unboxed: boolean }
  /** Indexes `Saved.variables`. */
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'literal'; readonly node: Literal }
  | { readonly kind: 'constant'; readonly value: number | boolean }
  | { readonly kind: 'list'; readonly items: readonly Held[] };

/** The values of a `finally`'s `reason`. From `FIRST_EXIT` on, it indexes `exits`. */
export const Completion = { NORMAL: 0, RAISE: 1, RETURN: 2, FIRST_EXIT: 3 } as const;

export type StackEntry =
  | Held
  /** Two slots: the next value and the last. `counter` is the current one; both are numbers of objects if `ofObjects` holds true. */
  | { readonly kind: 'range'; readonly counter: Temporary; readonly last: Held; readonly ofObjects: Temporary | null }
  /**
   * Two slots: the collection and where it goes on. `position` is the current one, from 0; `elements` is the
   * collection's values as a list, and `keys` a map's keys as a list, or null for another collection.
   */
  | {
      readonly kind: 'iteration';
      readonly collection: Temporary;
      readonly elements: Temporary;
      readonly keys: Temporary | null;
      readonly position: Temporary;
    }
  /** Where a handler starts. It stands above its list of codes, which is 0 for `ANY`. */
  | { readonly kind: 'handler'; readonly node: ExceptArm | Catch }
  | { readonly kind: 'catchMarker'; readonly handlers: number }
  | { readonly kind: 'finallyMarker'; readonly node: TryFinally }
  /** Two slots, during a cleanup: why it runs, and the value returned or the `Raised` error. */
  | {
      readonly kind: 'completion';
      readonly reason: Temporary;
      readonly value: Temporary;
      readonly exits: readonly LoopExit[];
    };

export type WaitingNode = VerbCall | BuiltinCall | Index;

export interface ResumePoint {
  readonly node: WaitingNode;
  readonly line: number;
  /** Beneath the call, bottom first. */
  readonly stack: readonly StackEntry[];
  /** Set when it is the store into an index that waits, and not the read: the value of the whole assignment. */
  readonly assigned?: Held;
}

export interface BodyLayout {
  /** Null for the verb's own body. */
  readonly fork: Fork | null;
  /** Point 1 comes first. */
  readonly points: readonly ResumePoint[];
}
