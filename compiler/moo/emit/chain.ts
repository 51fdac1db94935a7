/** Chains of operators, which can be thousands long. JavaScript's parser and our printer both recurse, so the code must stay shallow. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Expression } from '../ast.ts';
import { chainOf, type Link } from '../walk.ts';
import type { Body, TemporaryVariable } from './body.ts';
import { lowerLogical } from './choice.ts';
import { lower, lowerAfter, lowerTest, type Use } from './expression.ts';
import { type Operand, testOperand } from './operand.ts';
import { lowerBinary } from './operator.ts';

const DEEPEST_NESTING = 24;

/** Applies `step` for each item in turn, putting the result so far in a temporary whenever its code grows deep. */
export function foldFlat<Item>(
  body: Body,
  first: Operand,
  items: readonly Item[],
  hasStatements: (item: Item) => boolean,
  step: (soFar: Operand, item: Item, position: number) => Operand,
): Operand {
  let soFar = first;
  let earlier: js.Expression[] = [];
  let temporary: TemporaryVariable | undefined;
  const whole = (): Operand => {
    const operand = earlier.length === 0 ? soFar : { ...soFar, code: b.sequenceOf([...earlier, soFar.code]) };
    earlier = [];
    return operand;
  };
  for (const [position, item] of items.entries()) {
    if (hasStatements(item)) {
      soFar = whole();
    } else if (position > 0 && position % DEEPEST_NESTING === 0 && !soFar.held) {
      temporary ??= body.temporary();
      earlier.push(b.assign(temporary, soFar.code));
      soFar = { ...soFar, code: temporary };
    }
    soFar = step(soFar, item, position);
  }
  return whole();
}

/** What becomes of a link's left operand, given what becomes of the link. */
function useOfLeft(link: Link, use: Use): Use {
  if (link.kind === 'logical') return use === 'keep' || use === 'borrow' ? 'keep' : 'test';
  // Adding to a list keeps both operands.
  return link.operator === '+' ? 'keep' : 'borrow';
}

export function lowerChain(body: Body, node: Expression, use: Use): Operand {
  const [first, links] = chainOf(node);
  const uses: Use[] = [use];
  for (const link of links.toReversed()) uses.push(useOfLeft(link, uses.at(-1) as Use));
  uses.reverse();
  const start = uses[0] === 'test' ? testOperand(lowerTest(body, first)) : lower(body, first, uses[0]);
  const hasStatements = (link: Link): boolean =>
    body.unit.needsStatements(link.right) || (link === node && link.kind === 'logical' && use === 'effect');
  return foldFlat(body, start, links, hasStatements, (left, link, position) => {
    if (link.kind === 'logical') return lowerLogical(body, link, left, uses[position + 1]);
    return lowerBinary(
      body,
      link,
      ...lowerAfter(body, left, [link.right], () => lower(body, link.right, uses[position])),
    );
  });
}
