import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { slotOf } from '../analyse/predefined.ts';
import { is, Kind } from '../analyse/types.ts';
import type { VerbCall } from '../ast.ts';
import { type Body, FRAME } from './body.ts';
import { lowerList } from './collection.ts';
import { lower, lowerAfter } from './expression.ts';
import { asValue, type Operand } from './operand.ts';
import { literalText, mannerOf } from './property.ts';

/** With `softly`, a missing verb starts unwinding instead of throwing. */
export function lowerVerbCall(body: Body, node: VerbCall, softly = false): Operand {
  const argumentNodes = node.args.map(({ value }) => value);
  const [object, [name, args]] = lowerAfter(body, lower(body, node.object), [node.name, ...argumentNodes], () =>
    lowerAfter(body, lower(body, node.name), argumentNodes, () => lowerList(body, node.args, 'arguments')),
  );
  const [target, verb, list] = beforeCall(body, [object, name, args]);
  const text = literalText(name);
  body.charge(1);
  if (text === null || !is(args.type, Kind.LIST)) {
    return body.wait(node, body.attempt(softly ? '$callNamedSoftly' : '$callNamed', FRAME, target, verb, list));
  }
  const site = body.unit.hoist(text, b.construct(body.unit.helper('$VerbSite'), verb));
  return body.wait(node, body.attempt(`$call${mannerOf(body, softly)}`, FRAME, target, site, list));
}

/** Gives the operands as values, having first passed on this verb's own `player`, `dobj` and the like if it sets them. */
export function beforeCall(body: Body, operands: Operand[]): js.Expression[] {
  const { unit } = body;
  if (unit.shared.length === 0) return operands.map((operand) => asValue(unit, operand));
  const values = operands.map((operand) => asValue(unit, body.hold(operand)));
  const player = slotOf('player');
  const words = unit.shared
    .filter((slot) => slot !== player)
    .map((slot) => [unit.program.variables[slot], unit.variable(slot)]);
  const newPlayer = unit.shared.includes(player) ? unit.variable(player) : b.member(FRAME, 'player');
  body.emit(b.statement(body.call('$share', FRAME, newPlayer, b.object(Object.fromEntries(words)))));
  return values;
}
