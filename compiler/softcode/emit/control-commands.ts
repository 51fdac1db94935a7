/** The commands that become JavaScript's own control flow. The lists inside them become inner functions. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Body, Operand, Use } from '../action-ast.ts';
import type { Control } from '../command-signature.ts';
import type { ActionEmitter } from './actions.ts';
import { invoke, TASK } from './unit.ts';

/** `begins` is the test that must pass before any argument is evaluated. */
type Form = (emitter: ActionEmitter, use: Use, site: js.Identifier, begins: js.Expression) => js.Statement;

const perform = (target: js.Expression, method: string, ...args: js.Expression[]): js.Statement =>
  b.statement(invoke(target, method, ...args));

const holds = (emitter: ActionEmitter, { left }: Use, site: js.Identifier): js.Expression =>
  invoke(site, 'holds', TASK, emitter.operand(left[0]));

const stopping =
  (wanted: boolean): Form =>
  (emitter, use, site, begins) => {
    const test = holds(emitter, use, site);
    const stop = invoke(site, 'stop', TASK, ...emitter.inner('instead', use.parts[0] as Body));
    return b.when(begins, [b.guard(wanted ? test : b.not(test), b.returns(stop))]);
  };

const branching =
  (wanted: boolean): Form =>
  (emitter, use, site, begins) => {
    const test = holds(emitter, use, site);
    const [taken = [], otherwise] = use.parts
      .slice(0, wanted ? 2 : 1)
      .map((body) => [perform(site, 'inline', TASK, ...emitter.inner('branch', body as Body))]);
    return b.when(begins, [b.when(wanted ? test : b.not(test), taken, otherwise)]);
  };

const choosing: Form = (emitter, { left, parts }, site, begins) => {
  const choice = b.id(emitter.unit.name('choice'));
  const take = (body: Body | Operand): js.Statement =>
    perform(choice, 'take', ...emitter.inner('branch', body as Body));
  const statements: js.Statement[] = [b.constant(choice, invoke(site, 'choose', TASK, emitter.operand(left[0])))];
  for (let at = 0; at + 1 < parts.length; at += 2) {
    const pattern = parts[at] as Operand;
    const matches = invoke(choice, 'matches', emitter.operand(pattern));
    const test = at === 0 ? matches : b.logical('&&', b.member(choice, 'isOpen'), matches);
    statements.push(emitter.unit.at(pattern.offset, b.guard(test, take(parts[at + 1]))));
  }
  if (parts.length % 2 === 1) statements.push(b.guard(invoke(choice, 'defaults'), take(parts[parts.length - 1])));
  return b.when(begins, [...statements, perform(site, 'endChoice', TASK, choice, b.literal(parts.length > 0))]);
};

const looping: Form = (emitter, { left, parts }, site, begins) => {
  const loop = b.id(emitter.unit.name('loop'));
  const start = invoke(site, 'loop', TASK, emitter.operand(left[0]), ...emitter.inner('round', parts[0] as Body));
  return b.when(begins, [
    b.constant(loop, start),
    b.whileLoop(invoke(loop, 'advance'), [perform(loop, 'runRound')]),
    perform(site, 'endLoop', TASK, loop),
  ]);
};

const waiting: Form = (emitter, { left, parts, hasRight }, site, begins) => {
  const delay = emitter.operand(left[0]);
  const later = hasRight ? emitter.inner('later', parts[0] as Body) : [];
  return b.when(begins, [perform(site, 'run', TASK, delay, ...later)]);
};

export const CONTROL_COMMANDS: Readonly<Record<Control, Form>> = {
  break: stopping(true),
  assert: stopping(false),
  ifelse: branching(true),
  skip: branching(false),
  switch: choosing,
  dolist: looping,
  wait: waiting,
};
