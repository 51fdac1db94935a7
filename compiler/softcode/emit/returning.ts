import type * as js from 'estree';
import * as b from '../../emit/builders.ts';

/** Statements that return `value`. Its outer conditionals become `if`s, which read better than one long line. */
export function returning(value: js.Expression): js.Statement[] {
  if (value.type !== 'ConditionalExpression') return [b.returns(value)];
  const { test, consequent, alternate } = value;
  const taken = returning(consequent);
  return [taken.length === 1 ? b.guard(test, taken[0]) : b.when(test, taken), ...returning(alternate)];
}
