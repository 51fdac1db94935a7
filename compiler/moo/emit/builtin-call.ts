import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { is, isSafeInt, Kind } from '../analyse/types.ts';
import type { BuiltinCall } from '../ast.ts';
import type { BuiltinSignature } from '../signature.ts';
import { lowerArgumentCount } from './arguments.ts';
import { type Body, FRAME } from './body.ts';
import { NO_RESULT } from './choice.ts';
import { lowerItems, lowerList } from './collection.ts';
import { asValue, floatOperand, type Operand, valueOperand } from './operand.ts';
import { beforeCall } from './verb-call.ts';

/** Builtins that keep no reference to a list or a map that they are given. */
const BORROWING = new Set(
  'length typeof tostr toliteral is_member equal value_bytes maphaskey mapkeys mapvalues'.split(' '),
);

/** Those that are also written out in a verb without the `d` flag. */
const FAILURE_PROOF = new Set(['length', 'typeof', 'tostr']);

/** Each `+` is a level of nesting, so `tostr()` of more is left to the builtin. */
const MOST_JOINED = 40;

/** A helper or an entry, and what it is passed. */
type Call = [callee: string | js.Identifier, ...args: js.Expression[]];

/** With `softly`, an error that the builtin foresees starts unwinding instead of being thrown. */
export function lowerBuiltinCall(body: Body, node: BuiltinCall, softly = false): Operand {
  const { unit } = body;
  const { name, args } = node;
  const signature = unit.options.overridable.has(name) ? undefined : unit.options.builtins.get(name);
  const isPlain = signature && !args.some(({ splice }) => splice) && takes(signature, args.length) && name !== 'pass';
  const count = isPlain && name === 'length' ? lowerArgumentCount(body, node) : null;
  if (count) return count;
  const operands = isPlain
    ? lowerItems(
        body,
        args.map(({ value }) => value),
        BORROWING.has(name),
      )
    : [lowerList(body, args, 'arguments')];
  body.charge(1);
  const inlined =
    isPlain && (body.debug || FAILURE_PROOF.has(name)) && !signature.key ? lowerIntrinsic(body, node, operands) : null;
  if (inlined) return inlined;
  const waits = unit.builtinWaits(name);
  const values = waits ? beforeCall(body, operands) : operands.map((operand) => asValue(unit, operand));
  const call = isPlain
    ? callEntry(body, signature, values, softly)
    : callWithList(body, name, signature, values[0], operands[0]);
  if (waits) return body.wait(node, ...call);
  if (name !== 'ticks_left') return valueOperand(body.attempt(...call), body.typeOf(node));
  // The ticks up to here must be taken before it looks, and those of what follows must not.
  body.settle();
  return body.hold(valueOperand(body.attempt(...call), body.typeOf(node)));
}

function takes({ minArgs, maxArgs }: BuiltinSignature, count: number): boolean {
  return count >= minArgs && (maxArgs < 0 || count <= maxArgs);
}

/** An entry takes the fixed arguments one by one, and any others as an array. */
function callEntry(
  body: Body,
  { name, maxArgs, types }: BuiltinSignature,
  values: js.Expression[],
  softly: boolean,
): Call {
  const fixed = types.map((_, position) => values[position] ?? b.undefinedValue());
  return [entryOf(body, name, softly), ...(maxArgs < 0 ? [...fixed, b.array(values.slice(types.length))] : values)];
}

function entryOf(body: Body, name: string, softly = false): js.Identifier {
  const maker = softly ? '$softBuiltin' : body.debug ? '$builtin' : '$quietBuiltin';
  return body.unit.hoistOnce(softly ? `${name} softly` : name, () => body.call(maker, keyOf(body, name)));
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
): Call {
  if (signature && is(type, Kind.LIST)) {
    if (name === 'pass') return ['$pass', body.unit.hoist('pass', b.construct(body.unit.helper('$PassSite'))), list];
    if (signature.maxArgs < 0 && signature.types.length === 0)
      return [entryOf(body, name), body.call('$toArray', list)];
  }
  const builtin = body.unit.hoistOnce(`builtin ${name}`, () => body.call('$builtinNamed', keyOf(body, name)));
  return [body.unit.builtinWaits(name) ? '$invoke' : '$invokeNow', FRAME, builtin, list];
}

/** Builtins that are so small, or so much faster when the types are known, that they are written out. */
function lowerIntrinsic(body: Body, node: BuiltinCall, operands: Operand[]): Operand | null {
  const type = body.typeOf(node);
  const [first] = operands;
  const value = (operand: Operand): js.Expression => asValue(body.unit, operand);
  switch (node.name) {
    case 'length':
      // A string's own `length` counts an emoji twice.
      if (is(first.type, Kind.STR)) return valueOperand(body.call('$countCharacters', first.code), type);
      return valueOperand(
        is(first.type, Kind.LIST) ? b.member(first.code, 'length') : body.attempt('$length', value(first)),
        type,
      );
    case 'typeof':
      return valueOperand(body.call('$typeOf', value(first)), type);
    case 'tofloat':
      return isSafeInt(first.type) ? floatOperand(value(first)) : null;
    case 'tostr':
      return operands.length > MOST_JOINED ? null : valueOperand(joinedText(body, operands), type);
    case 'raise':
      body.emit(b.statement(body.attempt('$raise', ...operands.map(value))));
      body.emit(body.leave(body.unwindTo));
      return NO_RESULT;
    default:
      return null;
  }
}

function joinedText(body: Body, operands: Operand[]): js.Expression {
  const [first = b.literal(''), ...rest] = operands.map((part, position) => {
    const value = asValue(body.unit, part);
    // JavaScript turns a number into text if what it is added to is text.
    const isReady = is(part.type, position > 1 ? Kind.STR | Kind.INT : Kind.STR);
    return isReady ? value : body.call('$toStr', value);
  });
  if (rest.length === 0) return first;
  return body.attempt(
    '$addText',
    first,
    rest.reduce((text, part) => b.binary('+', text, part)),
  );
}
