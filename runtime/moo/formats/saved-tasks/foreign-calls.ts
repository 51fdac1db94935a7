/**
 * ToastStunt compiles a call of a builtin that it lacks as `call_function("name", …)`, which moves every later position
 * and puts the name on the stack. A saved program spells that out, so that both servers read it alike.
 */
import type { BuiltinCall, Expression, Program as Tree } from '../../../../compiler/moo/ast.ts';
import { isToastStuntBuiltin } from '../../../../compiler/moo/bytecode/builtin-numbers.ts';
import type { ResumePoint, Vector } from '../../../../compiler/moo/bytecode/layout.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../../../../compiler/moo/walk.ts';
import type { StackSlot } from '../../tasks/task-records.ts';
import { type List, listOf, toArray } from '../../values/index.ts';

/** The calls that were rewritten, outermost first, with their old names. */
export type ForeignCalls = ReadonlyMap<BuiltinCall, string>;

/** Changes the tree in place, so that what was worked out about its nodes still holds. */
export function spellOutForeignCalls(tree: Tree): ForeignCalls {
  const calls = new Map<BuiltinCall, string>();
  const rewrite = (node: Expression): void => {
    if (node.kind !== 'builtinCall' || isToastStuntBuiltin(node.name)) return;
    calls.set(node, node.name);
    node.args.unshift({ value: { kind: 'string', at: node.at, value: node.name }, splice: false });
    Object.assign(node, { name: 'call_function' });
  };
  forEachStatement(tree.body, (statement) => {
    for (const expression of statementExpressions(statement)) forEachExpression(expression, rewrite);
  });
  return calls;
}

function contains(outer: Expression, inner: Expression): boolean {
  let found = false;
  forEachExpression(outer, (node) => {
    found ||= node === inner;
  });
  return found;
}

/** Adds the name to the arguments of each such call that `waiting` stands among. */
export function addForeignNames(stack: StackSlot[], calls: ForeignCalls, vector: Vector, waiting: Expression): void {
  for (const [call, name] of calls) {
    const position = call.args.findIndex(({ value }) => contains(value, waiting));
    if (position < 0) continue;
    const { depth } = vector.resumePoints.get(call) as ResumePoint;
    if (position === 1) stack.splice(depth, 0, listOf([name]));
    else stack[depth] = listOf([name, ...toArray(stack[depth] as List)]);
  }
}
