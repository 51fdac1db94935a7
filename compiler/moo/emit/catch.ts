/** Catch expressions, and the guarded block that they share with `try`. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { ZERO_OR_ONE } from '../analyse/types.ts';
import type { Catch, Codes } from '../ast.ts';
import type { StackEntry } from '../resume-layout.ts';
import { type Body, FRAME, type Label } from './body.ts';
import { lowerList } from './collection.ts';
import { lowerValue } from './expression.ts';
import { constantOperand, type Operand } from './operand.ts';
import { markProbes } from './probe.ts';

/**
 * Emits a block that leaves `done` when it ends normally. Control reaches the statement after it only while
 * unwinding, whether that began with a throw or with a call that came back `undefined`.
 */
export function emitGuarded(body: Body, done: Label, entries: (StackEntry | undefined)[], build: () => void): void {
  const outer = body.unwindTo;
  const guard = body.label('guard');
  body.unwindTo = guard;
  const statements = body.aside(() => {
    body.withStack(entries, build);
    done.owed = body.owed;
    if (body.isReachable) body.emit(body.leave(done));
  });
  // Whatever takes the error also takes the ticks that were owed at its place.
  body.owed = 0;
  body.unwindTo = outer;
  const guarded = b.tryCatch(statements, '$thrown', [b.statement(body.call('$caught', b.id('$thrown')))]);
  body.emit(guard.used ? b.labelled(guard.name, guarded) : guarded);
}

/** `ANY` is 0, as on ToastStunt's stack. The guarded code may change variables, so only a constant stays unevaluated. */
export function lowerCodes(body: Body, codes: Codes): Operand {
  if (codes === null) return constantOperand(0, ZERO_OR_ONE);
  const list = lowerList(body, codes, 'arguments');
  return body.hold(list.held?.kind === 'variable' ? { ...list, held: undefined } : list);
}

export function handles(body: Body, codes: Operand): js.Expression {
  return codes.held?.kind === 'constant' ? body.call('$isRaising') : body.call('$handles', codes.code);
}

export function lowerCatch(body: Body, node: Catch): Operand {
  const codes = lowerCodes(body, node.codes);
  const result = body.temporary();
  body.charge(1);
  const done = body.label('catch');
  markProbes(body, [node.body], [node.codes]);
  const statements = body.aside(() => {
    emitGuarded(body, done, [codes.held, { kind: 'handler', node }, { kind: 'catchMarker', handlers: 1 }], () => {
      body.assign(result, lowerValue(body, node.body));
    });
    body.emit(b.guard(b.not(handles(body, codes)), body.leave(body.unwindTo)));
    body.assign(result, body.call('$takeCode', FRAME));
    if (node.fallback) body.assign(result, lowerValue(body, node.fallback));
    else body.charge(1);
    body.settle(done.owed);
  });
  body.emit(b.labelled(done.name, b.block(statements)));
  return body.inTemporary(result, body.typeOf(node));
}
