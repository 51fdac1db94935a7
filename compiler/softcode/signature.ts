/** What the compiler must know about a function. The runtime derives it from the function's declaration. */
export interface Signature {
  /** In capitals; for an alias, the name that it stands for. */
  readonly name: string;
  /** The built-in function that does the work, in lower case; undefined for an `@function`. */
  readonly builtin: string | undefined;
  readonly min: number;
  readonly max: number;
  /** The last argument takes in any further commas. */
  readonly greedy: boolean;
  readonly passing: 'text' | 'values' | 'lazy' | 'literal';
  /** Not everyone may call it. */
  readonly guarded: boolean;
  /** Each call is logged, or brings a warning that the function is deprecated. */
  readonly reported?: boolean;
  /** It gets its own copy of the registers. */
  readonly localizes: boolean;
  /** It runs softcode, so it must know how deeply it is nested. */
  readonly evaluates: boolean;
  /** The argument that may be an unprinted list, or -1. */
  readonly listArgument: number;
  /** The result may be an unprinted list. */
  readonly givesList: boolean;
}

/** Finds a function by its name in capitals. */
export type SignatureLookup = (name: string, builtinOnly: boolean) => Signature | undefined;

/** Equal for two signatures exactly when code compiled for one is right for the other. */
export function fingerprint(signature: Signature | undefined): string {
  if (!signature) return '';
  const { name, builtin = '@', min, max, passing, listArgument } = signature;
  const traits = (['greedy', 'guarded', 'localizes', 'evaluates', 'givesList', 'reported'] as const).filter(
    (key) => signature[key],
  );
  return [name, builtin, min, max, passing, listArgument, ...traits].join(' ');
}

/** What a call with the wrong number of arguments evaluates to. */
export function arityError({ name, min, max }: Pick<Signature, 'name' | 'min' | 'max'>, given: number): string {
  let expected = `BETWEEN ${min} AND ${max}`;
  if (min === max) expected = `${min}`;
  else if (min + 1 === max) expected = `${min} OR ${max}`;
  else if (max === Number.POSITIVE_INFINITY) expected = `AT LEAST ${min}`;
  return `#-1 FUNCTION (${name}) EXPECTS ${expected} ARGUMENTS BUT GOT ${given}`;
}

export const notFoundError = (name: string): string => `#-1 FUNCTION (${name}) NOT FOUND`;

/** Capitals within Latin-1, as function names are compared. */
export const functionName = (text: string): string =>
  text.replace(/[a-z\xe0-\xf6\xf8-\xfe]+/g, (run) => run.toUpperCase());
