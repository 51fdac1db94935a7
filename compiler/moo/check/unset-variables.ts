import type { Diagnostic } from '../../emit/diagnostics.ts';
import type { Expression, Program, Slot, Statement, Variable } from '../ast.ts';
import { PREDEFINED_VARIABLES } from '../vocabulary.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../walk.ts';
import { finding } from './finding.ts';

function slotsSetBy(node: Statement | Expression): (Slot | null)[] {
  switch (node.kind) {
    case 'assignment':
      // Setting a part of a variable needs it to have a value already.
      return node.target.kind === 'variable' ? [node.target.slot] : [];
    case 'scatter':
      return node.targets.map(({ slot }) => slot);
    case 'forEach':
      return [node.slot, node.keySlot];
    case 'forRange':
    case 'while':
    case 'fork':
      return [node.slot];
    case 'tryExcept':
      return node.arms.map(({ slot }) => slot);
    default:
      return [];
  }
}

/** One finding for each variable that is read but that nothing in the verb sets. */
export function findUnsetVariables({ body, variables }: Program): Diagnostic[] {
  const set = new Set<Slot | null>(PREDEFINED_VARIABLES.keys());
  const firstUses = new Map<Slot, Variable>();
  function visit(node: Statement | Expression): void {
    for (const slot of slotsSetBy(node)) set.add(slot);
    if (node.kind === 'variable' && !firstUses.has(node.slot)) firstUses.set(node.slot, node);
  }
  forEachStatement(body, (statement) => {
    visit(statement);
    for (const expression of statementExpressions(statement)) forEachExpression(expression, visit);
  });
  return [...firstUses.values()]
    .filter(({ slot }) => !set.has(slot))
    .map(({ slot, at }) => finding('unset-variable', `the variable \`${variables[slot]}' is never set`, at));
}
