/**
 * Rewrites a body's statements so that they can be entered at a resume point. While `$entry` names a point,
 * everything before it is skipped and each branch and loop around it is taken; the point itself clears `$entry`.
 */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';

export const ENTRY = b.id('$entry');

const isRunning = b.binary('===', ENTRY, b.literal(0));
const isSeeking = b.binary('!==', ENTRY, b.literal(0));

/** Also true while running. An earlier point has been reached by then, so only the upper bound matters. */
const reaches = (lastPoint: number): js.Expression => b.binary('<=', ENTRY, b.literal(lastPoint));

/** A rewritten statement or block, with the highest point in it; 0 when it has none and is unchanged. */
type Rewritten<Node> = [node: Node, lastPoint: number];

export function withEntries(
  statements: js.Statement[],
  waits: ReadonlyMap<js.Statement, number>,
  resumed: js.Expression,
): js.Statement[] {
  function rewriteBlock(block: js.Statement[]): Rewritten<js.Statement[]> {
    const rewritten = block.map(rewrite);
    const last = rewritten.findLastIndex(([, point]) => point > 0);
    if (last < 0) return [block, 0];
    const result: js.Statement[] = [];
    let skipped: js.Statement[] = [];
    for (const [position, [node, point]] of rewritten.slice(0, last + 1).entries()) {
      if (point === 0) {
        skipped.push(node);
        continue;
      }
      if (skipped.length > 0) result.push(b.when(isRunning, skipped));
      skipped = [];
      result.push(
        position === last
          ? node
          : b.guard(reaches(point), node.type === 'ExpressionStatement' ? node : b.block([node])),
      );
    }
    return [[...result, ...block.slice(last + 1)], rewritten[last][1]];
  }

  function rewrite(node: js.Statement): Rewritten<js.Statement> {
    switch (node.type) {
      case 'ExpressionStatement': {
        const point = waits.get(node);
        if (point === undefined) return [node, 0];
        const call = node.expression as js.AssignmentExpression;
        const right = b.conditional(isRunning, call.right, b.sequence(b.assign(ENTRY, b.literal(0)), resumed));
        return [{ ...node, expression: { ...call, right } }, point];
      }
      case 'BlockStatement': {
        const [body, point] = rewriteBlock(node.body);
        return [point > 0 ? { ...node, body } : node, point];
      }
      case 'LabeledStatement': {
        const [body, point] = rewrite(node.body);
        return [{ ...node, body }, point];
      }
      case 'TryStatement': {
        const [block, point] = rewrite(node.block);
        return [{ ...node, block: block as js.BlockStatement }, point];
      }
      case 'ForStatement': {
        const [body, point] = rewrite(node.body);
        return [
          point > 0 ? { ...node, body, test: node.test ? b.logical('||', isSeeking, node.test) : null } : node,
          point,
        ];
      }
      case 'IfStatement':
        return rewriteIf(node);
      default:
        return [node, 0];
    }
  }

  function rewriteIf(node: js.IfStatement): Rewritten<js.Statement> {
    const [consequent, inConsequent] = rewrite(node.consequent);
    const [alternate, inAlternate] = node.alternate ? rewrite(node.alternate) : [null, 0];
    if (inConsequent === 0 && inAlternate === 0) return [node, 0];
    let test: js.Expression = b.conditional(isRunning, node.test, reaches(inConsequent));
    if (inConsequent === 0) test = b.logical('&&', isRunning, node.test);
    else if (inAlternate === 0) test = b.logical('||', isSeeking, node.test);
    return [{ ...node, test, consequent, alternate }, Math.max(inConsequent, inAlternate)];
  }

  return rewriteBlock(statements)[0];
}
