import { PLACES_PER_LINE } from '../../../compiler/moo/place.ts';
import { type List, NOTHING, type Obj, type Value } from '../values/index.ts';
import type { World } from '../world/world.ts';
import type { Method, Outcome } from './method.ts';
import type { Task } from './task.ts';

/** The variables that describe a command. A verb hands its own values of them to the verbs that it calls. */
export interface CommandWords {
  readonly argstr: Value;
  readonly dobj: Value;
  readonly dobjstr: Value;
  readonly prepstr: Value;
  readonly iobj: Value;
  readonly iobjstr: Value;
}

export const NO_WORDS: CommandWords = {
  argstr: '',
  dobj: NOTHING,
  dobjstr: '',
  prepstr: '',
  iobj: NOTHING,
  iobjstr: '',
};

/** What a callee inherits. Immutable and shared, so that a call copies one pointer. */
export class Context {
  constructor(
    readonly task: Task,
    readonly player: Obj,
    readonly words: CommandWords,
  ) {}
}

/** Where a builtin that called a verb goes on when the verb returns. */
export interface BuiltinStep {
  readonly builtin: string;
  /** As ToastStunt numbers them, from 2: it shows in `callers()` and in textdumps. */
  readonly step: number;
  readonly data: Value[];
  /** How many times `call_function` stands between the program and the builtin; absent for none. */
  readonly indirections?: number;
}

/** The state of a parked frame. */
export interface Saved {
  /** The resume point, from 1; 0 in a fork that has not started. */
  point: number;
  /** Named by `Code.variables`; `undefined` is unset. */
  variables: (Value | undefined)[];
  temporaries: unknown[];
  /** Only a shortcut: it can always be made again from the fields above. */
  generator: Generator<undefined, Value, undefined> | null;
}

/** One call of a verb. */
export class Frame {
  /** Stays set while an error unwinds, which is how a handler finds where it was raised. */
  callee: Frame | null = null;
  player: Obj;
  programmer: Obj;
  /** Of the last operation that called or might have failed: see `compiler/moo/place.ts`. */
  place: number = PLACES_PER_LINE;
  /** Null while the arguments exist only as those of the JavaScript function. */
  args: List | null = null;
  /** Set when a builtin made the call. */
  via: BuiltinStep | null = null;
  saved: Saved | null = null;
  /** `set_thread_mode()`. */
  threaded = true;

  constructor(
    readonly parent: Frame | null,
    readonly method: Method,
    /** `this`. */
    readonly self: Value,
    /** The name that it was called by, with the colon of a waif's verb. */
    readonly name: string,
    public context: Context,
    /** How many more calls fit on the stack. */
    readonly headroom: number,
  ) {
    this.player = context.player;
    this.programmer = method.owner;
  }

  /** In the verb's canonical listing. */
  get line(): number {
    return Math.floor(this.place / PLACES_PER_LINE);
  }

  set line(line: number) {
    this.place = line * PLACES_PER_LINE;
  }

  get task(): Task {
    return this.context.task;
  }

  get world(): World {
    return this.context.task.world;
  }
}

export function deepest(frame: Frame): Frame {
  let top = frame;
  while (top.callee !== null) top = top.callee;
  return top;
}

/** By name, how each builtin that calls verbs goes on when one returns. Each adds its own as it is registered. */
export const builtinResumptions = new Map<string, (frame: Frame, result: Value, step: BuiltinStep) => Outcome>();
