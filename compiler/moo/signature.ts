export type ParameterType = 'any' | 'int' | 'float' | 'number' | 'str' | 'obj' | 'err' | 'list' | 'map';

/** `count` is an integer from 0 to 2^31 - 1. */
export type ResultType = ParameterType | 'count';

/** What the compiler is told about a builtin. */
export interface BuiltinSignature {
  readonly name: string;
  readonly minArgs: number;
  /** -1 when there is no limit. */
  readonly maxArgs: number;
  /** Of the fixed parameters. */
  readonly types: readonly ParameterType[];
  readonly returns: ResultType;
  /** Whether it may park the task or call a verb. */
  readonly waits: boolean;
}

export type BuiltinSignatures = ReadonlyMap<string, BuiltinSignature>;
