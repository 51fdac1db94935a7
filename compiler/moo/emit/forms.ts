/** Writes a lowered body twice: as a plain function, and as a generator that enters at a resume point. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { initialConstant, slotOf } from '../analyse/predefined.ts';
import type { Slot } from '../ast.ts';
import { PREDEFINED_VARIABLES } from '../vocabulary.ts';
import { type Body, FRAME, POINT } from './body.ts';
import { ENTRY, withEntries } from './resumable.ts';
import { disown, savedVariables } from './variable.ts';

type Binding = [name: js.Pattern, initial?: js.Expression];

const SAVED = b.member(FRAME, 'saved');

const temporaries = (start: number, end: number): js.Identifier[] =>
  Array.from({ length: end - start }, (_, offset) => b.id(`$${start + offset + 1}`));

function initialValue(body: Body, slot: Slot): js.Expression | undefined {
  const name = PREDEFINED_VARIABLES[slot];
  const constant = initialConstant(slot);
  if (name === undefined) return undefined;
  if (constant !== undefined) return b.literal(constant);
  if (name === 'this') return b.member(FRAME, 'self');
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

function unwind(body: Body): js.Expression {
  if (body.points.length === 0) return b.undefinedValue();
  return body.call('$unwind', FRAME, POINT, savedVariables(body), b.array(temporaries(0, body.savedTemporaries)));
}

/** A fork's body takes its variables from its frame; a verb's takes `args` and finds the rest itself. */
export function directForm(body: Body, statements: js.Statement[], name: string, isFork: boolean): js.Expression {
  const { unit } = body;
  const args = slotOf('args');
  const fresh = (): Binding[] =>
    unit.locals.filter((slot) => slot !== args).map((slot) => [unit.variable(slot), initialValue(body, slot)]);
  const run = body.exit.used ? [b.labelled(body.exit.name, b.block(statements)), b.returns(unwind(body))] : statements;
  const prologue = declarations(body, isFork ? restoredVariables(body) : fresh(), 0);
  const given = isFork ? [] : [unit.variable(args)];
  return b.functionExpression(name, [FRAME, ...given], [...prologue, ...watching(body, ...given), ...run]);
}

export function resumableForm(body: Body, statements: js.Statement[], name: string): js.Expression {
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
  const prologue = declarations(body, [...restoredVariables(body), ...kept], body.savedTemporaries);
  return b.functionExpression(name, [FRAME], [...prologue, ...watching(body), b.forLoop(null, null, null, turn)], true);
}
