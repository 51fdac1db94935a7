import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { LIST } from '../analyse/types.ts';
import type { Scatter, ScatterTarget } from '../ast.ts';
import type { Body } from './body.ts';
import { lower, lowerValue } from './expression.ts';
import { type Operand, valueOperand } from './operand.ts';
import { emitStore } from './variable.ts';

const count = (targets: ScatterTarget[], wanted: ScatterTarget['mode']): number =>
  targets.filter(({ mode }) => mode === wanted).length;

export function lowerScatter(body: Body, node: Scatter): Operand {
  const { targets } = node;
  const value = lowerValue(body, node.value);
  const most = count(targets, 'rest') > 0 ? -1 : targets.length;
  body.charge(1);
  const list = body.hold(
    valueOperand(
      body.attempt('$scatter', value, b.literal(count(targets, 'required')), b.literal(most)),
      body.typeOf(node),
    ),
  );
  if (body.debug) distribute(body, targets, list);
  else
    body.emit(
      b.when(
        body.call('$isList', list.code),
        body.block(() => distribute(body, targets, list)),
      ),
    );
  return list;
}

function distribute(body: Body, targets: ScatterTarget[], list: Operand): void {
  const required = count(targets, 'required');
  const length = b.member(list.code, 'length');
  /** Optional targets are filled from the left, with what the required ones leave. */
  const isGiven = (position: number): js.Expression =>
    b.binary('>', length, b.literal(required + count(targets.slice(0, position), 'optional')));
  const offsetOf = (position: number): js.Expression => {
    const before = targets.slice(0, position);
    const after = targets.slice(position);
    if (before.every(({ mode }) => mode === 'required')) return b.literal(position);
    if (targets[position].mode === 'optional' && count(before, 'rest') === 0) return b.literal(position);
    const counts = [
      count(before, 'required'),
      count(before, 'optional'),
      count(before, 'rest'),
      count(after, 'required'),
      count(after, 'optional'),
    ];
    return body.call('$scatterOffset', length, ...counts.map(b.literal));
  };
  for (const [position, { mode, slot }] of targets.entries()) {
    if (mode === 'rest') {
      const end = b.binary('-', length, b.literal(targets.length - position - 1));
      emitStore(body, slot, valueOperand(body.call('$sublist', list.code, b.literal(position), end), LIST));
      continue;
    }
    // Asking for the items of a long list's rest would copy them.
    const item =
      count(targets, 'rest') > 0
        ? b.call(b.member(list.code, 'at'), offsetOf(position))
        : b.index(b.member(list.code, 'items'), offsetOf(position));
    const take = b.statement(b.assign(body.unit.variable(slot), item));
    body.emit(mode === 'required' ? take : b.guard(isGiven(position), take));
  }
  for (const [position, { slot, fallback }] of targets.entries()) {
    if (fallback === null) continue;
    const fill = body.block(() => {
      emitStore(
        body,
        slot,
        body.withStack([list.held], () => lower(body, fallback)),
      );
      body.charge(1);
    });
    body.emit(b.when(b.not(isGiven(position)), fill));
  }
}
