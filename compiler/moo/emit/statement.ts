import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Expression, Fork, IfArm, Statement } from '../ast.ts';
import { statementExpressions } from '../walk.ts';
import { type Body, FRAME } from './body.ts';
import { lower, lowerEffect } from './expression.ts';
import { emitIf } from './if.ts';
import { emitLoopExit, emitReturn } from './jump.ts';
import { emitForEach, emitForRange, emitWhile } from './loop.ts';
import { asValue } from './operand.ts';
import { emitTryExcept, emitTryFinally } from './try.ts';
import { disown, savedVariables } from './variable.ts';
import { beforeCall } from './verb-call.ts';

export function lineOf(body: Body, node: Statement | IfArm): number {
  return body.unit.lines.get(node) as number;
}

export function onLineOf<Result>(body: Body, node: Statement, build: () => Result): Result {
  return body.onLine(lineOf(body, node), node.at, statementExpressions(node), build);
}

export function emitBlock(body: Body, block: Statement[]): void {
  for (const node of block) {
    if (body.facts.reachable.has(node)) body.withTemporaries(() => emitStatement(body, node));
  }
}

function emitStatement(body: Body, node: Statement): void {
  switch (node.kind) {
    case 'expression':
      onLineOf(body, node, () => lowerEffect(body, node.expression));
      break;
    case 'return':
      onLineOf(body, node, () => emitReturn(body, () => lowerResult(body, node.value)));
      break;
    case 'break':
    case 'continue':
      onLineOf(body, node, () => {
        body.charge(1);
        emitLoopExit(body, node);
      });
      break;
    case 'if':
      emitIf(body, node);
      break;
    case 'forEach':
      emitForEach(body, node);
      break;
    case 'forRange':
      emitForRange(body, node);
      break;
    case 'while':
      emitWhile(body, node);
      break;
    case 'fork':
      onLineOf(body, node, () => emitFork(body, node));
      break;
    case 'tryExcept':
      emitTryExcept(body, node);
      break;
    case 'tryFinally':
      emitTryFinally(body, node);
      break;
  }
}

function lowerResult(body: Body, node: Expression | null): js.Expression {
  if (node === null) return b.literal(0);
  return asValue(body.unit, lower(body, node));
}

export const forkName = (number: number): string => `$fork${number + 1}`;

function emitFork(body: Body, node: Fork): void {
  const { unit } = body;
  const [delay] = beforeCall(body, [body.hold(lower(body, node.delay))]);
  body.charge(1);
  for (const slot of unit.usage.updated) body.emit(b.statement(disown(body, slot)));
  const code = b.id(forkName(unit.forks.indexOf(node)));
  const idPosition = b.literal(node.slot === null ? -1 : unit.locals.indexOf(node.slot));
  const start = body.attempt('$fork', FRAME, code, delay, savedVariables(body), idPosition);
  if (node.slot === null) body.emit(b.statement(start));
  else if (body.debug) body.assign(unit.variable(node.slot), start);
  else {
    const id = body.temporary();
    body.emit(b.guard(body.call('$isInt', b.assign(id, start)), b.statement(b.assign(unit.variable(node.slot), id))));
  }
}
