import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import type { BuiltinSignature, ParameterType, ResultType } from '../../../compiler/moo/signature.ts';
import { TypeCode } from '../../../compiler/moo/vocabulary.ts';
import type { BuiltinStep, Frame } from '../tasks/frame.ts';
import type { Outcome } from '../tasks/method.ts';
import type { Err, Float, Int, List, MooMap, Obj, Value } from '../values/index.ts';

interface Represented {
  any: Value;
  int: Int;
  count: number;
  float: Float;
  number: Int | Float;
  str: string;
  obj: Obj;
  err: Err;
  list: List;
  map: MooMap;
}

/** `type name`, then `?` if it is optional. A last `any name...` takes the remaining arguments. */
type Parameter = `${ParameterType} ${string}`;

type Argument<P> = P extends `${string}...`
  ? Value[]
  : P extends `${infer T extends ParameterType} ${string}`
    ? Represented[T] | (P extends `${string}?` ? undefined : never)
    : never;

type Arguments<Ps extends readonly Parameter[]> = { -readonly [I in keyof Ps]: Argument<Ps[I]> };

interface Declaration<Ps extends readonly Parameter[], R extends ResultType, W extends boolean> {
  readonly name: string;
  readonly params: Ps;
  /** The compiler relies on it. `count` is an integer from 0 to 2^31 - 1. */
  readonly returns: R;
  /** One or two sentences for the reference. */
  readonly summary: string;
  /** It may park the task or call a verb, and so may return `undefined`. */
  readonly waits?: W;
  /** Raises `E_PERM` for anyone else, after the arguments are checked. */
  readonly wizardOnly?: boolean;
  /** For a builtin that ToastStunt lacks: where it comes from. */
  readonly origin?: 'LambdaMOO' | 'Stunt' | 'Stampede';
  /** The count and the declared types of the arguments are already checked. */
  readonly run: (frame: Frame, ...args: Arguments<Ps>) => W extends true ? Outcome : Represented[R];
  /**
   * The error that `run` is sure to raise, if that is cheap to tell; otherwise null. It changes nothing. Cores probe
   * with some builtins all the time, and this spares them a throw.
   */
  readonly foresee?: (frame: Frame, ...args: Arguments<Ps>) => Err | null;
  /** Rewrites arguments that are in an older server's form, before they are checked. */
  readonly modernise?: (frame: Frame, args: Value[]) => void;
  /** Goes on after a verb that it called has parked and then returned: see `callFromBuiltin`. */
  readonly resume?: (frame: Frame, result: Value, step: BuiltinStep) => Outcome;
}

/** As `function_info()` gives them. */
export const PARAMETER_CODES: Record<ParameterType, number> = {
  any: -1,
  number: -2,
  int: TypeCode.INT,
  float: TypeCode.FLOAT,
  str: TypeCode.STR,
  obj: TypeCode.OBJ,
  err: TypeCode.ERR,
  list: TypeCode.LIST,
  map: TypeCode.MAP,
};

export interface Builtin extends BuiltinSignature {
  readonly params: readonly string[];
  /** Of `types`. */
  readonly typeCodes: readonly number[];
  readonly variants: Partial<Record<OlderServer, Builtin>>;
  readonly summary: string;
  readonly wizardOnly: boolean;
  readonly origin: string | undefined;
  readonly run: (frame: Frame, ...args: unknown[]) => Outcome;
  readonly resume: ((frame: Frame, result: Value, step: BuiltinStep) => Outcome) | undefined;
  readonly modernise: ((frame: Frame, args: Value[]) => void) | undefined;
  /** Set once any world protects it, which sends its calls down the path that looks. */
  guarded: boolean;
}

/** One declaration gives a builtin's checks, its `function_info()` and its line in the reference. */
export function builtin<const Ps extends readonly Parameter[], R extends ResultType, W extends boolean = false>(
  declaration: Declaration<Ps, R, W>,
): Builtin {
  const { name, params, returns, summary, origin, resume } = declaration;
  const fixed = params.filter((param) => !param.endsWith('...'));
  const types = fixed.map((param) => param.slice(0, param.indexOf(' ')) as ParameterType);
  return {
    name,
    params,
    returns,
    summary,
    origin,
    resume,
    modernise: declaration.modernise,
    waits: declaration.waits ?? false,
    wizardOnly: declaration.wizardOnly ?? false,
    types,
    typeCodes: types.map((type) => PARAMETER_CODES[type]),
    minArgs: fixed.filter((param) => !param.endsWith('?')).length,
    maxArgs: fixed.length < params.length ? -1 : fixed.length,
    run: declaration.run as unknown as Builtin['run'],
    foresee: declaration.foresee,
    variants: {},
    guarded: false,
  };
}
