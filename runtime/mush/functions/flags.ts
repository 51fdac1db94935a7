import { listedFlags } from '../actions/flag-listing.ts';
import { grantPowers } from '../actions/flags.ts';
import { type EagerFunction, group, type Result } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { attributeFlagNames } from '../world/attribute.ts';
import { findAttribute, ownAttribute } from '../world/attributes.ts';
import { type FlagKind, flagLetters, flagNames, seesFlag, testFlags } from '../world/flags.ts';
import type { MushObject } from '../world/object.ts';
import { splitOnce, upper } from '../world/text.ts';
import { definePlain } from './define.ts';
import { findObject, objectArgument, readableAttribute, requireCommand } from './object-arguments.ts';

const knownNames = (who: MushObject, kind: FlagKind): string =>
  listedFlags(who, kind)
    .map(({ name }) => name)
    .join(' ');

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

/** A test of several flags, each perhaps negated with `!`. */
function combination(needs: 'all' | 'any', written: 'letters' | FlagKind): EagerFunction {
  const what = written === 'letters' ? 'flags, given by letter' : `${written}, given by name`;
  const kind = written === 'powers' ? 'powers' : 'flags';
  return definePlain(
    `object, ${written}`,
    `Whether an object has ${needs} of some ${what}; \`!\` negates one.`,
    (frame, name, list) => {
      const results = testFlags(frame.executor, objectArgument(frame, name, '0'), list, written !== 'letters', kind);
      if (!results || (results.length === 0 && written !== 'letters'))
        return `#-1 INVALID ${kind === 'powers' ? 'POWER' : 'FLAG'}`;
      return needs === 'all' ? !results.includes(false) : results.includes(true);
    },
  );
}

export const flags = group('Flags and powers', {
  flags: definePlain(
    '[object/attribute]',
    "The letters of an object's or attribute's flags, or of all flags.",
    (frame, path) =>
      path === undefined
        ? listedFlags(frame.executor, 'flags')
            .map(({ letter }) => letter)
            .join('')
        : showFlags(frame, path, 'letters'),
  ),
  lflags: definePlain(
    '[object/attribute]',
    "The names of an object's or attribute's flags, or of all flags.",
    (frame, path) => (path === undefined ? knownNames(frame.executor, 'flags') : showFlags(frame, path, 'names')),
  ),
  hasflag: definePlain('object/attribute, flag', 'Whether an object or attribute has a flag.', (frame, path, flag) => {
    const [name, attribute] = splitOnce(path, '/');
    return attribute === undefined
      ? seesFlag(frame.executor, objectArgument(frame, name), flag)
      : hasAttributeFlag(frame, name, attribute, flag);
  }),
  haspower: definePlain('object, power', 'Whether an object has a power.', (frame, name, power) =>
    seesFlag(frame.executor, objectArgument(frame, name), power, 'powers'),
  ),
  powers: definePlain(
    '[object[, power]]',
    "An object's powers, or all powers; or grants one as @power does.",
    (frame, name, power) => {
      if (name === undefined) return knownNames(frame.executor, 'powers');
      if (power === undefined) return flagNames(frame.executor, objectArgument(frame, name), 'powers');
      grantPowers(requireCommand(frame, '@POWER', 'POWERS'), name, power);
      return '';
    },
  ),
  andflags: combination('all', 'letters'),
  orflags: combination('any', 'letters'),
  andlflags: combination('all', 'flags'),
  orlflags: combination('any', 'flags'),
  andlpowers: combination('all', 'powers'),
  orlpowers: combination('any', 'powers'),
});
