import type { Value } from '../values/value.ts';
import type { MushObject } from '../world/object.ts';
import type { World } from '../world/world.ts';
import type { Evaluation } from './evaluation.ts';

/** One level of `iter()` or `@dolist`. */
export interface Loop {
  item: Value;
  /** From 1. */
  position: number;
  /** Set by `ibreak()`. */
  broken?: boolean;
  readonly outer: Loop | undefined;
}

/** One level of `switch()` or `@switch`. */
export interface Switched {
  readonly subject: Value;
  readonly outer: Switched | undefined;
}

/** What `$0` and `$<name>` read. */
export interface Captures {
  readonly numbered: readonly (string | undefined)[];
  /** By name in capitals. */
  readonly named?: ReadonlyMap<string, string>;
  /** The captures that these hide. While there are any, `$0` is a capture even if these are empty. */
  readonly outer?: Captures;
}

/** What one attribute, or one command's arguments, can see while it is evaluated. */
export class Frame {
  /** The innermost of each. None of them reaches into an attribute that this one calls. */
  loop: Loop | undefined = undefined;
  switched: Switched | undefined = undefined;
  captures: Captures | undefined = undefined;
  /** Arguments with names, in capitals: a regexp command's named groups, or an SQL row's columns. */
  namedArgs: ReadonlyMap<string, string> | undefined = undefined;
  /** An attribute's debug flag (true) or no_debug flag (false), which override the executor's. */
  debug: boolean | undefined = undefined;
  /** The expressions that are open, and the functions that are running, around the code in this frame. */
  depth = 0;
  recursion = 0;

  constructor(
    readonly evaluation: Evaluation,
    readonly executor: MushObject,
    readonly caller: MushObject,
    readonly enactor: MushObject,
    /** `%0` and on. */
    public args: readonly Value[],
    /** What `%=` prints. */
    public origin: { toString(): string } = '',
  ) {}

  get world(): World {
    return this.evaluation.world;
  }

  /** A frame that sees all that this one sees, for other objects. */
  as(executor: MushObject, caller = this.caller, enactor = this.enactor): Frame {
    const frame = new Frame(this.evaluation, executor, caller, enactor, this.args, this.origin);
    frame.loop = this.loop;
    frame.switched = this.switched;
    frame.captures = this.captures;
    frame.namedArgs = this.namedArgs;
    frame.debug = caller === executor ? this.debug : undefined;
    frame.depth = this.depth;
    frame.recursion = this.recursion;
    return frame;
  }

  /** Sets a q-register whose name is valid; false if there are too many. */
  setRegister(name: string, value: Value): boolean {
    return this.evaluation.registers.set(name, value, this.world.config.max_named_qregs);
  }
}
