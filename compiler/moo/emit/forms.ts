/** Writes a lowered body twice: as a plain function, and as a generator that enters at a resume point. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { initialConstant, slotOf } from '../analyse/predefined.ts';
import type { Slot } from '../ast.ts';
import { PREDEFINED_VARIABLES } from '../vocabulary.ts';
import { ARGS, argumentList, COUNT, PARAMETERS } from './arguments.ts';
import { type Body, FRAME, POINT } from './body.ts';
import { LITERALS } from './literal.ts';
import { ENTRY, withEntries } from './resumable.ts';
import { disown, savedVariables } from './variable.ts';

type Binding = [name: js.Pattern, initial?: js.Expression];

const THIS = slotOf('this');
const SAVED = b.member(FRAME, 'saved');

const temporaries = (start: number, end: number): js.Identifier[] =>
  Array.from({ length: end - start }, (_, offset) => b.id(`$${start + offset + 1}`));

function initialValue(body: Body, slot: Slot): js.Expression | undefined {
  const name = PREDEFINED_VARIABLES[slot];
  const constant = initialConstant(slot);
  if (name === undefined) return undefined;
  if (constant !== undefined) return b.literal(constant);
  if (name === 'player') return b.member(FRAME, 'player');
  if (name === 'caller') return body.call('$callerOf', FRAME);
  if (name === 'verb') return body.call('$verbNameOf', FRAME);
  return b.member(b.member(b.member(FRAME, 'context'), 'words'), name);
}

function restoredVariables(body: Body): Binding[] {
  const { unit } = body;
  return unit.locals.map((slot, position) => {
    const value = b.index(b.member(SAVED, 'variables'), b.literal(position));
    return [unit.variable(slot), body.unboxed.has(slot) ? body.call('$unbox', value) : value];
  });
}

function declarations(body: Body, bindings: Binding[], firstFreshTemporary: number): js.Statement[] {
  const owned = [...body.unit.usage.updated].map((slot): Binding => [body.unit.ownedBy(slot), b.literal(null)]);
  const scratch = temporaries(firstFreshTemporary, body.temporaries).map((name): Binding => [name]);
  if (body.points.length > 0) scratch.push([POINT, b.literal(0)]);
  return [[...bindings, ...owned], scratch].filter((group) => group.length > 0).map((group) => b.declare('let', group));
}

function watching(body: Body, ...args: js.Expression[]): js.Statement[] {
  if (!body.unit.options.watched) return [];
  const disowned = [...body.unit.usage.updated].map((slot) => b.statement(disown(body, slot)));
  const read = b.functionExpression('$read', [], [...disowned, b.returns(savedVariables(body))]);
  return [b.statement(body.call('$watch', FRAME, read, ...args))];
}

function unwind(body: Body, lacksArgumentList = false): js.Expression {
  if (body.points.length === 0) return b.undefinedValue();
  const variables = savedVariables(body);
  if (lacksArgumentList) variables.elements[body.unit.locals.indexOf(ARGS)] = argumentList(body);
  return body.call('$unwind', FRAME, POINT, variables, b.array(temporaries(0, body.savedTemporaries)));
}

/** A fork's body takes its variables from its frame; a verb's is passed `this` and its arguments, and finds the rest. */
export function directForm(
  body: Body,
  statements: js.Statement[],
  name: string,
  isFork: boolean,
): js.FunctionExpression {
  const { unit } = body;
  const [args, self] = [unit.variable(ARGS), unit.variable(THIS)];
  const hasList =
    body.readsArgumentList || unit.usage.assigned.has(ARGS) || unit.forks.length > 0 || unit.options.watched;
  const ending = (): js.Statement => b.returns(unwind(body, !isFork && !hasList));
  const run = body.exit.used ? [b.labelled(body.exit.name, b.block(statements)), ending()] : statements;
  if (isFork) {
    const prologue = declarations(body, restoredVariables(body), 0);
    return b.functionExpression(name, [FRAME], [...prologue, ...watching(body), ...run]);
  }
  const bindings = unit.locals
    .filter((slot) => slot !== ARGS && slot !== THIS)
    .map((slot): Binding => [unit.variable(slot), initialValue(body, slot)]);
  if (unit.options.lifted) bindings.unshift([LITERALS, body.call('$literalsOf', FRAME)]);
  if (hasList) bindings.unshift([args, argumentList(body)]);
  const read = hasList || body.points.length > 0 ? PARAMETERS.length : body.argumentsRead;
  const parameters = read === null ? [] : [COUNT, ...PARAMETERS.slice(0, read)];
  const prologue = [...declarations(body, bindings, 0), ...watching(body, args)];
  return b.functionExpression(name, [FRAME, self, ...parameters], [...prologue, ...run]);
}

function restoredParameters({ unit, argumentsRead }: Body): Binding[] {
  if (argumentsRead === null) return [];
  const args = unit.variable(ARGS);
  const restore = (parameter: js.Identifier, offset: number): Binding => {
    const isGiven = b.binary('>', COUNT, b.literal(offset));
    return [parameter, b.conditional(isGiven, b.index(b.member(args, 'items'), b.literal(offset)), b.undefinedValue())];
  };
  // ToastStunt unsets a variable at its last use, so a task that it saved may have no `args`.
  const count = b.conditional(b.binary('===', args, b.undefinedValue()), b.literal(0), b.member(args, 'length'));
  return [[COUNT, count], ...PARAMETERS.slice(0, argumentsRead).map(restore)];
}

export function resumableForm(body: Body, statements: js.Statement[], name: string): js.FunctionExpression {
  const kept = temporaries(0, body.savedTemporaries).map(
    (temporary, position): Binding => [temporary, b.index(b.member(SAVED, 'temporaries'), b.literal(position))],
  );
  const turn = [
    b.declare('let', [[ENTRY, b.member(SAVED, 'point')]]),
    b.labelled(body.exit.name, b.block(withEntries(statements, body.waits, body.call('$resumed')))),
    b.statement(b.yieldValue(unwind(body))),
    // Whoever looked at the parked frame may have kept its lists.
    ...[...body.unit.usage.updated].map((slot) => b.statement(disown(body, slot))),
  ];
  const prologue = declarations(
    body,
    [...restoredVariables(body), ...restoredParameters(body), ...kept],
    body.savedTemporaries,
  );
  return b.functionExpression(name, [FRAME], [...prologue, ...watching(body), b.forLoop(null, null, null, turn)], true);
}
