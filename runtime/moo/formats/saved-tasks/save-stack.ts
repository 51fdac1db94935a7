/** Turns a parked frame's temporaries into ToastStunt's operand stack. */
import type { Literal } from '../../../../compiler/moo/ast.ts';
import { Completion, type Held, type StackEntry } from '../../../../compiler/moo/resume-layout.ts';
import { successor } from '../../code/operators/collections.ts';
import type { Frame, Saved } from '../../tasks/frame.ts';
import { type FrameRecord, StackMarker, type StackSlot } from '../../tasks/task-records.ts';
import { stackList } from '../../tasks/traceback.ts';
import {
  ERRORS,
  Float,
  type Int,
  List,
  listOf,
  MooMap,
  mapKeys,
  NOTHING,
  positionOf,
  type Raised,
  type Value,
} from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { type BodyPlan, Reason } from './blueprint.ts';
import { addForeignNames } from './foreign-calls.ts';

const LARGEST_INT = 2n ** 63n - 1n;

function literalValue(world: World, node: Literal): Value {
  if (node.kind === 'float') return new Float(node.value);
  if (node.kind === 'error') return ERRORS[node.value];
  return node.kind === 'object' ? world.obj(node.value) : node.value;
}

function handlesCode(stack: readonly StackSlot[], code: Value): boolean {
  return stack.some((slot, top) => {
    const arms = slot instanceof StackMarker && slot.kind === 'catch' ? slot.value : 0;
    const codes = stack.slice(top - 2 * arms, top).filter((_, position) => position % 2 === 0);
    return codes.some((list) => !(list instanceof List) || positionOf(code, list.items, list.length) > 0);
  });
}

/** `outer` has the stacks of the frames beneath, the first frame's first. */
export function saveStack(
  frame: Frame,
  plan: BodyPlan,
  outer: readonly (readonly StackSlot[])[],
): Pick<FrameRecord, 'stack' | 'temporary'> {
  const { point, variables, temporaries } = frame.saved as Saved;
  const { world, method } = frame;
  const stack: StackSlot[] = [];

  function heldValue(held: Held): Value {
    switch (held.kind) {
      case 'temporary':
        return held.unboxed ? new Float(temporaries[held.index] as number) : (temporaries[held.index] as Value);
      case 'variable': {
        const key = plan.variables[held.index].toLowerCase();
        return variables[method.code.variables.findIndex((name) => name.toLowerCase() === key)] as Value;
      }
      case 'literal':
        return literalValue(world, held.node);
      case 'constant':
        return held.value;
      case 'list':
        return listOf(held.items.map(heldValue));
    }
  }

  /** ToastStunt has already cut the traceback off at the frame whose handler will take the error. */
  function pendingError({ code, message, value, trace }: Raised): StackSlot[] {
    const depth = [...outer, stack].findLastIndex((slots) => handlesCode(slots, code));
    const above = (trace ?? []).filter(({ headroom }) => headroom <= frame.task.root.headroom - depth);
    return [Reason.RAISE, listOf([code, message, value, stackList(above, NOTHING, true)])];
  }

  function slotsOf(entry: StackEntry): StackSlot[] {
    switch (entry.kind) {
      case 'range': {
        const [counter, last] = [temporaries[entry.counter] as Int, heldValue(entry.last) as Int];
        const bounds = counter === LARGEST_INT ? [counter, counter - 1n] : [successor(counter), last];
        return entry.ofObjects !== null && temporaries[entry.ofObjects] ? bounds.map((id) => world.obj(id)) : bounds;
      }
      case 'iteration': {
        const collection = temporaries[entry.collection] as Value;
        const next = (temporaries[entry.position] as number) + 1;
        return [collection, collection instanceof MooMap ? mapKeys(collection)[next] : next + 1];
      }
      case 'handler':
        return [plan.vector.handlers.get(entry.node)];
      case 'catchMarker':
        return [new StackMarker('catch', entry.handlers)];
      case 'finallyMarker':
        return [new StackMarker('finally', plan.vector.handlers.get(entry.node) as number)];
      case 'completion': {
        const [reason, value] = [temporaries[entry.reason] as number, temporaries[entry.value]];
        if (reason === Completion.RAISE) return pendingError(value as Raised);
        if (reason === Completion.RETURN) return [Reason.RETURN, value as Value];
        const exit = plan.vector.exits.get(entry.exits[reason - Completion.FIRST_EXIT]);
        return exit ? [Reason.EXIT, listOf([exit.depth, exit.pc])] : [Reason.NORMAL, 0];
      }
      default:
        return [heldValue(entry)];
    }
  }

  const { node, stack: entries, assigned } = plan.points[point - 1];
  for (const entry of entries) stack.push(...slotsOf(entry));
  addForeignNames(stack, plan.foreignCalls, plan.vector, node);
  return { stack, temporary: assigned && heldValue(assigned) };
}
