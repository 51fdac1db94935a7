/** Moves the positions in a saved frame from the bytecode that they were written for to an older server's. */
import type { Program as Tree } from '../../../../compiler/moo/ast.ts';
import { layOut, type Vector, vectorAt } from '../../../../compiler/moo/bytecode/layout.ts';
import { LAMBDAMOO, TOASTSTUNT } from '../../../../compiler/moo/bytecode/opcodes.ts';
import { OLDER_BUILTINS } from '../../../../compiler/moo/older/builtin-names.ts';
import { OLDER_FORMATS, type OlderServer } from '../../../../compiler/moo/older/language.ts';
import { type FrameRecord, StackMarker, type StackSlot } from '../../tasks/task-records.ts';
import { equals, listOf } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import { Reason } from '../saved-tasks/blueprint.ts';
import type { Positions } from '../textdump/write-tasks.ts';

/** A handler keeps its address beneath its marker, and a cleanup on the way out of a loop keeps where that ends. */
function movedStack(slots: readonly StackSlot[], from: Vector, move: (pc: StackSlot) => number): StackSlot[] {
  const stack = [...slots];
  for (const [top, slot] of slots.entries()) {
    if (slot instanceof StackMarker && slot.kind === 'finally') {
      stack[top] = new StackMarker('finally', move(slot.value));
    } else if (slot instanceof StackMarker) {
      for (let arm = 0; arm < slot.value; arm++) stack[top - 1 - 2 * arm] = move(slots[top - 1 - 2 * arm]);
    } else if (slot !== undefined && slots[top - 1] === Reason.EXIT) {
      const exit = [...from.exits.values()].find(({ depth, pc }) => equals(listOf([depth, pc]), slot));
      if (exit) stack[top] = listOf([exit.depth, move(exit.pc)]);
    }
  }
  return stack;
}

/** `tree` is the frame's code as this world read it. Gives what stands in the way when there is no such position. */
export function positionsOn(server: OlderServer, frame: FrameRecord, tree: Tree, vector: number): Positions | string {
  const theirs = new Program(frame.source, { as: server }).tree() as Tree;
  const from = vectorAt(layOut(tree, frame.version, frame.isLambdaMoo ? LAMBDAMOO[0] : TOASTSTUNT), vector);
  const to = vectorAt(
    layOut(theirs, OLDER_FORMATS[server], server === 'lambdamoo' ? LAMBDAMOO[0] : TOASTSTUNT),
    vector,
  );
  if (from === undefined || to === undefined) return 'a damaged record';
  // The server would compile such a call as one of `call_function()`, which moves every later position.
  for (const node of from.resumePoints.keys())
    if (node.kind === 'builtinCall' && !OLDER_BUILTINS[server].includes(node.name)) return `a call of ${node.name}()`;
  // The two have the same instructions, in other widths.
  const moves = new Map<StackSlot, number>(from.instructions.map(({ pc }, index) => [pc, to.instructions[index].pc]));
  if (!moves.has(frame.pc)) return 'a damaged record';
  const move = (pc: StackSlot): number => moves.get(pc) ?? 0;
  return { pc: move(frame.pc), errorPc: move(frame.errorPc), stack: movedStack(frame.stack, from, move) };
}
