/** Softcode reports errors as text. These are the texts that many functions share. */
export const Errors = {
  integer: '#-1 ARGUMENT MUST BE INTEGER',
  integers: '#-1 ARGUMENTS MUST BE INTEGERS',
  positiveInteger: '#-1 ARGUMENT MUST BE POSITIVE INTEGER',
  positiveIntegers: '#-1 ARGUMENTS MUST BE POSITIVE INTEGERS',
  number: '#-1 ARGUMENT MUST BE NUMBER',
  numbers: '#-1 ARGUMENTS MUST BE NUMBERS',
  divisionByZero: '#-1 DIVISION BY ZERO',
  characters: '#-1 TOO MANY DIFFERENT CHARACTERS',
  separator: '#-1 SEPARATOR MUST BE ONE CHARACTER',
  permission: '#-1 PERMISSION DENIED',
  attributePermission: '#-1 NO PERMISSION TO GET ATTRIBUTE',
  noMatch: '#-1 NO MATCH',
  notVisible: '#-1 NO SUCH OBJECT VISIBLE',
  disabled: '#-1 FUNCTION DISABLED',
  range: '#-1 OUT OF RANGE',
  argumentRange: '#-1 ARGUMENT OUT OF RANGE',
  registerName: '#-1 REGISTER NAME INVALID',
  tooManyRegisters: '#-1 TOO MANY REGISTERS',
  invocationLimit: '#-1 FUNCTION INVOCATION LIMIT EXCEEDED',
  recursionLimit: '#-1 FUNCTION RECURSION LIMIT EXCEEDED',
  callLimit: '#-1 CALL LIMIT EXCEEDED',
} as const;

/** Ends a softcode function early with `text` as its result. Not an `Error`, whose stack is costly. */
export class Failure {
  constructor(readonly text: string) {}
}

export function fail(text: string): never {
  throw new Failure(text);
}
