/**
 * The few lines between compiled code and a library function. Each function gets a copy of its own: V8 learns about
 * one piece of code at a time, and in an adapter shared by all functions every call would be to an unknown target.
 */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mangle } from '../../emit/names.ts';
import { print } from '../../emit/print.ts';
import { FRAME } from './unit.ts';

/** No buffer is shorter. */
const SURE_TO_FIT = 1023;

const parametersFor = (count: number): js.Identifier[] => Array.from({ length: count }, (_, at) => b.id(`$${at}`));

const isString = (value: js.Expression): js.Expression =>
  b.binary('===', b.unary('typeof', value), b.literal('string'));

function script(name: string, needs: string[], parameters: (js.Identifier | string)[], body: js.Statement[]): string {
  const adapter = b.functionExpression(mangle(name), [FRAME, ...parameters], body);
  return print(b.program([b.constant(b.objectPattern(needs), b.id('$runtime')), b.returns(adapter)]));
}

/** Lets `$run`, a function of strings that may fail, take and give values. `$read` prints or strips an argument. */
export function textAdapter(name: string, count: number, stripsMarkup: boolean): string {
  const parameters = parametersFor(count);
  const args = parameters.map((value) =>
    stripsMarkup ? b.call('$read', value) : b.conditional(isString(value), value, b.call('$read', value)),
  );
  const result = b.id('$result');
  const fits = b.logical('&&', isString(result), b.binary('<=', b.member(result, 'length'), b.literal(SURE_TO_FIT)));
  const attempt = [
    b.constant(result, b.call('$run', FRAME, ...args)),
    b.returns(b.conditional(fits, result, b.call('$value', result))),
  ];
  return script(name, ['$run', '$read', '$value', '$failure'], parameters, [
    b.tryCatch(attempt, '$thrown', [b.returns(b.call('$failure', b.id('$thrown')))]),
  ]);
}

/** For a function that runs softcode: adds the nesting of its call, which comes before the arguments, to the frame's. */
export function nestingAdapter(name: string, count: number): string {
  const parameters = parametersFor(count);
  const move = (operator: js.AssignmentOperator): js.Statement[] =>
    ['depth', 'recursion'].map((field) => b.statement(b.assign(b.member(FRAME, field), b.id(`$${field}`), operator)));
  return script(
    name,
    ['$run'],
    ['$depth', '$recursion', ...parameters],
    [
      ...move('+='),
      b.constant('$result', b.call('$run', FRAME, ...parameters)),
      ...move('-='),
      b.returns(b.id('$result')),
    ],
  );
}
