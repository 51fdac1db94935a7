import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import { ERROR_NAMES, TypeCode } from '../../../compiler/moo/vocabulary.ts';
import type { Attached } from './attachments.ts';
import { Err, List, typeOf, UNMEASURED, type Value } from './types.ts';

const MESSAGES = [
  'No error',
  'Type mismatch',
  'Division by zero',
  'Permission denied',
  'Property not found',
  'Verb not found',
  'Variable not found',
  'Invalid indirection',
  'Recursive move',
  'Too many verb calls',
  'Range error',
  'Incorrect number of arguments',
  'Move refused by destination',
  'Invalid argument',
  'Resource limit exceeded',
  'Floating-point arithmetic error',
  'File error',
  'Exec error',
  'Interrupted',
];

/** By error number. */
export const ERRORS: readonly Err[] = ERROR_NAMES.map((name, code) => new Err(code, name, MESSAGES[code]));

export const [
  E_NONE,
  E_TYPE,
  E_DIV,
  E_PERM,
  E_PROPNF,
  E_VERBNF,
  E_VARNF,
  E_INVIND,
  E_RECMOVE,
  E_MAXREC,
  E_RANGE,
  E_ARGS,
  E_NACC,
  E_INVARG,
  E_QUOTA,
  E_FLOAT,
  E_FILE,
  E_EXEC,
  E_INTRPT,
] = ERRORS;

/** A MOO error in flight. Not an `Error`, whose stack would cost six times the throw. */
export class Raised {
  /** Filled in only when the frames that it describes are about to change. */
  trace: Attached<'trace'> | null = null;

  constructor(
    readonly code: Value,
    readonly message: string,
    readonly value: Value,
  ) {}
}

/** Thrown to end the running task at once: no handler and no `finally` sees it. */
export class Abort {
  constructor(readonly reason: 'ticks' | 'seconds' | 'memory' | 'killed') {}
}

export function raise(code: Err, message: string = code.message, value: Value = 0): never {
  throw new Raised(code, message, value);
}

/** The older server, if any, that the running task's world follows. Its errors say no more than their codes do. */
export const errorStyle: { server: OlderServer | undefined } = { server: undefined };

/** For the messages and values that ToastStunt added. */
export function raiseInDetail(code: Err, message: string, value: Value = 0): never {
  return errorStyle.server ? raise(code) : raise(code, message, value);
}

const TYPE_NAMES = new Map<number, string>([
  [TypeCode.INT, 'integer'],
  [TypeCode.OBJ, 'object'],
  [TypeCode.STR, 'string'],
  [TypeCode.ERR, 'error'],
  [TypeCode.LIST, 'list'],
  [TypeCode.FLOAT, 'float'],
  [TypeCode.MAP, 'map'],
  [TypeCode.ANON, 'anonymous object'],
  [TypeCode.WAIF, 'waif'],
  [TypeCode.BOOL, 'bool'],
]);

export function typeName(type: number): string {
  return TYPE_NAMES.get(type) ?? 'unknown type';
}

const REFERENCE_TYPES: number[] = [TypeCode.STR, TypeCode.LIST, TypeCode.MAP, TypeCode.ANON, TypeCode.WAIF];

/** ToastStunt's internal number for a type, which orders map keys and shows in the value of `E_TYPE`. */
export function internalTypeCode(type: number): number {
  return REFERENCE_TYPES.includes(type) ? type + 128 : type;
}

/** Raises the `E_TYPE` of an operator, which names the types that it wanted. */
export function typeMismatch(got: Value, ...expected: number[]): never {
  const names = expected.map(typeName);
  const last = names.pop();
  const wanted = names.length > 0 ? `${names.join(', ')} or ${last}` : last;
  const codes = new List(expected.map(internalTypeCode), expected.length, UNMEASURED);
  const message = `${E_TYPE.message} (expected ${wanted}; got ${typeName(typeOf(got))})`;
  return raiseInDetail(E_TYPE, message, new List([codes, typeOf(got)], 2, UNMEASURED));
}
