/**
 * A verb is passed its first arguments one by one, with their count. Most verbs only scatter or index `args`, and
 * those never make the list.
 */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { slotOf } from '../analyse/predefined.ts';
import type { BuiltinCall, Expression, Index, Scatter } from '../ast.ts';
import { PASSED_ARGUMENTS } from '../place.ts';
import type { Held } from '../resume-layout.ts';
import { type Body, FRAME } from './body.ts';
import { lower } from './expression.ts';
import { type Operand, valueOperand } from './operand.ts';
import { emitStore } from './variable.ts';

export const ARGS = slotOf('args');
export const COUNT = b.id('$count');
export const PARAMETERS = Array.from({ length: PASSED_ARGUMENTS }, (_, offset) => b.id(`$arg${offset + 1}`));

/** Whether the node is `args`, and that is sure to hold what the verb was passed. */
function isPassedList({ unit }: Body, node: Expression): boolean {
  const isSteady = !unit.usage.assigned.has(ARGS) && unit.forks.length === 0 && unit.options.forkLine === undefined;
  return isSteady && node.kind === 'variable' && node.slot === ARGS;
}

function parameter(body: Body, offset: number): js.Identifier {
  body.argumentsRead = Math.max(body.argumentsRead ?? 0, offset + 1);
  return PARAMETERS[offset];
}

function count(body: Body): js.Identifier {
  body.argumentsRead ??= 0;
  return COUNT;
}

export function argumentList(body: Body): js.Expression {
  return body.call('$argumentList', FRAME, ...PARAMETERS);
}

/** `length(args)`. Each function here gives null for any other expression. */
export function lowerArgumentCount(body: Body, node: BuiltinCall): Operand | null {
  if (!isPassedList(body, node.args[0].value)) return null;
  body.charge(2);
  return valueOperand(count(body), body.typeOf(node));
}

/** `args` as a condition. */
export function lowerArgumentTest(body: Body, node: Expression): js.Expression | null {
  return isPassedList(body, node) ? b.binary('!==', count(body), b.literal(0)) : null;
}

/** `args[2]`. */
export function lowerArgument(body: Body, node: Index): Operand | null {
  const { base, index } = node;
  if (!isPassedList(body, base) || index.kind !== 'int' || index.value < 1 || index.value > PASSED_ARGUMENTS)
    return null;
  if (body.unit.options.lifted?.has(index)) return null;
  body.charge(1);
  const value = b.logical('??', parameter(body, Number(index.value) - 1), body.attempt('$missingArgument'));
  return valueOperand(value, body.typeOf(node));
}

/** `{a, ?b} = args;`. False if it is any other scattering assignment. */
export function emitArgumentScatter(body: Body, { value, targets }: Scatter): boolean {
  const required = targets.findLastIndex(({ mode }) => mode === 'required') + 1;
  const isOrderly = targets.every(({ mode }, position) => mode === (position < required ? 'required' : 'optional'));
  if (!isPassedList(body, value) || !isOrderly || targets.length > PASSED_ARGUMENTS) return false;
  body.charge(1);
  const tooMany = b.binary(required === targets.length ? '!==' : '>', count(body), b.literal(targets.length));
  const hasRange = required > 0 && required < targets.length;
  const isWrong = hasRange ? b.logical('||', b.binary('<', COUNT, b.literal(required)), tooMany) : tooMany;
  const distribute = (): void => {
    const isMissing = (offset: number): js.Expression => b.binary('===', parameter(body, offset), b.undefinedValue());
    for (const [offset, { slot }] of targets.entries()) {
      const take = b.statement(b.assign(body.unit.variable(slot), parameter(body, offset)));
      body.emit(offset < required ? take : b.guard(b.not(isMissing(offset)), take));
    }
    const list: Held = { kind: 'variable', index: body.unit.locals.indexOf(ARGS) };
    for (const [offset, { slot, fallback }] of targets.entries()) {
      if (fallback === null) continue;
      const fill = body.block(() => {
        emitStore(
          body,
          slot,
          body.withStack([list], () => lower(body, fallback)),
        );
        body.charge(1);
      });
      body.emit(b.when(isMissing(offset), fill));
    }
  };
  if (body.debug) {
    body.emit(b.guard(isWrong, b.statement(body.attempt('$wrongArguments'))));
    distribute();
  } else {
    body.emit(b.when(b.not(isWrong), body.block(distribute)));
  }
  return true;
}
