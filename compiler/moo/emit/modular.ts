/** Hashes and random generators overflow only to cut the result down again. These keep that work in doubles. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Body } from './body.ts';

/** The helpers whose low 32 bits depend only on those of their operands, and what stands in for each. */
const LOW_WORD_HELPERS = new Map([
  ['$add', '$add'],
  ['$subtract', '$subtract'],
  ['$bitAnd', '$bitAnd'],
  ['$multiply', '$multiplyLow'],
  ['$bitXor', '$xorLow'],
  ['$bitOr', '$orLow'],
  ['$shiftLeft', '$shiftLeftLow'],
]);

function helperCall(code: js.Expression): [helper: string, first: js.Expression, second: js.Expression] | [] {
  if (code.type !== 'CallExpression' || code.callee.type !== 'Identifier') return [];
  return [code.callee.name, code.arguments[0] as js.Expression, code.arguments[1] as js.Expression];
}

/** Code that gives the same low 32 bits, and raises the same errors. */
export function lowWordOf(body: Body, code: js.Expression): js.Expression {
  const [helper, first, second] = helperCall(code);
  const substitute = LOW_WORD_HELPERS.get(helper ?? '');
  if (!substitute || !first || !second) return code;
  return body.call(substitute, lowWordOf(body, first), helper === '$shiftLeft' ? second : lowWordOf(body, second));
}

/** Evaluating it before the multiplication, which may raise, makes no difference. */
const isInert = (code: js.Expression): boolean => code.type === 'Literal' || code.type === 'Identifier';

/** `dividend % divisor` as one call, if the dividend is a product that may leave the safe integers. */
export function fusedModulo(body: Body, dividend: js.Expression, divisor: js.Expression): js.Expression | null {
  const [outer, left, right] = helperCall(dividend);
  const [product, addend] = outer === '$add' && left && right ? [left, right] : [dividend, b.undefinedValue()];
  const [helper, first, second] = helperCall(product);
  if (helper !== '$multiply' || !first || !second || !isInert(addend) || !isInert(divisor)) return null;
  return body.attempt('$productModulo', first, second, addend, divisor);
}
