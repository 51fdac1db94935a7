/** How tightly operators bind: the one table that the parser and the unparser share. */
import type { BinaryOperator, Logical } from './ast.ts';

export const Precedence = {
  assignment: 1,
  /** The extended dialect's infix `!!`. */
  guard: 2,
  conditional: 3,
  logical: 4,
  comparison: 5,
  bitwise: 6,
  shift: 7,
  sum: 8,
  product: 9,
  /** The only binary level that groups to the right. */
  power: 10,
  prefix: 11,
  postfix: 12,
} as const;

export type InfixOperator = BinaryOperator | Logical['operator'];

export const INFIX_PRECEDENCE: Readonly<Record<InfixOperator, number>> = {
  '&&': Precedence.logical,
  '||': Precedence.logical,
  '==': Precedence.comparison,
  '!=': Precedence.comparison,
  '<': Precedence.comparison,
  '<=': Precedence.comparison,
  '>': Precedence.comparison,
  '>=': Precedence.comparison,
  in: Precedence.comparison,
  '|.': Precedence.bitwise,
  '&.': Precedence.bitwise,
  '^.': Precedence.bitwise,
  '<<': Precedence.shift,
  '>>': Precedence.shift,
  '+': Precedence.sum,
  '-': Precedence.sum,
  '*': Precedence.product,
  '/': Precedence.product,
  '%': Precedence.product,
  '^': Precedence.power,
};
