/** ToastStunt's opcodes, by the names that its listings give them. */

/** Each of the first variables has opcodes of its own. */
export const SHORT_SLOTS = 32;

/** Instructions that name a variable: the opcode for slot 0. The one after `SHORT_SLOTS` others takes an operand. */
export const VARIABLE_OPCODES = { PUT: 34, PUSH: 67, PUSH_CLEAR: 100 } as const;

export const EXTENDED_PREFIX = 145;

/** Small integers are opcodes, up to the last byte. */
const ZERO_OPCODE = 158;
const SMALLEST_INTEGER = -10;

/** The ways in which servers' bytecode differs in size. */
export interface InstructionSet {
  /** The largest integer that is an opcode. */
  readonly largestInteger: number;
  /** Whether a loop over a list is LambdaMOO's, which counts from 1 with an opcode of one byte. */
  readonly hasShortLoops: boolean;
}

/** Stunt's is the same. */
export const TOASTSTUNT: InstructionSet = { largestInteger: 255 - ZERO_OPCODE, hasShortLoops: false };

/** As it is shipped, and as built with `BYTECODE_REDUCE_REF`. */
export const LAMBDAMOO: readonly InstructionSet[] = [132, 99].map((largestInteger) => ({
  largestInteger,
  hasShortLoops: true,
}));

const OPCODES = {
  IF: 0,
  WHILE: 1,
  ELSEIF: 2,
  FORK: 3,
  FORK_NAMED: 4,
  FOR_LIST: 5,
  FOR_RANGE: 6,
  INDEXSET: 7,
  PUSH_GET_PROP: 8,
  GET_PROP: 9,
  CALL_VERB: 10,
  PUT_PROP: 11,
  CALL_FUNC: 12,
  IF_EXPR: 13,
  INDEX: 14,
  RANGE: 15,
  MAKE_SINGLETON_LIST: 16,
  CHECK_LIST_FOR_SPLICE: 17,
  MULTIPLY: 18,
  DIVIDE: 19,
  MOD: 20,
  ADD: 21,
  SUBTRACT: 22,
  EQ: 23,
  NE: 24,
  LT: 25,
  LE: 26,
  GT: 27,
  GE: 28,
  IN: 29,
  AND: 30,
  OR: 31,
  NEGATE: 32,
  NOT: 33,
  PUSH_LITERAL: 133,
  MAKE_EMPTY_LIST: 134,
  LIST_ADD_TAIL: 135,
  LIST_APPEND: 136,
  PUSH_INDEX: 137,
  PUT_TEMP: 138,
  PUSH_TEMP: 139,
  JUMP: 140,
  RETURN: 141,
  'RETURN 0': 142,
  DONE: 143,
  POP: 144,
  MAP_CREATE: 146,
  MAP_INSERT: 147,
} as const;

const EXTENDED_OPCODES = {
  RANGESET: 0,
  FIRST: 2,
  LAST: 3,
  PUSH_LABEL: 4,
  END_CATCH: 5,
  END_EXCEPT: 6,
  END_FINALLY: 7,
  CONTINUE: 8,
  CATCH: 9,
  TRY_EXCEPT: 10,
  TRY_FINALLY: 11,
  WHILE_ID: 12,
  EXIT: 13,
  EXIT_ID: 14,
  SCATTER: 15,
  EXPONENT: 16,
  FOR_LIST_1: 17,
  FOR_LIST_2: 18,
  BITOR: 19,
  BITAND: 20,
  BITXOR: 21,
  BITSHL: 22,
  BITSHR: 23,
  COMPLEMENT: 24,
} as const;

export type Mnemonic = keyof typeof OPCODES | keyof typeof EXTENDED_OPCODES;

const BYTES = new Map<string, readonly number[]>([
  ...Object.entries(OPCODES).map(([name, code]): [string, number[]] => [name, [code]]),
  ...Object.entries(EXTENDED_OPCODES).map(([name, code]): [string, number[]] => [name, [EXTENDED_PREFIX, code]]),
]);

export function opcodeBytes(mnemonic: Mnemonic): readonly number[] {
  return BYTES.get(mnemonic) ?? [];
}

/** Null when the integer must be a literal. */
export function integerOpcode(value: number | bigint, { largestInteger }: InstructionSet): number | null {
  return value >= SMALLEST_INTEGER && value <= largestInteger ? 255 - largestInteger + Number(value) : null;
}

export function costsTick([first, second]: readonly number[]): boolean {
  return first === EXTENDED_PREFIX ? second >= EXTENDED_OPCODES.CATCH : first < VARIABLE_OPCODES.PUSH;
}
