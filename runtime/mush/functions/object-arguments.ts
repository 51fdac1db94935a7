import type { Frame } from '../eval/frame.ts';
import { Errors, fail } from '../values/errors.ts';
import { exactInteger } from '../values/text-operations.ts';
import type { Attribute } from '../world/attribute.ts';
import { canReadAttribute, findAttribute } from '../world/attributes.ts';
import { Match, matchOrTell, namedOutright } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';

/** The object that an argument names. The executor is told when there is none. */
export function findObject({ executor }: Frame, name: string): MushObject | undefined {
  return namedOutright(executor, name) ?? matchOrTell(executor, name, Match.everything);
}

/** Tells the executor why not, and gives the function's result. */
export function refuse({ executor }: Frame, reason: string, result = '#-1'): string {
  notify(executor, reason);
  return result;
}

/** Like `findObject`, but ends the function with `error`. */
export const objectArgument = (frame: Frame, name: string, error: string = Errors.notVisible): MushObject =>
  findObject(frame, name) ?? fail(error);

export function examinedArgument(frame: Frame, name: string): MushObject {
  const object = objectArgument(frame, name);
  return canExamine(frame.executor, object) ? object : fail(Errors.permission);
}

/** The attribute that `object/attribute` names, if the executor may read it. */
export function readableAttribute(
  frame: Frame,
  object: MushObject | undefined,
  name: string,
  find = findAttribute,
): Attribute | undefined {
  const attribute = object && find(object, upper(name));
  return attribute && canReadAttribute(frame.executor, object, attribute) ? attribute : undefined;
}

/** Splits `object/attribute`, or ends the function called `name`. */
export function splitPath(path: string, name: string): [string, string] {
  const [object, attribute] = splitOnce(path, '/');
  return [object, attribute ?? fail(`#-1 BAD ARGUMENT FORMAT TO ${name}`)];
}

/** Reads the `start` and `count` of the functions that give part of a long list, as arguments for `slice`. */
export function rangeArguments(start: string, count: string): [number, number] {
  const [first, length] = [exactInteger(start), exactInteger(count)];
  return first < 1 || length < 1 ? fail(Errors.argumentRange) : [first - 1, first - 1 + length];
}

/**
 * Ends the function unless side effects are on, for the game and for the function called `name`, and the executor may
 * use the command that it stands for.
 */
export function requireCommand(
  { executor, world, evaluation }: Frame,
  command: string,
  name = command.slice(1),
): MushObject {
  if (!world.config.function_side_effects) fail(Errors.disabled);
  const isBarred = evaluation.softcode.functions.findBuiltin(name)?.restrictions.has('nosidefx');
  return !isBarred && world.engine.mayUse(executor, command) ? executor : fail(Errors.permission);
}
