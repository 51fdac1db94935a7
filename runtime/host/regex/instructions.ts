/** What the backtracker runs. */
import { WIDE } from './sets.ts';

/** Every instruction is four numbers: one of these, and the operands `a`, `b` and `c`. */
export enum Op {
  /** Consumes a member of table `a`. */
  SET,
  /** Consumes from `b` to `c` members of table `a`, as many as it can first. */
  RUN,
  /** Tests whether the character at offset `b` is in table `a`, expecting `c`. */
  PEEK,
  /** Goes on at `a`, and on failure at `b`. */
  SPLIT,
  JUMP,
  /** Puts the position in register `a`. */
  MARK,
  /** Sets group `a` to run from register `b` to here. */
  CAPTURE,
  MATCH,
  /** Leaves a loop for `b` when the position is still that in register `a`. */
  LEAVE_IF_AT,
  /** Puts the height of the stack in register `a`. */
  FENCE,
  /** Forgets the alternatives since the fence in register `a`. */
  CUT,
  /** Goes back to the position in register `a`. */
  REWIND,
  /** Fails unless at the position in register `a`. */
  AT,
  /** Goes back `a` characters. */
  BACK,
  /** Consumes the text of group `a`, ignoring case if `b`. */
  SAME,
  IS_SET,
  /** Fails unless the latest call is of group `a`, or of any when that is -1. */
  IS_IN_CALL,
  /** Runs group `b`, whose code is at `a`. */
  CALL,
  RETURN,
  /** Failing back to here ends the attempt; `a` is a `Restart`. */
  BARRIER,
  /** As a barrier that restarts at the position in register `a`, if that is set. */
  SKIP_TO,
  /** Unsets register `a`. */
  UNSET,
  /** Fails if nothing has been matched; with `a`, only where the search started. */
  NOT_EMPTY,
  /** Fails if the search has been at this position with memo `a` before. */
  ONCE,
  /** Consumes any number of members of table `a`, but stops before where memo `b` has been. */
  RUN_ONCE,
  FAIL,
}

export enum Restart {
  NEXT,
  HERE,
  NEVER,
}

export const WIDTH = 4;
export const TABLE_BYTES = WIDE + 1;
