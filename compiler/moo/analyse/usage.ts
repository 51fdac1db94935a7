import type { Assignment, Expression, Program, Slot, Statement } from '../ast.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../walk.ts';

/** How a program, forks included, uses its variables. */
export interface Usage {
  readonly read: Set<Slot>;
  readonly assigned: Set<Slot>;
  /** Targets of `name[…] = …`, which may be updated in place. */
  readonly updated: Set<Slot>;
  readonly builtins: Set<string>;
  /** The first of `0.0` and `-0.0` in the program. ToastStunt pools equal literals, so it stands for both. */
  floatZero?: number;
}

/** The variable or property at the bottom of an assignment's target. */
export function rootOf(target: Assignment['target']): Expression {
  let root: Expression = target;
  while (root.kind === 'index' || root.kind === 'range') root = root.base;
  return root;
}

/** The variables that this node itself assigns. */
export function slotsAssignedBy(node: Expression): Slot[] {
  if (node.kind === 'scatter') return node.targets.map(({ slot }) => slot);
  const root = node.kind === 'assignment' ? rootOf(node.target) : null;
  return root?.kind === 'variable' ? [root.slot] : [];
}

function slotsBoundBy(node: Statement): (Slot | null)[] {
  if (node.kind === 'tryExcept') return node.arms.map(({ slot }) => slot);
  if (node.kind === 'forEach') return [node.slot, node.keySlot];
  return node.kind === 'forRange' || node.kind === 'while' || node.kind === 'fork' ? [node.slot] : [];
}

export function usageOf(body: Program['body']): Usage {
  const usage: Usage = { read: new Set(), assigned: new Set(), updated: new Set(), builtins: new Set() };
  const note = (node: Expression): void => {
    if (node.kind === 'variable') usage.read.add(node.slot);
    else if (node.kind === 'float' && node.value === 0) usage.floatZero ??= node.value;
    else if (node.kind === 'builtinCall') usage.builtins.add(node.name);
    else if (node.kind === 'assignment' || node.kind === 'scatter') {
      for (const slot of slotsAssignedBy(node)) {
        usage.assigned.add(slot);
        if (node.kind === 'assignment' && node.target.kind === 'index') usage.updated.add(slot);
      }
    }
  };
  forEachStatement(body, (statement) => {
    for (const slot of slotsBoundBy(statement)) if (slot !== null) usage.assigned.add(slot);
    for (const expression of statementExpressions(statement)) forEachExpression(expression, note);
  });
  return usage;
}
