import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { If } from '../ast.ts';
import { type Body, type Branch, jumps } from './body.ts';
import { lowerTest } from './expression.ts';
import { emitBlock, lineOf } from './statement.ts';

/** JavaScript nests each `else if` in the one before, and its parser has only so much stack. */
const LONGEST_CHAIN = 40;

interface Arm {
  /** What must run before the test. */
  readonly before: js.Statement[];
  readonly test: js.Expression;
  readonly branch: Branch;
}

export function emitIf(body: Body, node: If): void {
  const arms = node.arms.map((arm): Arm => {
    let test: js.Expression = b.literal(false);
    const lowerArmTest = (): void => {
      test = body.withTemporaries(() =>
        body.onLine(lineOf(body, arm), arm.at, [arm.test], () => lowerTest(body, arm.test)),
      );
      body.charge(1);
    };
    const before = body.aside(lowerArmTest);
    return { before, test, branch: body.branch(() => emitBlock(body, arm.body)) };
  });
  const otherwise = body.branch(() => emitBlock(body, node.otherwise));
  // The last way through decides what is owed afterwards, so a missing `else` needs no statement.
  body.owed = otherwise.owed ?? arms.findLast(({ branch }) => branch.owed !== null)?.branch.owed ?? 0;
  const tests = arms.map(({ test, branch }, position) =>
    b.at(body.mapped(node.arms[position].at), b.when(test, body.rejoin(branch))),
  );
  if (arms.length <= LONGEST_CHAIN && arms.every(({ before }, position) => position === 0 || before.length === 0)) {
    const [chain] = tests.reduceRight(
      (rest, test): js.Statement[] => [{ ...test, alternate: b.when(test.test, [], rest).alternate }],
      otherwise.statements,
    );
    body.adopt([...arms[0].before, chain]);
    return;
  }
  const label = body.label('if');
  for (const { consequent } of tests) {
    const { body: statements } = consequent as js.BlockStatement;
    if (!jumps(statements.at(-1))) statements.push(body.leave(label));
  }
  const flat = [...arms.flatMap(({ before }, position) => [...before, tests[position]]), ...otherwise.statements];
  body.adopt(label.used ? [b.labelled(label.name, b.block(flat))] : flat);
}
