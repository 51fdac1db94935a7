/** The functions that become JavaScript's own control flow. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Call, Expression } from '../ast.ts';
import { chain, type Emitter } from './expression.ts';
import { emitIter, emitSwitch } from './splicing.ts';

type Form = (emitter: Emitter, call: Call, asList: boolean) => js.Expression;

const MOST_NESTED_CLAUSES = 4;

const bodies = (call: Call): Expression[] => call.deferred.map(({ body }) => body as Expression);

const conditional =
  (wanted: boolean): Form =>
  (emitter, call) => {
    const { meter } = emitter;
    const args = bodies(call);
    const clauses: [js.Expression, js.Expression][] = [];
    for (let at = 0; at + 1 < args.length; at += 2) {
      const test = emitter.condition(args[at]);
      clauses.push([wanted ? test : b.not(test), meter.branch(() => emitter.value(args[at + 1]))]);
    }
    const otherwise = meter.branch(() => emitter.value(args.length % 2 === 1 ? args[args.length - 1] : []));
    if (clauses.length <= MOST_NESTED_CLAUSES) {
      return clauses.reduceRight((rest, [test, result]) => b.conditional(test, result, rest), otherwise);
    }
    return emitter.subroutine('cond', call.offset, () => [
      ...clauses.map(([test, result]) => b.guard(test, b.returns(result))),
      b.returns(otherwise),
    ]);
  };

const shortCircuit =
  (operator: '&&' | '||', ifTrue: 0 | 1): Form =>
  (emitter, call) => {
    const tests = bodies(call).map((body) => emitter.meter.branch(() => emitter.condition(body)));
    const test = chain(tests, (few) => few.reduce((left, right) => b.logical(operator, left, right)));
    return b.conditional(test, b.literal(ifTrue), b.literal(1 - ifTrue));
  };

const firstThat =
  (accepts: (emitter: Emitter, value: js.Expression) => js.Expression): Form =>
  (emitter, call) =>
    emitter.subroutine('firstof', call.offset, () => {
      const values = bodies(call).map((body) => emitter.meter.branch(() => emitter.value(body)));
      const last = values.pop() ?? b.literal('');
      const tries = values.map((value) =>
        b.guard(accepts(emitter, b.assign('$value', value)), b.returns(b.id('$value'))),
      );
      return [b.declare('let', [['$value']]), ...tries, b.returns(last)];
    });

export const CONTROL_FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ['if', conditional(true)],
  ['ifelse', conditional(true)],
  ['cond', conditional(true)],
  ['ncond', conditional(false)],
  ['cand', shortCircuit('&&', 1)],
  ['ncand', shortCircuit('&&', 0)],
  ['cor', shortCircuit('||', 1)],
  ['ncor', shortCircuit('||', 0)],
  ['firstof', firstThat((emitter, value) => emitter.unit.runtime('isTrue', value))],
  ['strfirstof', firstThat((_, value) => b.binary('!==', value, b.literal('')))],
  ['switch', (emitter, call) => emitSwitch(emitter, call, true)],
  ['case', (emitter, call) => emitSwitch(emitter, call, false)],
  ['iter', (emitter, call, asList) => emitIter(emitter, call, asList)],
  ['lit', (emitter, call) => emitter.source(call.deferred[0].source)],
  ['@@', () => b.literal('')],
]);
