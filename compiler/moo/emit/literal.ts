import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Literal } from '../ast.ts';
import { ERROR_NAMES } from '../vocabulary.ts';
import type { Body } from './body.ts';
import type { Operand } from './operand.ts';
import type { Unit } from './unit.ts';

export const WORLD = b.id('$world');
export const LITERALS = b.id('$literals');

export function lowerLiteral(body: Body, node: Literal): Operand {
  const form = node.kind === 'float' ? 'float' : 'value';
  return { code: literalCode(body.unit, node), type: body.typeOf(node), form, held: { kind: 'literal', node } };
}

function literalCode(unit: Unit, node: Literal): js.Expression {
  const { kind, value } = node;
  const position = unit.options.lifted?.get(node);
  if (position !== undefined) return b.index(LITERALS, b.literal(position));
  if (kind === 'error') return unit.helper(`$${ERROR_NAMES[value]}`);
  if (kind === 'float' && value === 0) return b.literal(unit.usage.floatZero ?? value);
  if (kind !== 'object') return b.literal(value);
  return unit.hoistOnce(`object${value}`, () => b.call(b.member(WORLD, 'obj'), b.literal(value)));
}
