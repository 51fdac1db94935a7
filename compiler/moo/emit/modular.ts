/** Hashes and random generators overflow only to cut the result down again. These keep that work in doubles. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { type Body, FRAME } from './body.ts';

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

/** An operator's call, taken apart. Its place and frame come first, and some go through `$attempt`. */
function helperCall(code: js.Expression): [helper: string, first: js.Expression, second: js.Expression] | [] {
  if (code.type !== 'CallExpression' || code.arguments[0] !== FRAME) return [];
  const isGeneral = code.callee.type === 'Identifier' && code.callee.name === '$attempt';
  const [helper, first, second] = isGeneral ? code.arguments.slice(2) : [code.callee, ...code.arguments.slice(2)];
  return helper?.type === 'Identifier' ? [helper.name, first as js.Expression, second as js.Expression] : [];
}

/** Code that gives the same low 32 bits, and raises the same errors. */
export function lowWordOf(body: Body, code: js.Expression): js.Expression {
  const [helper, first, second] = helperCall(code);
  const substitute = LOW_WORD_HELPERS.get(helper ?? '');
  if (!substitute || !first || !second) return code;
  const operands = [lowWordOf(body, first), helper === '$shiftLeft' ? second : lowWordOf(body, second)];
  const call = body.attempt(substitute, ...operands);
  // It keeps the place of the operation that it stands for.
  if (call.type === 'CallExpression') call.arguments[1] = (code as js.CallExpression).arguments[1];
  return call;
}

/** Evaluating it before the multiplication, which may raise, makes no difference. */
const isInert = (code: js.Expression): boolean => code.type === 'Literal' || code.type === 'Identifier';

/** `dividend % divisor` as one call, if the dividend is a product that may leave the safe integers. */
export function fusedModulo(body: Body, dividend: js.Expression, divisor: js.Expression): js.Expression | null {
  const [outer, left, right] = helperCall(dividend);
  const [product, addend] = outer === '$add' && left && right ? [left, right] : [dividend, b.undefinedValue()];
  const [helper, first, second] = helperCall(product);
  if (helper !== '$multiply' || !first || !second || !isInert(addend) || !isInert(divisor)) return null;
  // It has the place of the multiplication, and counts on from there.
  return body.call(
    '$productModulo',
    FRAME,
    (product as js.CallExpression).arguments[1] as js.Expression,
    first,
    second,
    addend,
    divisor,
  );
}
