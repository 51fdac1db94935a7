import type { Diagnostic } from '../../emit/diagnostics.ts';
import type { Loop, Program, Statement } from '../ast.ts';
import { childBlocks, exitsLoop } from '../walk.ts';
import { finding } from './finding.ts';

function isComment(node: Statement): boolean {
  return node.kind === 'expression' && node.expression.kind === 'string';
}

/**
 * The first statement, comments aside, of each stretch that control never reaches. `raise()` does not end a stretch,
 * since in a verb without the `d` flag it returns.
 */
export function findUnreachableCode(program: Program): Diagnostic[] {
  const findings: Diagnostic[] = [];
  const loops: { readonly node: Loop; isBroken: boolean }[] = [];

  /** This and the next return whether control can get to the end. */
  function block(body: Statement[]): boolean {
    const last = body.findIndex((node) => !statement(node));
    if (last < 0) return true;
    const dead = body.slice(last + 1).find((node) => !isComment(node));
    if (dead) findings.push(finding('unreachable-code', 'this code can never run', dead.at));
    return false;
  }

  function statement(node: Statement): boolean {
    switch (node.kind) {
      case 'return':
      case 'continue':
        return false;
      case 'break': {
        const target = loops.findLast((loop) => exitsLoop(node, loop.node));
        if (target) target.isBroken = true;
        return false;
      }
      case 'while':
      case 'forEach':
      case 'forRange': {
        const loop = { node, isBroken: false };
        loops.push(loop);
        block(node.body);
        loops.pop();
        return loop.isBroken || !(node.kind === 'while' && node.test.kind === 'int' && node.test.value !== 0);
      }
      default: {
        const ends = childBlocks(node).map(block);
        if (node.kind === 'tryFinally') return !ends.includes(false);
        return node.kind === 'if' || node.kind === 'tryExcept' ? ends.includes(true) : true;
      }
    }
  }

  block(program.body);
  return findings;
}
