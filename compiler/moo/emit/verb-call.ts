import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { slotOf } from '../analyse/predefined.ts';
import type { VerbCall } from '../ast.ts';
import { PASSED_ARGUMENTS } from '../place.ts';
import { type Body, FRAME } from './body.ts';
import { lowerItems, lowerList } from './collection.ts';
import { lower, lowerAfter } from './expression.ts';
import { asValue, type Operand } from './operand.ts';
import { literalText } from './property.ts';

/** With `softly`, a missing verb starts unwinding instead of throwing. */
export function lowerVerbCall(body: Body, node: VerbCall, softly = false): Operand {
  const argumentNodes = node.args.map(({ value }) => value);
  const isPassedOneByOne =
    node.name.kind === 'string' && node.args.length <= PASSED_ARGUMENTS && !node.args.some(({ splice }) => splice);
  const lowerArguments = (): Operand[] =>
    isPassedOneByOne ? lowerItems(body, argumentNodes) : [lowerList(body, node.args, 'arguments')];
  const [object, [name, args]] = lowerAfter(body, lower(body, node.object), [node.name, ...argumentNodes], () =>
    lowerAfter(body, lower(body, node.name), argumentNodes, lowerArguments),
  );
  const [target, verb, ...values] = beforeCall(body, [object, name, ...args]);
  const text = literalText(name);
  body.charge(1);
  if (text === null) return body.wait(node, softly ? '$callNamedSoftly' : '$callNamed', target, verb, ...values);
  const site = body.unit.site('$VerbSite', text, target, softly);
  return body.wait(node, isPassedOneByOne ? '$call' : '$callWith', target, site, ...values);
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
