import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { LIST } from '../analyse/types.ts';
import type { TryExcept, TryFinally } from '../ast.ts';
import { Completion, type StackEntry } from '../resume-layout.ts';
import { type Body, FRAME, type Scope } from './body.ts';
import { emitGuarded, handles, lowerCodes } from './catch.ts';
import { emitLoopExit, emitReturn } from './jump.ts';
import { valueOperand } from './operand.ts';
import { guardedExpressions, markProbes } from './probe.ts';
import { emitBlock, onLineOf } from './statement.ts';
import { emitStore } from './variable.ts';

export function emitTryExcept(body: Body, node: TryExcept): void {
  const entries: (StackEntry | undefined)[] = [];
  const codes = onLineOf(body, node, () =>
    node.arms.map((arm) => {
      const list = body.withStack(entries, () => lowerCodes(body, arm.codes));
      entries.push(list.held, { kind: 'handler', node: arm });
      return list;
    }),
  );
  body.charge(1);
  const done = body.label('try');
  const statements = body.aside(() => {
    const marker = { kind: 'catchMarker', handlers: codes.length } as const;
    const unread = node.arms.every(({ slot }) => slot === null) ? node.arms.map((arm) => arm.codes) : [];
    markProbes(body, guardedExpressions(node.body), unread);
    emitGuarded(body, done, [...entries, marker], () => emitBlock(body, node.body));
    const branches = node.arms.map((arm) =>
      body.branch(() => {
        if (arm.slot === null) body.emit(b.statement(body.call('$takeCode', FRAME)));
        else emitStore(body, arm.slot, valueOperand(body.call('$takeError', FRAME), LIST));
        if (arm.slot !== null) body.charge(1);
        emitBlock(body, arm.body);
      }),
    );
    body.owed = done.owed;
    const handlers = branches.map((branch) => body.rejoin(branch));
    const unhandled: js.Statement[] = [body.leave(body.unwindTo)];
    body.emit(
      handlers.reduceRight((rest, handler, arm) => [b.when(handles(body, codes[arm]), handler, rest)], unhandled)[0],
    );
  });
  body.emit(b.labelled(done.name, b.block(statements)));
}

/** JavaScript's `finally` would also run when the task parks or is ended, so the way out is a variable instead. */
export function emitTryFinally(body: Body, node: TryFinally): void {
  const [reason, value] = [body.temporary(), body.temporary()];
  const scope: Scope = {
    kind: 'finally',
    label: { ...body.label('finally'), owed: 0 },
    reason,
    value,
    exits: [],
    returns: false,
  };
  onLineOf(body, node, () => body.charge(1));
  const statements = body.aside(() => {
    body.scopes.push(scope);
    emitGuarded(body, scope.label, [{ kind: 'finallyMarker', node }], () => {
      emitBlock(body, node.body);
      if (body.isReachable) body.assign(reason, b.literal(Completion.NORMAL));
      // Every way into the cleanup owes nothing.
      body.settle();
    });
    body.scopes.pop();
    body.emit(b.guard(b.not(body.call('$isRaising')), body.leave(body.unwindTo)));
    body.assign(value, body.call('$holdError', FRAME));
    body.assign(reason, b.literal(Completion.RAISE));
  });
  body.emit(b.labelled(scope.label.name, b.block(statements)));
  const completion: StackEntry = { kind: 'completion', reason: reason.index, value: value.index, exits: scope.exits };
  body.withStack([completion], () => emitBlock(body, node.cleanup));
  const onCompletion = (when: number, build: () => void): void => {
    body.emit(b.when(b.binary('===', reason, b.literal(when)), body.block(build)));
  };
  onCompletion(Completion.RAISE, () => {
    body.emit(b.statement(body.call('$raiseAgain', FRAME, body.place(), value)));
    body.emit(body.leave(body.unwindTo));
  });
  if (scope.returns) onCompletion(Completion.RETURN, () => emitReturn(body, () => value));
  for (const [position, exit] of scope.exits.entries())
    onCompletion(Completion.FIRST_EXIT + position, () => emitLoopExit(body, exit));
}
