/** `iter()` and `switch()`, whose bodies have text spliced into them. */

import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mayObserveSwitch } from '../analyse/observers.ts';
import { type Call, constantText, type Deferred, type Expression, listsContents } from '../ast.ts';
import type { Emitter } from './expression.ts';
import { FRAME } from './unit.ts';

/**
 * The value of a body whose tokens stand for `variables`. The compiled body serves while `spliced` is inert;
 * otherwise `splice` makes the text that PennMUSH would have evaluated.
 */
function emitBody(
  emitter: Emitter,
  { depth, recursion }: Call,
  { source, mode, body, holes = new Map() }: Deferred,
  variables: ReadonlyMap<string, string>,
  splice: (source: js.Expression) => js.Expression,
): js.Expression {
  const slowly = () => emitter.evaluateLater(splice(emitter.source(source)), mode, { depth, recursion: recursion + 1 });
  if (!body) return slowly();
  for (const [token, hole] of holes) emitter.holes.set(hole, variables.get(token) as string);
  const compiled = emitter.meter.branch(() => emitter.value(body));
  for (const hole of holes.values()) emitter.holes.delete(hole);
  const text = ['##', '#$'].find((token) => holes.has(token));
  if (!text) return compiled;
  return b.conditional(emitter.unit.runtime('isInert', b.id(variables.get(text) as string)), compiled, slowly());
}

export function emitIter(emitter: Emitter, call: Call, asList: boolean): js.Expression {
  const { unit } = emitter;
  const [list, body, delimiter, separator] = call.deferred;
  const operand = (deferred: Deferred | undefined) =>
    deferred ? emitter.text(deferred.body as Expression) : b.literal(' ');
  return emitter.subroutine('iter', call.offset, () => {
    const statements: js.Statement[] = [];
    let splitter = operand(delimiter);
    if (delimiter && (constantText(delimiter.body)?.length ?? 2) > 1) {
      statements.push(
        b.constant('$delimiter', splitter),
        b.guard(b.not(unit.runtime('isDelimiter', b.id('$delimiter'))), b.returns(unit.runtime('badDelimiter'))),
      );
      splitter = b.id('$delimiter');
      emitter.meter.forget();
    }
    const operands = [splitter, operand(separator), emitter.list(list.body as Expression)];
    const start = unit.runtime('beginLoop', FRAME, ...operands, b.literal(asList));
    const variables = new Map([
      ['##', unit.name('item')],
      ['#@', unit.name('position')],
    ]);
    const bindings = [...(body.holes?.keys() ?? [])].map((token) =>
      b.constant(variables.get(token) as string, b.member('$loop', token === '##' ? 'item' : 'position')),
    );
    const value = emitBody(emitter, call, body, variables, (source) => b.call(b.member('$loop', 'splice'), source));
    const collect = body.body?.length === 1 && listsContents(body.body[0]) ? 'collectContents' : 'collect';
    return [
      ...statements,
      b.constant('$loop', start),
      b.whileLoop(b.call(b.member('$loop', 'advance')), [
        ...bindings,
        b.statement(b.call(b.member('$loop', collect), value)),
      ]),
      b.returns(b.call(b.member('$loop', 'end'))),
    ];
  });
}

export function emitSwitch(emitter: Emitter, call: Call, wild: boolean): js.Expression {
  const { unit, meter } = emitter;
  const [subject, ...rest] = call.deferred;
  // The frame need not know of the subject or the captures unless something could ask for them.
  const isObserved = rest.some(mayObserveSwitch);
  return emitter.subroutine(wild ? 'switch_' : 'case_', call.offset, () => {
    const name = unit.name('subject');
    const value = emitter.value(subject.body as Expression);
    const statements: js.Statement[] = [b.constant(name, wild ? value : unit.runtime('text', value))];
    if (wild) statements.push(b.constant('$plain', unit.runtime('withoutMarkup', b.id(name))));
    if (isObserved)
      statements.push(b.constant('$switch', unit.runtime('beginSwitch', FRAME, b.id(name), b.literal(wild))));
    const finish = (branch: Deferred | undefined): js.Statement => {
      const splice = (source: js.Expression) => unit.runtime('spliceSubject', source, b.id(name));
      const result = branch ? emitBody(emitter, call, branch, new Map([['#$', name]]), splice) : b.literal('');
      return b.returns(isObserved ? b.call(b.member('$switch', 'end'), result) : result);
    };
    const matches = (pattern: Expression): js.Expression => {
      if (!wild) return b.binary('===', b.id(name), emitter.string(pattern));
      const constant = constantText(pattern);
      const compiled =
        constant === undefined
          ? unit.runtime('pattern', emitter.value(pattern))
          : unit.link('pattern', 'pattern', constant);
      if (isObserved) return b.call(b.member('$switch', 'matches'), compiled, b.id('$plain'));
      return b.call(b.member(compiled, 'test'), b.id(name), b.id('$plain'));
    };
    for (let at = 0; at + 1 < rest.length; at += 2) {
      statements.push(
        b.guard(
          meter.branch(() => matches(rest[at].body as Expression)),
          finish(rest[at + 1]),
        ),
      );
    }
    return [...statements, finish(rest.length % 2 === 1 ? rest[rest.length - 1] : undefined)];
  });
}
