/** The names and numbers that MOOcode fixes, shared by the compiler and the runtime. */

/** By error number. */
export const ERROR_NAMES = [
  'E_NONE',
  'E_TYPE',
  'E_DIV',
  'E_PERM',
  'E_PROPNF',
  'E_VERBNF',
  'E_VARNF',
  'E_INVIND',
  'E_RECMOVE',
  'E_MAXREC',
  'E_RANGE',
  'E_ARGS',
  'E_NACC',
  'E_INVARG',
  'E_QUOTA',
  'E_FLOAT',
  'E_FILE',
  'E_EXEC',
  'E_INTRPT',
] as const;

/** What `typeof()` returns. */
export const TypeCode = {
  INT: 0,
  OBJ: 1,
  STR: 2,
  ERR: 3,
  LIST: 4,
  FLOAT: 9,
  MAP: 10,
  ANON: 12,
  WAIF: 13,
  BOOL: 14,
} as const;

/** By slot. */
export const PREDEFINED_VARIABLES = [
  'NUM',
  'OBJ',
  'STR',
  'LIST',
  'ERR',
  'player',
  'this',
  'caller',
  'verb',
  'args',
  'argstr',
  'dobj',
  'dobjstr',
  'prepstr',
  'iobj',
  'iobjstr',
  'INT',
  'FLOAT',
  'MAP',
  'ANON',
  'WAIF',
  'BOOL',
  'true',
  'false',
] as const;

export type PredefinedVariable = (typeof PREDEFINED_VARIABLES)[number];

export const BUILTIN_PROPERTIES = [
  'name',
  'owner',
  'programmer',
  'wizard',
  'r',
  'w',
  'f',
  'a',
  'location',
  'contents',
  'last_move',
] as const;

export type BuiltinProperty = (typeof BUILTIN_PROPERTIES)[number];
