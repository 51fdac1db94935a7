import { grantPowers } from '../commands/flags.ts';
import { type EagerFunction, group, type Result } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { attributeFlagNames } from '../world/attribute.ts';
import { findAttribute, ownAttribute } from '../world/attributes.ts';
import { type Flag, Perm } from '../world/flag-table.ts';
import { canSeeFlag, type FlagKind, flagLetters, flagNames, seesFlag } from '../world/flags.ts';
import { type MushObject, Types } from '../world/object.ts';
import { splitOnce, upper, words } from '../world/text.ts';
import { definePlain } from './support/define.ts';
import { findObject, objectArgument, readableAttribute, requireCommand } from './support/objects.ts';

/** The flags or powers of the game that `who` may know of, by name. */
export function knownFlags(who: MushObject, kind: FlagKind): Flag[] {
  const secret = Perm.internal | (who.isGod ? 0 : Perm.disabled) | (who.privileged ? 0 : Perm.dark | Perm.mdark);
  return who.world[kind].all.filter(({ setBy }) => !(setBy & secret)).sort((a, b) => (a.name < b.name ? -1 : 1));
}

const knownNames = (who: MushObject, kind: FlagKind): string => knownFlags(who, kind).map(({ name }) => name).join(' ');

function showFlags(frame: Frame, path: string, form: 'letters' | 'names'): string {
  const [name, attributeName] = splitOnce(path, '/');
  const object = objectArgument(frame, name);
  if (attributeName === undefined) return (form === 'letters' ? flagLetters : flagNames)(frame.executor, object);
  const attribute = readableAttribute(frame, object, attributeName, ownAttribute);
  return attribute ? attributeFlagNames[form](attribute.flags) : '#-1';
}

function hasAttributeFlag(frame: Frame, name: string, attributeName: string, flags: string): Result {
  const object = findObject(frame, name);
  const attribute = object && findAttribute(object, upper(attributeName));
  const wanted = attributeFlagNames.parse(flags);
  return attribute && wanted !== 0 ? attribute.has(wanted) : '#-1';
}

function hasLetter(who: MushObject, object: MushObject, letter: string): boolean {
  const flag = who.world.flags.findLetter(letter, Types[object.type]);
  if (flag) return object.is(flag.key) && canSeeFlag(who, object, flag);
  return object.type !== 'garbage' && letter === upper(object.type[0]);
}

/** A test of several flags, each perhaps negated with `!`. It stops at the first that decides it. */
function combination(needs: 'all' | 'any', written: 'letters' | FlagKind): EagerFunction {
  const what = written === 'letters' ? 'flags, given by letter' : `${written}, given by name`;
  return definePlain(`object, ${written}`, `Whether an object has ${needs} of some ${what}; \`!\` negates one.`, (frame, name, list) => {
    const { executor } = frame;
    const object = objectArgument(frame, name, '0');
    const terms = written === 'letters' ? (list.match(/!?./gs) ?? []) : list.trim() ? words(list) : [''];
    for (const term of terms) {
      const flag = term.replace(/^!/, '');
      if (flag === '') return written === 'powers' ? '#-1 INVALID POWER' : '#-1 INVALID FLAG';
      const has = written === 'letters' ? hasLetter(executor, object, flag) : seesFlag(executor, object, flag, written);
      const holds = has === (flag === term);
      if (holds === (needs === 'any')) return holds;
    }
    return needs === 'all';
  });
}

export const flags = group('Flags and powers', {
  flags: definePlain('[object/attribute]', "The letters of an object's or attribute's flags, or of all flags.", (frame, path) =>
    path === undefined ? knownFlags(frame.executor, 'flags').map(({ letter }) => letter).join('') : showFlags(frame, path, 'letters')),
  lflags: definePlain('[object/attribute]', "The names of an object's or attribute's flags, or of all flags.", (frame, path) =>
    path === undefined ? knownNames(frame.executor, 'flags') : showFlags(frame, path, 'names')),
  hasflag: definePlain('object/attribute, flag', 'Whether an object or attribute has a flag.', (frame, path, flag) => {
    const [name, attribute] = splitOnce(path, '/');
    return attribute === undefined ? seesFlag(frame.executor, objectArgument(frame, name), flag) : hasAttributeFlag(frame, name, attribute, flag);
  }),
  haspower: definePlain('object, power', 'Whether an object has a power.', (frame, name, power) => seesFlag(frame.executor, objectArgument(frame, name), power, 'powers')),
  powers: definePlain('[object[, power]]', "An object's powers, or all powers; or grants one as @power does.", (frame, name, power) => {
    if (name === undefined) return knownNames(frame.executor, 'powers');
    if (power === undefined) return flagNames(frame.executor, objectArgument(frame, name), 'powers');
    grantPowers(requireCommand(frame, '@POWER'), name, power);
    return '';
  }),
  andflags: combination('all', 'letters'),
  orflags: combination('any', 'letters'),
  andlflags: combination('all', 'flags'),
  orlflags: combination('any', 'flags'),
  andlpowers: combination('all', 'powers'),
  orlpowers: combination('any', 'powers'),
});
