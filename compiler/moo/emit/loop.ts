import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { counterType, elementType, keyType, MODEST_START } from '../analyse/operator-types.ts';
import { is, isIntWithin, isSafeInt, Kind } from '../analyse/types.ts';
import type { ForEach, ForRange, Loop, While } from '../ast.ts';
import type { StackEntry } from '../resume-layout.ts';
import { type Body, FRAME, type Label } from './body.ts';
import { lower, lowerAll, lowerTest } from './expression.ts';
import { asTest, asValue, valueOperand } from './operand.ts';
import { emitBlock, lineOf, onLineOf } from './statement.ts';
import { emitStore, store } from './variable.ts';

/** `head` emits the start of an iteration; `wrap` makes the loop around the iteration's statements. */
function emitLoop(
  body: Body,
  node: Loop,
  state: StackEntry | undefined,
  head: (label: Label) => void,
  wrap: (iteration: js.Statement[]) => js.Statement,
): void {
  body.settle();
  const label = body.label('loop');
  const line = lineOf(body, node);
  const { statements, owed } = body.branch(() => {
    head(label);
    body.scopes.push({ kind: 'loop', node, label, line });
    body.withStack([state], () => emitBlock(body, node.body));
    body.scopes.pop();
  });
  body.owed = owed ?? 0;
  const loop = wrap(owed === null ? statements : [...statements, ...body.aside(() => body.settleAndCheck(line))]);
  body.emit(label.used ? b.labelled(label.name, loop) : loop);
  body.owed = label.owed;
}

export function emitWhile(body: Body, node: While): void {
  const { slot, test } = node;
  const head = (label: Label): void => {
    body.withTemporaries(() => {
      const holds = onLineOf(body, node, () =>
        slot === null ? lowerTest(body, test) : asTest(body.unit, store(body, slot, lower(body, test))),
      );
      body.emit(b.guard(b.not(holds), b.breakTo()));
    });
    body.charge(1);
    label.owed = body.owed;
  };
  emitLoop(body, node, undefined, head, (iteration) => b.forLoop(null, null, null, iteration));
}

/** A loop over the wrong kind of value fails in its first test, which costs a tick. */
function asFailedTest(body: Body, build: () => js.Expression): js.Expression {
  body.charge(1);
  const check = build();
  body.charge(-1);
  return check;
}

/** `check` gives `true` or raises. Without the `d` flag, a loop over the wrong kind of value is skipped. */
function emitChecked(body: Body, check: js.Expression | null, build: () => void): void {
  if (check !== null && !body.debug) {
    body.emit(b.when(b.binary('===', check, b.literal(true)), body.block(build)));
  } else {
    if (check !== null) body.emit(b.statement(check));
    build();
  }
  // The test that ends the loop.
  body.charge(1);
}

export function emitForRange(body: Body, node: ForRange): void {
  const { unit } = body;
  const [counter, limit] = [body.temporary(), body.temporary()];
  const [fromType, toType] = [body.typeOf(node.from), body.typeOf(node.to)];
  const type = counterType(fromType, toType);
  const check = onLineOf(body, node, () => {
    const [from, to] = body.withTemporaries(() => lowerAll(body, [node.from, node.to]));
    body.assign(counter, asValue(unit, from));
    body.assign(limit, asValue(unit, to));
    return is(fromType, Kind.INT) && is(toType, Kind.INT)
      ? null
      : asFailedTest(body, () => body.attempt('$checkRange', counter, limit));
  });
  emitChecked(body, check, () => {
    const ofObjects = is(type, Kind.INT) ? null : body.temporary();
    if (ofObjects) {
      body.assign(ofObjects, body.call('$isObj', counter));
      for (const bound of [counter, limit]) body.assign(bound, body.call('$numberOf', bound));
    }
    const staysSafe =
      isIntWithin(fromType, -MODEST_START, MODEST_START) || (isSafeInt(type) && type.high < Number.MAX_SAFE_INTEGER);
    const step = staysSafe ? b.increment(counter) : b.assign(counter, body.call('$successor', counter));
    const current = ofObjects
      ? b.conditional(ofObjects, body.call('$objectNumbered', FRAME, counter), counter)
      : counter;
    const last = { kind: 'temporary', index: limit.index, unboxed: false } as const;
    const state: StackEntry = { kind: 'range', counter: counter.index, last, ofObjects: ofObjects?.index ?? null };
    const head = (): void => {
      body.charge(1);
      emitStore(body, node.slot, valueOperand(current, type));
    };
    emitLoop(body, node, state, head, (iteration) => b.forLoop(null, b.binary('<=', counter, limit), step, iteration));
  });
}

export function emitForEach(body: Body, node: ForEach): void {
  const type = body.typeOf(node.collection);
  const isList = is(type, Kind.LIST);
  const [collection, position] = [body.temporary(), body.temporary()];
  const check = onLineOf(body, node, () => {
    body.assign(
      collection,
      asValue(
        body.unit,
        body.withTemporaries(() => lower(body, node.collection)),
      ),
    );
    return isList ? null : asFailedTest(body, () => body.attempt('$checkCollection', collection));
  });
  emitChecked(body, check, () => {
    const elements = isList ? collection : body.temporary();
    const keys = isList || node.keySlot === null ? null : body.temporary();
    if (!isList) body.assign(elements, body.call('$elementsOf', collection));
    if (keys) body.assign(keys, body.call('$keysOf', collection));
    body.assign(position, b.literal(0));
    const head = (): void => {
      body.charge(1);
      emitStore(body, node.slot, valueOperand(b.index(b.member(elements, 'items'), position), elementType(type)));
      const key = keys ? body.call('$keyAt', keys, position) : b.binary('+', position, b.literal(1));
      if (node.keySlot !== null) emitStore(body, node.keySlot, valueOperand(key, keyType(type)));
    };
    const state: StackEntry = {
      kind: 'iteration',
      collection: collection.index,
      elements: elements.index,
      keys: keys?.index ?? null,
      position: position.index,
    };
    const more = b.binary('<', position, b.member(elements, 'length'));
    emitLoop(body, node, state, head, (iteration) => b.forLoop(null, more, b.increment(position), iteration));
  });
}
