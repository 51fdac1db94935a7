import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Fork, If, IfArm, Statement } from '../ast.ts';
import { statementExpressions } from '../walk.ts';
import { type Body, FRAME } from './body.ts';
import { lowerSoftly } from './catch.ts';
import { lower, lowerEffect, lowerTest } from './expression.ts';
import { emitLoopExit, emitReturn, targetOf } from './jump.ts';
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
      onLineOf(
        body,
        node,
        () => lowerSoftly(body, node.expression, body.unreadErrors) ?? lowerEffect(body, node.expression),
      );
      break;
    case 'return':
      onLineOf(body, node, () => {
        const value = node.value && (lowerSoftly(body, node.value, body.unreadErrors) ?? lower(body, node.value));
        emitReturn(body, value ? asValue(body.unit, value) : b.literal(0));
      });
      break;
    case 'break':
    case 'continue':
      onLineOf(body, node, () => {
        // A `for` loop takes the tick of its last test afterwards, and a `break` skips that test.
        if (node.kind === 'continue' || targetOf(body, node).kind === 'while') body.charge(1);
        emitLoopExit(body, node);
      });
      break;
    case 'if':
      emitIf(body, node, 0);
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

function emitIf(body: Body, node: If, position: number): void {
  const arm = node.arms[position];
  const test = body.withTemporaries(() =>
    body.onLine(lineOf(body, arm), arm.at, [arm.test], () => lowerTest(body, arm.test)),
  );
  body.charge(1);
  const consequent = body.block(() => emitBlock(body, arm.body));
  const isLast = position === node.arms.length - 1;
  const alternate = body.block(() => (isLast ? emitBlock(body, node.otherwise) : emitIf(body, node, position + 1)));
  body.emit(b.when(test, consequent, isLast ? alternate : foldIntoTest(body, alternate)));
}

/** Moves the bookkeeping before an `elseif` into its test, so that a chain of them prints flat. */
function foldIntoTest(body: Body, statements: js.Statement[]): js.Statement[] {
  const last = statements.at(-1) as js.IfStatement;
  const before = statements.slice(0, -1);
  if (
    !before.every(
      (node): node is js.ExpressionStatement => node.type === 'ExpressionStatement' && !body.waits.has(node),
    )
  )
    return statements;
  return [{ ...last, test: b.sequence(...before.map(({ expression }) => expression), last.test) }];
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
