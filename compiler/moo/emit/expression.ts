/** Lowers expressions: statements go into the body, and what remains comes back as an operand. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Expression } from '../ast.ts';
import { emitArgumentScatter, lowerArgument, lowerArgumentTest } from './arguments.ts';
import { lowerAssignment } from './assignment.ts';
import type { Body } from './body.ts';
import { lowerBuiltinCall } from './builtin-call.ts';
import { lowerCatch } from './catch.ts';
import { lowerChain } from './chain.ts';
import { lowerConditional, NO_RESULT } from './choice.ts';
import { lowerList, lowerMap } from './collection.ts';
import { lowerBound, lowerIndex, lowerRange } from './indexing.ts';
import { lowerLiteral } from './literal.ts';
import { asTest, asValue, type Operand } from './operand.ts';
import { lowerUnary } from './operator.ts';
import { lowerProbe } from './probe.ts';
import { lowerProperty } from './property.ts';
import { lowerScatter } from './scatter.ts';
import { lowerVariable } from './variable.ts';
import { lowerVerbCall } from './verb-call.ts';

/**
 * What becomes of a value. `borrow` promises that no reference to it is kept, so a list that is being
 * updated in place stays so; `test` needs only its truth, and `effect` nothing.
 */
export type Use = 'keep' | 'borrow' | 'test' | 'effect';

export function lower(body: Body, node: Expression, use: Use = 'keep'): Operand {
  const probe = lowerProbe(body, node);
  if (probe) return probe;
  switch (node.kind) {
    case 'variable':
      return lowerVariable(body, node, use);
    case 'property':
      return lowerProperty(body, node);
    case 'index':
      return lowerArgument(body, node) ?? lowerIndex(body, node);
    case 'range':
      return lowerRange(body, node);
    case 'first':
    case 'last':
      return lowerBound(body, node);
    case 'list':
      return lowerList(body, node.items, 'value');
    case 'map':
      return lowerMap(body, node);
    case 'verbCall':
      return lowerVerbCall(body, node);
    case 'builtinCall':
      return lowerBuiltinCall(body, node);
    case 'binary':
    case 'logical':
      return lowerChain(body, node, use);
    case 'unary':
      return lowerUnary(body, node);
    case 'conditional':
      return lowerConditional(body, node, use);
    case 'catch':
      return lowerCatch(body, node);
    case 'assignment':
      return lowerAssignment(body, node, use);
    case 'scatter':
      return use === 'effect' && emitArgumentScatter(body, node) ? NO_RESULT : lowerScatter(body, node);
    default:
      return lowerLiteral(body, node);
  }
}

export function lowerValue(body: Body, node: Expression): js.Expression {
  return asValue(body.unit, lower(body, node));
}

export function lowerTest(body: Body, node: Expression): js.Expression {
  return lowerArgumentTest(body, node) ?? asTest(body.unit, lower(body, node, 'test'));
}

export function lowerEffect(body: Body, node: Expression): void {
  const { code, held } = lower(body, node, 'effect');
  if (!held) body.emit(b.statement(code));
}

/** Lowers `rest` after `first`, which is evaluated beforehand if `rest` has statements. */
export function lowerAfter<Rest>(
  body: Body,
  first: Operand,
  later: readonly Expression[],
  rest: (first: Operand) => Rest,
): [Operand, Rest] {
  const settled = later.some((node) => body.unit.needsStatements(node)) ? body.hold(first) : first;
  return [settled, body.withStack([settled.held], () => rest(settled))];
}

/** Lowers operands that are evaluated from left to right. */
export function lowerAll(body: Body, nodes: readonly Expression[], use: Use = 'keep'): Operand[] {
  const lastWithStatements = nodes.findLastIndex((node) => body.unit.needsStatements(node));
  return body.withStack([], () =>
    nodes.map((node, position) => {
      const operand = lower(body, node, use);
      if (position >= lastWithStatements) return operand;
      const settled = body.hold(operand);
      body.stack.push(settled.held as NonNullable<Operand['held']>);
      return settled;
    }),
  );
}
