import type { Anon, List, Obj, Value } from '../values/index.ts';
import type { Program } from '../world/program.ts';
import type { Frame } from './frame.ts';

/**
 * What every call that can wait returns. `undefined` means that the stack is unwinding, because the
 * task parks or because an error is on its way (see `unwinding`): return it to your own caller at once.
 */
export type Outcome = Value | undefined;

/** The compiled forms of a verb's body, or of the body of one of its forks. */
export interface Code {
  readonly direct: (frame: Frame, args: List) => Outcome;
  /** Enters at `frame.saved` and yields whenever it unwinds. Absent when the code cannot wait. */
  readonly resumable?: (frame: Frame) => Generator<undefined, Value, undefined>;
  /** The names of `frame.saved.variables`. */
  readonly variables: readonly string[];
  /** For a fork's body, its number in source order. */
  readonly fork?: number;
  /** For a fork's body, the line of its first statement. */
  readonly line?: number;
  /** For a verb's body, those of all its forks. */
  readonly forks?: readonly Code[];
}

/** A verb as it was when a call began. Frames hold one, so that changing a verb never disturbs a running task. */
export class Method {
  constructor(
    readonly code: Code,
    readonly program: Program,
    /** The protected builtins that `code` was compiled for, which decide its resume points. */
    readonly overridable: ReadonlySet<string>,
    readonly definer: Obj | Anon,
    readonly names: string,
    readonly owner: Obj,
    readonly debug: boolean,
  ) {}
}
