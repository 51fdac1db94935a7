/** The children of each kind of node. */
import type { Argument, Binary, Codes, Expression, Logical, Loop, LoopExit, Statement } from './ast.ts';

function values(args: Argument[] | Codes): Expression[] {
  return args ? args.map((argument) => argument.value) : [];
}

/**
 * In the order of evaluation: a catch expression's codes come before its body, and a scatter's value before its
 * defaults. An assignment's children are its target, whole, and its value.
 */
export function childExpressions(node: Expression): Expression[] {
  switch (node.kind) {
    case 'property':
      return [node.object, node.name];
    case 'index':
      return [node.base, node.index];
    case 'range':
      return [node.base, node.from, node.to];
    case 'list':
      return values(node.items);
    case 'map':
      return node.entries.flatMap(({ key, value }) => [value, key]);
    case 'verbCall':
      return [node.object, node.name, ...values(node.args)];
    case 'builtinCall':
      return values(node.args);
    case 'binary':
    case 'logical':
      return [node.left, node.right];
    case 'unary':
      return [node.operand];
    case 'conditional':
      return [node.test, node.consequent, node.alternate];
    case 'catch':
      return [...values(node.codes), node.body, ...(node.fallback ? [node.fallback] : [])];
    case 'assignment':
      return [node.target, node.value];
    case 'scatter':
      return [node.value, ...node.targets.flatMap(({ fallback }) => fallback ?? [])];
    default:
      return [];
  }
}

/** The expressions that belong to the statement itself, not to the statements inside it. */
export function statementExpressions(node: Statement): Expression[] {
  switch (node.kind) {
    case 'expression':
      return [node.expression];
    case 'if':
      return node.arms.map((arm) => arm.test);
    case 'forEach':
      return [node.collection];
    case 'forRange':
      return [node.from, node.to];
    case 'while':
      return [node.test];
    case 'fork':
      return [node.delay];
    case 'return':
      return node.value ? [node.value] : [];
    case 'tryExcept':
      return node.arms.flatMap((arm) => values(arm.codes));
    default:
      return [];
  }
}

/** In source order. A fork's body is included. */
export function childBlocks(node: Statement): Statement[][] {
  switch (node.kind) {
    case 'if':
      return [...node.arms.map((arm) => arm.body), node.otherwise];
    case 'forEach':
    case 'forRange':
    case 'while':
    case 'fork':
      return [node.body];
    case 'tryExcept':
      return [node.body, ...node.arms.map((arm) => arm.body)];
    case 'tryFinally':
      return [node.body, node.cleanup];
    default:
      return [];
  }
}

/** Visits every statement of a block, each before those inside it. */
export function forEachStatement(block: readonly Statement[], visit: (node: Statement) => void): void {
  for (const node of block) {
    visit(node);
    for (const child of childBlocks(node)) forEachStatement(child, visit);
  }
}

/** Visits an expression and everything inside it, parents first. */
export function forEachExpression(node: Expression, visit: (node: Expression) => void): void {
  if (isLink(node) && isLink(node.left)) {
    const [first, links] = chainOf(node);
    for (const link of links.toReversed()) visit(link);
    forEachExpression(first, visit);
    for (const link of links) forEachExpression(link.right, visit);
    return;
  }
  visit(node);
  for (const child of childExpressions(node)) forEachExpression(child, visit);
}

/** Whether an expression, or anything inside it, passes the test. */
export function someExpression(node: Expression, test: (node: Expression) => boolean): boolean {
  let found = false;
  forEachExpression(node, (inner) => {
    found ||= test(inner);
  });
  return found;
}

export type Link = Binary | Logical;

export const isLink = (node: Expression): node is Link => node.kind === 'binary' || node.kind === 'logical';

/**
 * `a + b + c || d` as its first operand and its operators, innermost first. Such a chain can be thousands long,
 * so every phase goes along it in a loop and never by recursion.
 */
export function chainOf(node: Expression): [first: Expression, links: Link[]] {
  const links: Link[] = [];
  let first = node;
  for (; isLink(first); first = first.left) links.push(first);
  return [first, links.reverse()];
}

/** As `childExpressions`, but all the operands of a chain of operators count as its children. */
export function operandsOf(node: Expression): Expression[] {
  if (!isLink(node)) return childExpressions(node);
  const [first, links] = chainOf(node);
  return [first, ...links.map(({ right }) => right)];
}

/** Whether a `break` or `continue` applies to a loop, given that it applies to none inside that one. */
export function exitsLoop({ slot }: LoopExit, loop: Loop): boolean {
  return slot === null || loop.slot === slot || (loop.kind === 'forEach' && loop.keySlot === slot);
}
