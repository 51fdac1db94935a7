import * as b from '../../emit/builders.ts';
import { is, Kind, mayBe } from '../analyse/types.ts';
import type { Bound, Expression, Index, Range } from '../ast.ts';
import { operandsOf } from '../walk.ts';
import { type Body, FRAME } from './body.ts';
import { lower, lowerAfter, lowerAll } from './expression.ts';
import { asValue, type Operand, valueOperand } from './operand.ts';
import { beforeCall } from './verb-call.ts';

/** Whether a `$` or `^` in the expression refers to the brackets around it. */
function usesBound(node: Expression): boolean {
  if (node.kind === 'first' || node.kind === 'last') return true;
  return node.kind === 'index' || node.kind === 'range' ? usesBound(node.base) : operandsOf(node).some(usesBound);
}

/** Lowers what stands between the brackets after `base`, which must be safe to evaluate twice. */
export function lowerInside(body: Body, base: Operand, inside: Expression[]): Operand[] {
  body.indexed.push(base);
  const operands = lowerAll(body, inside, 'keep');
  body.indexed.pop();
  return operands;
}

/** The base, then the subscripts. */
function lowerSubscripted(body: Body, baseNode: Expression, inside: Expression[]): Operand[] {
  const [base, subscripts] = lowerAfter(
    body,
    lower(body, baseNode, 'borrow'),
    inside,
    (settled): [Operand, Operand[]] => {
      if (settled.held || !inside.some(usesBound)) return [settled, lowerInside(body, settled, inside)];
      const temporary = body.temporary();
      const first = valueOperand(b.assign(temporary, asValue(body.unit, settled)), settled.type);
      return [first, lowerInside(body, valueOperand(temporary, settled.type), inside)];
    },
  )[1];
  body.charge(1);
  return [base, ...subscripts];
}

export const mayAskWaif = (body: Body, base: Operand): boolean => body.unit.indexesWait && mayBe(base.type, Kind.OTHER);

/** With `softly`, a missing element starts unwinding instead of throwing. */
export function lowerIndex(body: Body, node: Index, softly = false): Operand {
  const operands = lowerSubscripted(body, node.base, [node.index]);
  const values = operands.map((operand) => asValue(body.unit, operand));
  if (mayAskWaif(body, operands[0])) return body.wait(node, '$indexOrWait', FRAME, ...beforeCall(body, operands));
  const helper = softly ? '$indexSoftly' : is(operands[0].type, Kind.STR) ? '$characterAt' : '$index';
  return valueOperand(body.attempt(helper, ...values), body.typeOf(node));
}

export function lowerRange(body: Body, node: Range): Operand {
  const operands = lowerSubscripted(body, node.base, [node.from, node.to]);
  return valueOperand(
    body.attempt('$range', ...operands.map((operand) => asValue(body.unit, operand))),
    body.typeOf(node),
  );
}

export function lowerBound(body: Body, node: Bound): Operand {
  const base = body.indexed.at(-1) as Operand;
  const value = asValue(body.unit, base);
  if (node.kind === 'last' && is(base.type, Kind.STR | Kind.LIST)) {
    const length = is(base.type, Kind.LIST) ? b.member(value, 'length') : body.call('$countCharacters', value);
    return valueOperand(length, body.typeOf(node));
  }
  return valueOperand(body.attempt(node.kind === 'last' ? '$lastKey' : '$firstKey', value), body.typeOf(node));
}
