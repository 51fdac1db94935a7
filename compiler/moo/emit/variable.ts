import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { initialConstant, slotOf } from '../analyse/predefined.ts';
import { ANY, Kind, mayBe } from '../analyse/types.ts';
import type { Slot, Variable } from '../ast.ts';
import type { Body } from './body.ts';
import type { Use } from './expression.ts';
import { asFloat, asValue, constantOperand, type Operand } from './operand.ts';

export function lowerVariable(body: Body, node: Variable, use: Use): Operand {
  const { unit } = body;
  const { slot } = node;
  const type = body.typeOf(node);
  if (unit.isConstant(slot)) return constantOperand(initialConstant(slot) as number | boolean, type);
  if (slot === slotOf('args')) body.readsArgumentList = true;
  const mayBeUnset = mayBe(body.facts.types.get(node) ?? ANY, Kind.UNSET);
  const isSteady = !body.changing.has(slot);
  let code: js.Expression = unit.variable(slot);
  if (mayBeUnset) code = b.logical('??', code, body.attempt('$unset', b.literal(unit.program.variables[slot])));
  const escapes = (use === 'keep' || !isSteady) && unit.usage.updated.has(slot) && mayBe(type, Kind.LIST | Kind.MAP);
  if (escapes) code = b.sequence(disown(body, slot), code);
  const held = isSteady && !mayBeUnset ? ({ kind: 'variable', index: unit.locals.indexOf(slot) } as const) : undefined;
  return { code, type, form: body.unboxed.has(slot) ? 'float' : 'value', held };
}

export function disown(body: Body, slot: Slot): js.Expression {
  return b.assign(body.unit.ownedBy(slot), b.literal(null));
}

/** The assignment, as an operand. */
export function store(body: Body, slot: Slot, value: Operand): Operand {
  const unboxed = body.unboxed.has(slot);
  const code = b.assign(body.unit.variable(slot), unboxed ? asFloat(value) : asValue(body.unit, value));
  return { code, type: value.type, form: unboxed ? 'float' : 'value' };
}

export function emitStore(body: Body, slot: Slot, value: Operand): void {
  body.emit(b.statement(store(body, slot, value).code));
}

/** Every local, boxed, in the order in which a frame saves them. */
export function savedVariables(body: Body): js.ArrayExpression {
  const { unit } = body;
  return b.array(
    unit.locals.map((slot) => (body.unboxed.has(slot) ? body.call('$box', unit.variable(slot)) : unit.variable(slot))),
  );
}
