/** Lists, argument lists and maps. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { ANY, is, Kind, LIST, MAP } from '../analyse/types.ts';
import type { Argument, Expression, MapExpression } from '../ast.ts';
import type { Held } from '../resume-layout.ts';
import type { Body } from './body.ts';
import { foldFlat } from './chain.ts';
import { lower, lowerAll } from './expression.ts';
import { asValue, type Operand, valueOperand } from './operand.ts';

/** The least that `max_list_value_bytes` can be. A constant below it needs no check. */
const ALWAYS_ALLOWED_BYTES = 1021;

/** Lowers a run of items without `@`. On ToastStunt's stack, the earlier ones are already one list. */
export function lowerItems(body: Body, items: readonly Expression[], borrow = false): Operand[] {
  const lastWithStatements = items.findLastIndex((node) => body.unit.needsStatements(node));
  const earlier: Held[] = [];
  return items.map((node, position) => {
    const isPending = position > 0 && position <= lastWithStatements && body.unit.needsStatements(node);
    const pending = isPending ? ({ kind: 'list', items: earlier.slice() } as const) : undefined;
    const operand = body.withStack([pending], () => lower(body, node, borrow ? 'borrow' : 'keep'));
    if (position === 0) body.charge(1);
    if (position >= lastWithStatements) return operand;
    const settled = body.hold(operand);
    earlier.push(settled.held as Held);
    return settled;
  });
}

/** An upper bound on the size of a value made only of literals; null for any other. */
function constantBytes(held: Held | undefined): number | null {
  if (held?.kind === 'constant') return 16;
  if (held?.kind === 'literal') return 24 + (held.node.kind === 'string' ? held.node.value.length : 0);
  if (held?.kind !== 'list') return null;
  let total = 32;
  for (const item of held.items) {
    const bytes = constantBytes(item);
    if (bytes === null) return null;
    total += bytes;
  }
  return total;
}

/** Arguments are not measured: a call would pay for it every time, and whatever keeps them measures them. */
type Purpose = 'value' | 'arguments';

function plainList(body: Body, items: Operand[], purpose: Purpose): Operand {
  const held = items.every((item) => item.held)
    ? ({ kind: 'list', items: items.map((item) => item.held as Held) } as const)
    : undefined;
  if (items.length === 0) return { code: body.unit.helper('$EMPTY_LIST'), type: LIST, form: 'value', held };
  const elements = b.array(items.map((item) => asValue(body.unit, item)));
  const bytes = constantBytes(held);
  const isChecked = purpose === 'value' && items.length > 1;
  const checkedType = body.debug ? LIST : ANY;
  if (bytes === null) {
    return isChecked
      ? valueOperand(body.attempt('$list', elements), checkedType)
      : valueOperand(body.call('$listOf', elements), LIST);
  }
  // A parked frame must look the same whether or not its literals were lifted, so each of these counts as held.
  if (body.unit.options.lifted) {
    const code = isChecked ? body.attempt('$list', elements) : body.call('$listOf', elements);
    return { code, type: LIST, form: 'value', held };
  }
  const constant = body.unit.hoist('list', body.call('$listOf', elements));
  const code = isChecked && bytes > ALWAYS_ALLOWED_BYTES ? body.attempt('$checkList', constant) : constant;
  return { code, type: LIST, form: 'value', held };
}

export function lowerList(body: Body, items: readonly Argument[], purpose: Purpose): Operand {
  const firstSplice = items.findIndex(({ splice }) => splice);
  const plain = (firstSplice < 0 ? items : items.slice(0, firstSplice)).map(({ value }) => value);
  if (firstSplice < 0) return plainList(body, lowerItems(body, plain), purpose);
  const start =
    firstSplice > 0 ? plainList(body, lowerItems(body, plain), purpose) : lowerFirstSplice(body, items[0].value);
  const hasStatements = ({ value }: Argument): boolean => body.unit.needsStatements(value);
  return foldFlat(body, start, items.slice(Math.max(firstSplice, 1)), hasStatements, (list, item) => {
    const head = hasStatements(item) ? body.hold(list) : list;
    const added = asValue(
      body.unit,
      body.withStack([head.held], () => lower(body, item.value)),
    );
    return valueOperand(body.attempt(item.splice ? '$splice' : '$append', head.code, added), body.debug ? LIST : ANY);
  });
}

function lowerFirstSplice(body: Body, node: Expression): Operand {
  const operand = lower(body, node);
  body.charge(1);
  if (is(operand.type, Kind.LIST)) return operand;
  return valueOperand(body.attempt('$asList', asValue(body.unit, operand)), body.debug ? LIST : ANY);
}

/** Each value is evaluated before its key. */
export function lowerMap(body: Body, node: MapExpression): Operand {
  const { unit } = body;
  const empty = unit.helper('$EMPTY_MAP');
  if (node.entries.length === 0) return valueOperand(empty, MAP);
  const type = body.typeOf(node);
  if (unit.needsStatements(node)) {
    const result = body.temporary();
    const map = body.inTemporary(result, type);
    body.assign(result, empty);
    for (const { key, value } of node.entries) {
      body.withTemporaries(() => {
        const entry = body.withStack([map.held], () => lowerAll(body, [value, key]));
        body.assign(result, body.attempt('$insert', result, ...entry.map((operand) => asValue(unit, operand))));
      });
    }
    return map;
  }
  const operands = lowerAll(
    body,
    node.entries.flatMap(({ key, value }) => [value, key]),
  );
  const parts = operands.map((operand) => asValue(unit, operand));
  const isKey = (position: number): boolean => position % 2 === 1;
  const isConstant = ({ held }: Operand, position: number): boolean =>
    !unit.options.lifted && constantBytes(held) !== null && !(isKey(position) && held?.kind === 'list');
  const hoistMap = (constants: js.Expression[]): js.Expression =>
    unit.hoist('map', body.call('$constantMap', b.array(constants)));
  if (operands.every(isConstant)) return valueOperand(body.attempt('$checkMap', hoistMap(parts)), type);
  if (!operands.every((operand, position) => !isKey(position) || isConstant(operand, position)))
    return valueOperand(body.attempt('$map', b.array(parts)), type);
  // The keys are sorted once.
  const template = hoistMap(parts.map((part, position) => (isKey(position) ? part : b.literal(position / 2))));
  const values = b.array(parts.filter((_, position) => !isKey(position)));
  return valueOperand(body.attempt('$checkMap', body.call('$mapLike', template, values)), type);
}
