import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { is, isSafeInt, Kind, mayBe } from '../analyse/types.ts';
import type { Binary, BinaryOperator, Unary } from '../ast.ts';
import { TypeCode } from '../vocabulary.ts';
import type { Body } from './body.ts';
import { lower, lowerTest } from './expression.ts';
import { lowerInteger } from './integer.ts';
import { asFloat, asValue, floatOperand, type Operand, testOperand, valueOperand } from './operand.ts';

const HELPERS: Record<Exclude<BinaryOperator, '==' | '!='>, string> = {
  '+': '$add',
  '-': '$subtract',
  '*': '$multiply',
  '/': '$divide',
  '%': '$modulo',
  '^': '$power',
  '<': '$less',
  '<=': '$atMost',
  '>': '$greater',
  '>=': '$atLeast',
  in: '$positionIn',
  '|.': '$bitOr',
  '&.': '$bitAnd',
  '^.': '$bitXor',
  '<<': '$shiftLeft',
  '>>': '$shiftRight',
};

export function lowerBinary(body: Body, node: Binary, left: Operand, right: Operand): Operand {
  const { operator } = node;
  body.charge(1);
  if (operator === '==') return testOperand(equality(body, left, right));
  if (operator === '!=') return testOperand(b.not(equality(body, left, right)));
  const type = body.typeOf(node);
  const [x, y] = [asValue.bind(null, body.unit, left), asValue.bind(null, body.unit, right)];
  const bothFloats = body.debug && is(left.type, Kind.FLOAT) && is(right.type, Kind.FLOAT);
  if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=') {
    if (bothFloats) return testOperand(b.binary(operator, asFloat(left), asFloat(right)));
    if (is(left.type, Kind.INT) && is(right.type, Kind.INT)) return testOperand(b.binary(operator, x(), y()));
    const comparison = body.attempt(HELPERS[operator], x(), y());
    return body.debug ? testOperand(comparison) : valueOperand(body.call('$truthOrError', comparison), type);
  }
  if (
    body.debug &&
    is(left.type, Kind.FLOAT) &&
    (operator === '+' || operator === '-' || operator === '*' || operator === '/')
  ) {
    const number = bothFloats ? asFloat(right) : body.attempt('$floatOperand', y(), b.literal(operator === '+'));
    if (operator === '/') return floatOperand(body.attempt('$divideFloats', asFloat(left), number));
    return floatOperand(body.attempt('$finite', b.binary(operator, asFloat(left), number)));
  }
  const integer = lowerInteger(body, operator, left, right, type);
  if (integer) return valueOperand(integer, type);
  const joinsText = operator === '+' && (is(left.type, Kind.STR) || is(right.type, Kind.STR));
  return valueOperand(body.attempt(joinsText ? '$addText' : HELPERS[operator], x(), y()), type);
}

const TYPE_TESTS = new Map<number, string>([
  [TypeCode.INT, '$isInt'],
  [TypeCode.OBJ, '$isObj'],
  [TypeCode.STR, '$isStr'],
  [TypeCode.ERR, '$isErr'],
  [TypeCode.LIST, '$isList'],
]);

function equality(body: Body, left: Operand, right: Operand): js.Expression {
  if (is(left.type, Kind.FLOAT) && is(right.type, Kind.FLOAT)) return b.binary('===', asFloat(left), asFloat(right));
  const [x, y] = [asValue(body.unit, left), asValue(body.unit, right)];
  const typeTest = right.held?.kind === 'constant' && TYPE_TESTS.get(right.held.value as number);
  if (typeTest && x.type === 'CallExpression' && x.callee.type === 'Identifier' && x.callee.name === '$typeOf') {
    return body.call(typeTest, x.arguments[0] as js.Expression);
  }
  if (equalsOnlyItself(left, right) || equalsOnlyItself(right, left)) return b.binary('===', x, y);
  if (is(right.type, Kind.STR)) return body.call('$equalsText', x, y);
  return body.paced(body.call('$equals', x, y));
}

function equalsOnlyItself({ code, type }: Operand, other: Operand): boolean {
  if (code.type === 'Literal' && typeof code.value === 'string') return !/[A-Za-z\x80-\uffff]/.test(code.value);
  // 0 and 1 also equal `false` and `true`.
  const mayEqualBoolean = type.low <= 1 && type.high >= 0 && mayBe(other.type, Kind.BOOL);
  return is(type, Kind.OBJ | Kind.ERR | Kind.INT) && !mayEqualBoolean;
}

export function lowerUnary(body: Body, node: Unary): Operand {
  if (node.operator === '!') {
    const test = lowerTest(body, node.operand);
    body.charge(1);
    return testOperand(b.not(test));
  }
  const operand = lower(body, node.operand, 'borrow');
  const type = body.typeOf(node);
  body.charge(1);
  if (node.operator === '-' && body.debug && is(operand.type, Kind.FLOAT))
    return floatOperand(b.unary('-', asFloat(operand)));
  const value = asValue(body.unit, operand);
  if (node.operator === '-' && isSafeInt(operand.type) && !body.unit.program.as)
    return valueOperand(b.binary('-', b.literal(0), value), type);
  return valueOperand(body.attempt(node.operator === '-' ? '$negate' : '$complement', value), type);
}
