/** The tasks of a textdump as plain data, with all that the file says of them. */
import type { Int, Obj, Value } from '../values/index.ts';

/** What a handler leaves on the operand stack: for `catch` its number of arms, for `finally` a bytecode position. */
export class StackMarker {
  constructor(
    readonly kind: 'catch' | 'finally',
    readonly value: number,
  ) {}
}

/** `undefined` is an empty slot. A map's iterator is saved as the key that it stands at, or empty at the end. */
export type StackSlot = Value | StackMarker | undefined;

/** `undefined` is unset. */
export type Variables = readonly (readonly [name: string, value: Value | undefined])[];

/** Who and what a frame runs as. */
export interface CallRecord {
  /** `this`. */
  readonly self: Value;
  /** The object that the verb was looked up on: `this`, a waif's class or a prototype; `#-1` when anonymous. */
  readonly receiver: Obj;
  readonly definer: Value;
  readonly player: Obj;
  readonly programmer: Obj;
  readonly debug: boolean;
  readonly threaded: boolean;
  /** The name that it was called by. */
  readonly name: string;
  /** All the names of the verb. */
  readonly names: string;
}

/** The builtin that called a frame's verb. It has the shape of a `BuiltinStep`. */
export interface BuiltinRecord {
  readonly builtin: string;
  readonly step: number;
  /** `move`: `[what, where, position]`. `create`, `recreate` and `recycle`: `[object]`. */
  readonly data: Value[];
  /** How many times `call_function` stands between the program and the builtin; absent for none. */
  readonly indirections?: number;
}

export interface FrameRecord {
  /** The textdump format whose keywords `source` uses. */
  readonly version: number;
  /** The whole verb, with its lines joined by line feeds. */
  readonly source: string;
  readonly variables: Variables;
  /** Bottom first. */
  readonly stack: readonly StackSlot[];
  readonly call: CallRecord;
  /** The register that an indexed assignment keeps its value in. */
  readonly temporary: Value | undefined;
  /** The bytecode position to go on from, and that of the instruction that waits. */
  readonly pc: number;
  readonly errorPc: number;
  readonly via: BuiltinRecord | null;
  /** Set when its positions are those of LambdaMOO's bytecode. */
  readonly isLambdaMoo?: boolean;
}

export interface StackRecord {
  readonly local: Value;
  /** Which fork vector the first frame runs, or -1 for the verb's body. */
  readonly rootVector: number;
  /** ToastStunt's number for the builtin that the task waits in; it does not affect how the task resumes. */
  readonly builtinNumber: number;
  readonly maxDepth: number;
  /** The first frame first. */
  readonly frames: readonly FrameRecord[];
}

export interface ForkedRecord {
  readonly id: number;
  /** In seconds since 1970. */
  readonly start: Int;
  /** The line of the verb that the body starts on. */
  readonly firstLine: number;
  readonly call: CallRecord;
  readonly variables: Variables;
  /** The textdump format whose keywords `source` uses. */
  readonly version: number;
  /** The body of the fork alone. */
  readonly source: string;
}

export interface SuspendedRecord {
  readonly id: number;
  /** In seconds since 1970, or `NEVER`. */
  readonly start: Int;
  /** What `suspend()` will return; an error value is raised instead. */
  readonly value: Value;
  readonly stack: StackRecord;
}

/** The start of a task that waits for `resume()`. */
export const NEVER = 2n ** 63n - 1n;

/** A task that waited for something outside the world. It resumes at once with `E_INTRPT`. */
export interface InterruptedRecord {
  readonly id: number;
  /** What it waited for, such as `interrupted reading task`. */
  readonly status: string;
  readonly stack: StackRecord;
}

export interface TaskRecords {
  readonly forked: readonly ForkedRecord[];
  readonly suspended: readonly SuspendedRecord[];
  readonly interrupted: readonly InterruptedRecord[];
}

export interface ConnectionRecord {
  readonly player: Obj;
  readonly listener: Obj;
}

/** What a textdump holds besides objects. */
export interface Activity {
  readonly tasks: TaskRecords;
  /** Anonymous objects and waifs that are dead, but whose `recycle` verbs have not run. */
  readonly pendingFinalization: readonly Value[];
  /** Who was connected when the file was written. */
  readonly connections: readonly ConnectionRecord[];
}

export const NO_ACTIVITY: Activity = {
  tasks: { forked: [], suspended: [], interrupted: [] },
  pendingFinalization: [],
  connections: [],
};
