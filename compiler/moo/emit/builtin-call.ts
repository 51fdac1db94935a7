import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { is, isSafeInt, Kind } from '../analyse/types.ts';
import type { BuiltinCall } from '../ast.ts';
import type { BuiltinSignature } from '../signature.ts';
import { type Body, FRAME } from './body.ts';
import { NO_RESULT } from './choice.ts';
import { lowerItems, lowerList } from './collection.ts';
import { asValue, floatOperand, type Operand, valueOperand } from './operand.ts';
import { beforeCall } from './verb-call.ts';

/** Builtins that keep no reference to a list that they are given. */
const BORROWING = new Set(['length', 'typeof', 'tostr', 'toliteral', 'is_member', 'equal', 'value_bytes']);

export function lowerBuiltinCall(body: Body, node: BuiltinCall): Operand {
  const { unit } = body;
  const { name, args } = node;
  const signature = unit.options.overridable.has(name) ? undefined : unit.options.builtins.get(name);
  const isPlain = signature && !args.some(({ splice }) => splice) && takes(signature, args.length) && name !== 'pass';
  const operands = isPlain
    ? lowerItems(
        body,
        args.map(({ value }) => value),
        BORROWING.has(name),
      )
    : [lowerList(body, args, 'arguments')];
  body.charge(1);
  const inlined = isPlain && body.debug && !signature.key ? lowerIntrinsic(body, node, operands) : null;
  if (inlined) return inlined;
  const waits = unit.builtinWaits(name);
  const values = waits ? beforeCall(body, operands) : operands.map((operand) => asValue(unit, operand));
  const call = isPlain
    ? callEntry(body, signature, values)
    : callWithList(body, name, signature, values[0], operands[0]);
  if (waits) return body.wait(node, call);
  const result = valueOperand(call, body.typeOf(node));
  if (name !== 'ticks_left') return result;
  // The ticks of what follows must not be taken before it looks.
  const settled = body.hold(result);
  body.endTicks();
  return settled;
}

function takes({ minArgs, maxArgs }: BuiltinSignature, count: number): boolean {
  return count >= minArgs && (maxArgs < 0 || count <= maxArgs);
}

/** An entry takes the fixed arguments one by one, and any others as an array. */
function callEntry(body: Body, { name, maxArgs, types }: BuiltinSignature, values: js.Expression[]): js.Expression {
  const fixed = types.map((_, position) => values[position] ?? b.undefinedValue());
  return body.attempt(
    entryOf(body, name),
    FRAME,
    ...(maxArgs < 0 ? [...fixed, b.array(values.slice(types.length))] : values),
  );
}

function entryOf(body: Body, name: string): js.Identifier {
  return body.unit.hoistOnce(name, () => body.call('$builtin', keyOf(body, name)));
}

function keyOf(body: Body, name: string): js.Expression {
  return b.literal(body.unit.options.builtins.get(name)?.key ?? name);
}

function callWithList(
  body: Body,
  name: string,
  signature: BuiltinSignature | undefined,
  list: js.Expression,
  { type }: Operand,
): js.Expression {
  if (signature && is(type, Kind.LIST)) {
    if (name === 'pass')
      return body.attempt('$pass', FRAME, body.unit.hoist('pass', b.construct(body.unit.helper('$PassSite'))), list);
    if (signature.maxArgs < 0 && signature.types.length === 0)
      return body.attempt(entryOf(body, name), FRAME, body.call('$toArray', list));
  }
  return body.attempt(body.unit.builtinWaits(name) ? '$invoke' : '$invokeNow', FRAME, keyOf(body, name), list);
}

/** Builtins that are so small, or so much faster when the types are known, that they are written out. */
function lowerIntrinsic(body: Body, node: BuiltinCall, operands: Operand[]): Operand | null {
  const type = body.typeOf(node);
  const [first] = operands;
  const value = (operand: Operand): js.Expression => asValue(body.unit, operand);
  switch (node.name) {
    case 'length':
      return valueOperand(
        is(first.type, Kind.STR | Kind.LIST) ? b.member(first.code, 'length') : body.attempt('$length', value(first)),
        type,
      );
    case 'typeof':
      return valueOperand(body.call('$typeOf', value(first)), type);
    case 'tofloat':
      return isSafeInt(first.type) ? floatOperand(value(first)) : null;
    case 'tostr': {
      const parts = operands.map((part) =>
        is(part.type, Kind.STR | Kind.INT) ? value(part) : body.call('$toStr', value(part)),
      );
      if (operands.length === 0 || is(first.type, Kind.INT)) parts.unshift(b.literal(''));
      return valueOperand(
        body.attempt(
          '$checkText',
          parts.reduce((text, part) => b.binary('+', text, part)),
        ),
        type,
      );
    }
    case 'raise':
      body.emit(b.statement(body.attempt('$raise', ...operands.map(value))));
      body.emit(body.leave(body.unwindTo));
      body.endTicks();
      return NO_RESULT;
    default:
      return null;
  }
}
