/** `return`, `break` and `continue`, each of which first runs any cleanup on its way. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Loop, LoopExit } from '../ast.ts';
import { Completion } from '../resume-layout.ts';
import type { Body, Scope } from './body.ts';

/** `build` lowers the value. */
export function emitReturn(body: Body, build: () => js.Expression): void {
  const scope = body.scopes.findLast((open) => open.kind === 'finally');
  if (scope !== undefined) {
    scope.returns = true;
    body.assign(scope.value, build());
    body.assign(scope.reason, b.literal(Completion.RETURN));
    body.emitExit(scope.label);
    return;
  }
  const value = body.settling(0, build);
  const steps = value.type === 'SequenceExpression' ? value.expressions : [value];
  for (const step of steps.slice(0, -1)) body.emit(b.statement(step));
  body.emit(b.returns(steps.at(-1)));
}

function isTarget(loop: Loop, { slot }: LoopExit): boolean {
  return slot === null || loop.slot === slot || (loop.kind === 'forEach' && loop.keySlot === slot);
}

export function emitLoopExit(body: Body, node: LoopExit): void {
  const scope = body.scopes.findLast((open) => open.kind === 'finally' || isTarget(open.node, node)) as Scope;
  if (scope.kind === 'finally') {
    body.assign(scope.reason, b.literal(Completion.FIRST_EXIT + scope.exits.push(node) - 1));
    body.emitExit(scope.label);
    return;
  }
  // A `for` loop counts the tick of its last test after it ends, but a `break` skips that test.
  if (node.kind === 'break') body.settle(scope.label.owed + (scope.node.kind === 'while' ? 0 : 1));
  else body.settleAndCheck(scope.line);
  const isInnermost = scope === body.scopes.findLast((open) => open.kind === 'loop');
  scope.label.used ||= !isInnermost;
  const label = isInnermost ? undefined : scope.label.name;
  body.emit(node.kind === 'break' ? b.breakTo(label) : b.continueTo(label));
}
