/** Fills a frame's temporaries from ToastStunt's operand stack. */
import { Completion, type Held, type StackEntry } from '../../../../compiler/moo/resume-layout.ts';
import { elementsOf, keysOf } from '../../code/operators/collections.ts';
import type { Saved } from '../../tasks/frame.ts';
import { type FrameRecord, StackMarker, type StackSlot } from '../../tasks/task-records.ts';
import type { TraceEntry } from '../../tasks/traceback.ts';
import {
  Anon,
  compareKeys,
  equals,
  Float,
  type Int,
  intFromBig,
  isInt,
  List,
  listOf,
  MooMap,
  NOTHING,
  Obj,
  Raised,
  toArray,
  type Value,
} from '../../values/index.ts';
import { type BodyPlan, Reason } from './blueprint.ts';

/** Why a saved task cannot run here. */
export class Unresumable extends Error {}

function mismatch(): never {
  throw new Unresumable('its stack does not fit its program');
}

const asValue = (slot: StackSlot): Value => (slot === undefined || slot instanceof StackMarker ? mismatch() : slot);
const itemsOf = (slot: StackSlot): Value[] => (slot instanceof List ? toArray(slot) : mismatch());
const asInt = (slot: StackSlot): Int => (slot instanceof Obj ? slot.id : isInt(slot) ? slot : mismatch());

/** The traceback is already cut off at the handler, so every entry is given the least headroom. */
function errorFrom(tuple: StackSlot): Raised {
  const [code, message, value, rows] = itemsOf(tuple);
  const error = new Raised(asValue(code), typeof message === 'string' ? message : mismatch(), asValue(value));
  const trace: TraceEntry[] = [];
  for (const row of itemsOf(rows)) {
    const [self, name, programmer, definer, player, line] = itemsOf(row) as [Value, string, Obj, Obj, Obj, number];
    const isBuiltin = definer === NOTHING && programmer === NOTHING && name !== '' && trace.length > 0;
    if (isBuiltin) trace.push({ ...(trace.pop() as TraceEntry), via: { builtin: name, step: line, data: [] } });
    else
      trace.push({
        self,
        name,
        programmer,
        player,
        method: { definer, names: name },
        line,
        via: null,
        headroom: 0,
        variables: null,
      });
  }
  error.trace = trace;
  return error;
}

export function restoreStack(saved: Saved, plan: BodyPlan, { stack: slots, temporary }: FrameRecord): void {
  const { variables, temporaries } = saved;
  let next = 0;
  const take = (): StackSlot => (next < slots.length ? slots[next++] : mismatch());

  function fill(held: Held, slot: StackSlot): void {
    if (held.kind === 'temporary') {
      temporaries[held.index] = held.unboxed ? (slot instanceof Float ? slot.value : mismatch()) : asValue(slot);
    } else if (held.kind === 'variable') {
      // ToastStunt moves a variable's value to the stack at its last use.
      variables[held.index] ??= asValue(slot);
    } else if (held.kind === 'list') {
      const items = itemsOf(slot);
      for (const [position, item] of held.items.entries()) fill(item, items[position]);
    }
  }

  function fillIteration(entry: StackEntry & { kind: 'iteration' }, collection: StackSlot, following: StackSlot): void {
    if (!(collection instanceof List || collection instanceof MooMap || typeof collection === 'string')) mismatch();
    const keys = keysOf(collection);
    const isFollowing = (key: Value): boolean => following !== undefined && compareKeys(key, asValue(following)) === 0;
    const found = keys === null ? Number(asInt(following)) - 1 : keys.items.findIndex(isFollowing);
    temporaries[entry.collection] = collection;
    temporaries[entry.elements] = elementsOf(collection);
    temporaries[entry.position] = (found < 0 ? (keys?.length ?? mismatch()) : found) - 1;
    if (entry.keys !== null) temporaries[entry.keys] = keys;
  }

  function completionOf(
    entry: StackEntry & { kind: 'completion' },
    reason: StackSlot,
    value: StackSlot,
  ): [number, unknown] {
    if (reason === Reason.NORMAL) return [Completion.NORMAL, 0];
    if (reason === Reason.RETURN) return [Completion.RETURN, asValue(value)];
    if (reason === Reason.RAISE) return [Completion.RAISE, errorFrom(value)];
    // The file keeps nothing of an error that no handler takes; a code that equals nothing still passes them all.
    if (reason === Reason.UNCAUGHT)
      return [Completion.RAISE, new Raised(new Anon(), 'Error raised before a restart', 0)];
    const exit = entry.exits.findIndex((node) => {
      const target = plan.vector.exits.get(node);
      return target !== undefined && equals(listOf([target.depth, target.pc]), asValue(value));
    });
    return exit < 0 ? mismatch() : [Completion.FIRST_EXIT + exit, 0];
  }

  const { stack, assigned } = plan.points[saved.point - 1];
  if (assigned) fill(assigned, temporary);
  for (const entry of stack) {
    const slot = take();
    switch (entry.kind) {
      case 'range':
        temporaries[entry.counter] = intFromBig(BigInt(asInt(slot)) - 1n);
        fill(entry.last, asInt(take()));
        if (entry.ofObjects !== null) temporaries[entry.ofObjects] = slot instanceof Obj;
        break;
      case 'iteration':
        fillIteration(entry, slot, take());
        break;
      case 'completion':
        [temporaries[entry.reason], temporaries[entry.value]] = completionOf(entry, slot, take());
        break;
      case 'handler':
        break;
      case 'catchMarker':
      case 'finallyMarker':
        if (!(slot instanceof StackMarker)) mismatch();
        break;
      default:
        fill(entry, slot);
    }
  }
  if (next !== slots.length) mismatch();
}
