/** The values of `%` and `$` substitutions. */

import { Errors } from '../values/errors.ts';
import { smallInteger } from '../values/numbers.ts';
import { text, type Value } from '../values/value.ts';
import { findAttribute } from '../world/attributes.ts';
import { accentedName, withMoniker } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject } from '../world/object.ts';
import { upper } from '../world/text.ts';
import type { Captures, Frame } from './frame.ts';

const PRONOUNS = {
  s: ['it', 'she', 'he', 'they'],
  o: ['it', 'her', 'him', 'them'],
  p: ['its', 'her', 'his', 'their'],
  a: ['its', 'hers', 'his', 'theirs'],
} as const;

export function pronoun(who: MushObject, form: keyof typeof PRONOUNS): string {
  const initial = findAttribute(who, 'SEX')?.value.charAt(0).toUpperCase();
  return PRONOUNS[form][1 + ['FW', 'M', 'TP'].findIndex((initials) => initial && initials.includes(initial))];
}

/** These tell of the enactor, and an event that the game itself causes has none. */
const NEED_AN_ENACTOR = 'n:~ksopa';

/** The substitutions that take no operand, by their character in lower case. */
export function substitute(frame: Frame, code: string): Value {
  const { enactor } = frame;
  if (enactor.id < 0 && NEED_AN_ENACTOR.includes(code)) return Errors.notVisible;
  switch (code) {
    case '#':
      return dbref(enactor);
    case '!':
      return dbref(frame.executor);
    case '@':
      return dbref(frame.caller);
    case 'n':
      return enactor.name;
    case 'l':
      return dbref(enactor.isMobile ? enactor.location : enactor.link);
    case ':':
      return enactor.objid;
    case '~':
      return accentedName(enactor);
    case 'k':
      return withMoniker(enactor, enactor.name);
    case '+':
      return frame.args.length;
    case '=':
      return frame.origin.toString();
    case 'c':
      return frame.evaluation.rawCommand;
    case 'u':
      return frame.evaluation.evaluatedCommand.toString();
    default:
      return pronoun(enactor, code as keyof typeof PRONOUNS);
  }
}

/** `%?`. */
export const usage = (frame: Frame, recursion: number): string =>
  `${frame.evaluation.calls} ${frame.recursion + recursion}`;

/** `%va` to `%xz`. */
export const variable = (frame: Frame, name: string): string => findAttribute(frame.executor, name)?.value ?? '';

export const register = (frame: Frame, name: Value): Value => frame.evaluation.registers.get(text(name));

interface Level<Self> {
  readonly outer: Self | undefined;
}

/** How many loops, or switches, there are from this one outwards. */
export function levelCount<T extends Level<T>>(innermost: T | undefined): number {
  let count = 0;
  for (let level = innermost; level; level = level.outer) count++;
  return count;
}

/** The loop or switch `steps` out from the innermost. */
export function levelAt<T extends Level<T>>(innermost: T | undefined, steps: number): T | undefined {
  let level = steps < 0 ? undefined : innermost;
  for (let left = steps; level && left > 0; left--) level = level.outer;
  return level;
}

/** The level that the character after `%i` or `%$` names, or the error. */
function levelNamed<T extends Level<T>>(innermost: T | undefined, operand: string): T | string {
  const steps = operand === 'l' || operand === 'L' ? levelCount(innermost) - 1 : smallInteger(operand);
  if (innermost && Number.isNaN(steps)) return Errors.integer;
  return levelAt(innermost, steps) ?? Errors.argumentRange;
}

export function loopItem(frame: Frame, operand: string): Value {
  if (operand === '0' && frame.loop !== undefined) return frame.loop.item;
  const loop = levelNamed(frame.loop, operand);
  return typeof loop === 'string' ? loop : loop.item;
}

export function switchSubject(frame: Frame, operand: string): Value {
  const switched = levelNamed(frame.switched, operand);
  return typeof switched === 'string' ? switched : switched.subject;
}

export function hasCaptures(frame: Frame): boolean {
  for (let captures: Captures | undefined = frame.captures; captures; captures = captures.outer) {
    if (captures.numbered.length > 0) return true;
  }
  return false;
}

export function capture({ captures }: Frame, name: Value): string {
  if (typeof name === 'number') return captures?.numbered[name] ?? '';
  const index = smallInteger(name);
  return (`${index}` === name ? captures?.numbered[index] : captures?.named?.get(upper(name))) ?? '';
}

export function warnOfComma({ executor, origin }: Frame, name: string): string {
  const place = String(origin) && ` in ${origin}`;
  notify(
    executor.owner,
    `Unescaped comma in final arg of ${name} by ${executor}${place}. This behavior is deprecated.`,
  );
  return '';
}
