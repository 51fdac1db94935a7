import type { OlderServer } from './older/language.ts';

export type ParameterType = 'any' | 'int' | 'float' | 'number' | 'str' | 'obj' | 'err' | 'list' | 'map';

/** `count` is an integer from 0 to 2^31 - 1. */
export type ResultType = ParameterType | 'count';

/** What the compiler is told about a builtin. */
export interface BuiltinSignature {
  readonly name: string;
  /** What compiled code asks the runtime for, if not its name. */
  readonly key?: string;
  /** Its forms on the older servers, where they differ. */
  readonly variants?: Partial<Record<OlderServer, BuiltinSignature>>;
  readonly minArgs: number;
  /** -1 when there is no limit. */
  readonly maxArgs: number;
  /** Of the fixed parameters. */
  readonly types: readonly ParameterType[];
  readonly returns: ResultType;
  /** Whether it may park the task or call a verb. */
  readonly waits: boolean;
  /** Present if it can tell its usual errors beforehand, which spares a throw where they are caught. */
  readonly foresee?: unknown;
}

export type BuiltinSignatures = ReadonlyMap<string, BuiltinSignature>;
