import type { Expression, Program } from '../ast.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../walk.ts';
import { type OlderServer, wrapTo32 } from './language.ts';

function newerOnLambdaMoo(node: Expression): string | undefined {
  if (node.kind === 'map') return 'a map';
  if (node.kind === 'first') return "`^' as an index";
  const isBitwise = (node.kind === 'binary' || node.kind === 'unary') && /^(?:[|&^]\.|<<|>>|~)$/.test(node.operator);
  return isBitwise ? 'a bitwise operator' : undefined;
}

/** Names something in the program that `server` would refuse or misread, if there is anything. */
export function newerSyntaxIn(program: Program, server: OlderServer): string | undefined {
  let found: string | undefined;
  const visit = (node: Expression): void => {
    if (node.kind === 'int' && node.value !== wrapTo32(node.value)) found ??= 'an integer of more than 32 bits';
    if (server === 'lambdamoo') found ??= newerOnLambdaMoo(node);
  };
  forEachStatement(program.body, (statement) => {
    if (server === 'lambdamoo' && statement.kind === 'forEach' && statement.keySlot !== null)
      found ??= 'a loop with two variables';
    for (const expression of statementExpressions(statement)) forEachExpression(expression, visit);
  });
  return found;
}
