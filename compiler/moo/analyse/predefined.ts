import type { Slot } from '../ast.ts';
import { PREDEFINED_VARIABLES, type PredefinedVariable, TypeCode } from '../vocabulary.ts';
import { ANY, BOOL, intBetween, LIST, OBJ, STR, type Type, UNSET } from './types.ts';

export const slotOf = (name: PredefinedVariable): Slot => PREDEFINED_VARIABLES.indexOf(name);

const CONSTANTS = new Map<Slot, number | boolean>(
  Object.entries({ ...TypeCode, NUM: TypeCode.INT, true: true, false: false }).map(([name, value]) => [
    slotOf(name as PredefinedVariable),
    value,
  ]),
);

/** The value that a type's name, `true` or `false` starts with. */
export function initialConstant(slot: Slot): number | boolean | undefined {
  return CONSTANTS.get(slot);
}

/** The variables whose current values a callee inherits, besides `player`. */
export const COMMAND_WORDS: readonly Slot[] = (
  ['argstr', 'dobj', 'dobjstr', 'prepstr', 'iobj', 'iobjstr'] as const
).map(slotOf);

const KNOWN = new Map([
  [slotOf('player'), OBJ],
  [slotOf('verb'), STR],
  [slotOf('args'), LIST],
]);

export function initialType(slot: Slot): Type {
  if (slot >= PREDEFINED_VARIABLES.length) return UNSET;
  const constant = initialConstant(slot);
  if (constant === undefined) return KNOWN.get(slot) ?? ANY;
  return typeof constant === 'boolean' ? BOOL : intBetween(constant, constant);
}
