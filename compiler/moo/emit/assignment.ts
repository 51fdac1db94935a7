import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { ANY } from '../analyse/types.ts';
import { rootOf } from '../analyse/usage.ts';
import type { Assignment, Expression, Index, Property, Range, Slot, Variable } from '../ast.ts';
import type { Held } from '../resume-layout.ts';
import { type Body, FRAME } from './body.ts';
import { lower, lowerAll, type Use } from './expression.ts';
import { lowerInside, mayAskWaif } from './indexing.ts';
import { asValue, type Operand, valueOperand } from './operand.ts';
import { readProperty, writeProperty } from './property.ts';
import { store } from './variable.ts';

export function lowerAssignment(body: Body, node: Assignment, use: Use): Operand {
  const { target, value } = node;
  if (target.kind === 'variable') {
    const appended = use === 'effect' ? lowerOwnedAppend(body, target.slot, value) : null;
    const stored = appended ?? store(body, target.slot, lower(body, value));
    body.charge(1);
    return stored;
  }
  if (target.kind !== 'property') return body.withStack([], () => lowerUpdate(body, target, value));
  const [object, name, assigned] = lowerAll(body, [target.object, target.name, value]);
  return valueOperand(writeProperty(body, object, name, asValue(body.unit, assigned)), body.typeOf(node));
}

/** `l = {@l, x};` leaves `l` the only reference, so a list that it owned stays its own. */
function lowerOwnedAppend(body: Body, slot: Slot, node: Expression): Operand | null {
  const { unit } = body;
  if (!unit.usage.updated.has(slot) || body.changing.has(slot) || !body.debug) return null;
  if (node.kind !== 'list' || node.items.length !== 2 || unit.needsStatements(node)) return null;
  const [head, added] = node.items;
  if (!head.splice || added.splice || head.value.kind !== 'variable' || head.value.slot !== slot) return null;
  body.charge(1);
  const list = body.attempt('$asList', asValue(unit, lower(body, head.value, 'borrow')));
  const longer = body.temporary();
  const append = b.assign(longer, body.attempt('$append', list, asValue(unit, lower(body, added.value))));
  const wasOwned = b.binary('===', unit.ownedBy(slot), unit.variable(slot));
  const keep = b.assign(unit.ownedBy(slot), b.conditional(wasOwned, longer, b.literal(null)));
  return valueOperand(b.sequence(append, keep, b.assign(unit.variable(slot), longer)), body.typeOf(node));
}

/** One pair of brackets in a target, evaluated. */
interface Level {
  readonly node: Index | Range;
  /** How high ToastStunt's stack is beneath the base. */
  readonly depth: number;
  readonly base: Operand;
  readonly subscripts: Operand[];
}

/** `root[…]…[…] = value`: reads down through the levels, then stores each changed collection into the one above. */
function lowerUpdate(body: Body, target: Index | Range, valueNode: Expression): Operand {
  const { unit } = body;
  const push = (operand: Operand): Operand => {
    const settled = body.hold(operand);
    body.stack.push(settled.held as Held);
    return settled;
  };
  const values = (operands: Operand[]): js.Expression[] => operands.map((operand) => asValue(unit, operand));
  const root = rootOf(target) as Variable | Property;
  const owner = root.kind === 'property' ? [push(lower(body, root.object)), push(lower(body, root.name))] : [];
  const levels: Level[] = [];
  const descend = (node: Expression): Operand => {
    if (node.kind === 'variable') return push(lower(body, node, 'borrow'));
    if (node.kind !== 'index' && node.kind !== 'range')
      return push(valueOperand(readProperty(body, owner[0], owner[1]), ANY));
    const base = descend(node.base);
    const depth = body.stack.length - 1;
    const subscripts = lowerInside(body, base, node.kind === 'index' ? [node.index] : [node.from, node.to]).map(push);
    levels.push({ node, depth, base, subscripts });
    if (node === target) return base;
    const operands = values([base, ...subscripts]);
    if (node.kind === 'index' && mayAskWaif(body, base))
      return push(body.wait(node, '$descendOrWait', FRAME, ...operands));
    return push(valueOperand(body.attempt('$descend', FRAME, ...operands), ANY));
  };
  descend(target);
  const assigned = lower(body, valueNode);
  const isRoot = root.kind === 'variable' && valueNode.kind === 'variable' && valueNode.slot === root.slot;
  const value = body.hold(isRoot ? { ...assigned, held: undefined } : assigned);
  let changed = asValue(unit, value);
  for (const level of levels.toReversed()) {
    const operands = [...values([level.base, ...level.subscripts]), changed];
    if (level.subscripts.length === 2) {
      changed = body.attempt('$setRange', ...operands);
      continue;
    }
    body.charge(1);
    const isOwned = level === levels[0] && root.kind === 'variable' && target.kind === 'index';
    const owned = isOwned ? unit.ownedBy(root.slot) : null;
    if (level.node.kind === 'index' && mayAskWaif(body, level.base)) {
      body.stack.length = level.depth;
      const given = owned ? [...operands, owned] : operands;
      changed = body.waitInStore(level.node, value.held as Held, '$setIndexOrWait', FRAME, ...given).code;
      if (owned) body.assign(owned, b.conditional(body.call('$isList', operands[0]), changed, b.literal(null)));
    } else if (owned) {
      changed = b.assign(owned, body.attempt('$setOwned', FRAME, ...operands, owned));
    } else {
      changed = body.attempt('$setIndex', FRAME, ...operands);
    }
  }
  if (root.kind === 'variable') {
    body.charge(1);
    body.assign(unit.variable(root.slot), changed);
  } else {
    body.emit(b.statement(writeProperty(body, owner[0], owner[1], changed)));
  }
  return value;
}
