import type { Anon, List, Obj, Value } from '../values/index.ts';
import type { Program } from '../world/program.ts';
import type { Verb } from '../world/verb.ts';
import type { Frame } from './frame.ts';

/**
 * What every call that can wait returns. `undefined` means that the stack is unwinding, because the
 * task parks or because an error is on its way (see `unwinding`): return it to your own caller at once.
 */
export type Outcome = Value | undefined;

/** The plain function of a body. Arguments beyond `count` are `undefined`, and those beyond four are in `frame.args`. */
export type Direct = (frame: Frame, self: Value, count: number, a?: Value, b?: Value, c?: Value, d?: Value) => Outcome;

/** The compiled forms of a verb's body, or of the body of one of its forks. */
export interface Code {
  readonly direct: Direct;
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
  /** That of `code`, one step nearer for calls. */
  readonly direct: Direct;

  constructor(
    readonly code: Code,
    readonly program: Program,
    /** The protected builtins that `code` was compiled for, which decide its resume points. */
    readonly overridable: ReadonlySet<string>,
    readonly definer: Obj | Anon,
    readonly names: string,
    readonly owner: Obj,
    readonly debug: boolean,
  ) {
    this.direct = code.direct;
  }
}

/** Runs a new frame's code on a list of arguments. */
export function runFrame(frame: Frame, args: List): Outcome {
  const { length } = args;
  frame.args = args;
  return frame.method.direct(
    frame,
    frame.self,
    length,
    length > 0 ? args.at(0) : undefined,
    length > 1 ? args.at(1) : undefined,
    length > 2 ? args.at(2) : undefined,
    length > 3 ? args.at(3) : undefined,
  );
}

/** What a method is, apart from its code. */
export type MethodFacts = Pick<Method, 'definer' | 'names' | 'owner' | 'debug'>;

/** What tasks need from whatever turns programs into code. */
export interface MethodMaker {
  /** Compiles the verb if need be, and sets and gives `verb.method`. */
  bind(verb: Verb): Method;
  /** A method for `eval()`, owned by nobody, or ToastStunt's messages when the text does not compile. */
  forEval(source: string): Method | string[];
  /** A method that no verb holds. Raises if the program does not compile. */
  detached(program: Program, facts: MethodFacts): Method;
  resumableOf(method: Method): NonNullable<Code['resumable']>;
}

declare module '../values/attachments.ts' {
  interface Attachments {
    method: Method;
  }
}
