/** `&&`, `||` and `? |`: JavaScript's own operators, or `if` statements when an operand needs statements. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { is, Kind, ZERO_OR_ONE } from '../analyse/types.ts';
import type { Conditional, Expression, Logical } from '../ast.ts';
import type { Body, TemporaryVariable } from './body.ts';
import { lower, lowerEffect, lowerTest, lowerValue, type Use } from './expression.ts';
import {
  asFloat,
  asTest,
  asValue,
  constantOperand,
  floatOperand,
  type Operand,
  testOperand,
  valueOperand,
} from './operand.ts';

/** The result of an expression that was lowered only for its effects. */
export const NO_RESULT = constantOperand(0, ZERO_OR_ONE);

function emitResult(body: Body, result: TemporaryVariable, node: Expression, use: Use): void {
  body.assign(result, use === 'test' ? lowerTest(body, node) : lowerValue(body, node));
}

function resultBlock(body: Body, result: TemporaryVariable, node: Expression, use: Use): js.Statement[] {
  return body.block(() => emitResult(body, result, node, use));
}

export function lowerLogical(body: Body, node: Logical, lowered: Operand, use: Use): Operand {
  const { operator, right } = node;
  const needsValue = use === 'keep' || use === 'borrow';
  const left = needsValue ? lowered : testOperand(asTest(body.unit, lowered));
  body.charge(1);
  const goesOn = (test: js.Expression): js.Expression => (operator === '&&' ? test : b.not(test));
  if (use === 'effect') {
    body.emit(
      b.when(
        goesOn(left.code),
        body.block(() => lowerEffect(body, right)),
      ),
    );
    return NO_RESULT;
  }
  const isInline = !body.unit.needsStatements(right);
  if (use === 'test' && isInline)
    return testOperand(
      b.logical(
        operator,
        left.code,
        body.inline(() => lowerTest(body, right)),
      ),
    );
  const result = body.temporary();
  if (use === 'test') {
    body.assign(result, left.code);
    body.emit(b.when(goesOn(result), resultBlock(body, result, right, use)));
    return testOperand(result);
  }
  const first = b.assign(result, asValue(body.unit, left));
  if (isInline) {
    const test = goesOn(asTest(body.unit, valueOperand(first, left.type)));
    return valueOperand(
      b.conditional(
        test,
        body.inline(() => lowerValue(body, right)),
        result,
      ),
      body.typeOf(node),
    );
  }
  body.emit(b.statement(first));
  const test = goesOn(asTest(body.unit, valueOperand(result, left.type)));
  body.emit(b.when(test, resultBlock(body, result, right, use)));
  return body.inTemporary(result, body.typeOf(node));
}

export function lowerConditional(body: Body, node: Conditional, use: Use): Operand {
  const test = lowerTest(body, node.test);
  const type = body.typeOf(node);
  const arms = [node.consequent, node.alternate];
  const emitArms = (emitArm: (arm: Expression) => void): [js.Statement[], js.Statement[]] =>
    body.either(
      () => emitArm(node.consequent),
      () => emitArm(node.alternate),
    );
  body.charge(1);
  if (use === 'effect') {
    body.emit(b.when(test, ...emitArms((arm) => lowerEffect(body, arm))));
    return NO_RESULT;
  }
  if (arms.some((arm) => body.unit.needsStatements(arm))) {
    const result = body.temporary();
    body.emit(b.when(test, ...emitArms((arm) => emitResult(body, result, arm, use))));
    return use === 'test' ? testOperand(result) : body.inTemporary(result, type);
  }
  const choose = (lowerArm: (arm: Expression) => js.Expression): js.Expression => {
    const [consequent, alternate] = arms.map((arm) => body.inline(() => lowerArm(arm)));
    return b.conditional(test, consequent, alternate);
  };
  if (use === 'test') return testOperand(choose((arm) => lowerTest(body, arm)));
  if (is(type, Kind.FLOAT)) return floatOperand(choose((arm) => asFloat(lower(body, arm))));
  return valueOperand(
    choose((arm) => lowerValue(body, arm)),
    type,
  );
}
