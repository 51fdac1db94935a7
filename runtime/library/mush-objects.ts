/** How a program names a game's objects, and changes their attributes. */
import { inspect } from 'node:util';
import { toGameText } from '../mush/values/encoding.ts';
import { clearAttribute, type Refusal, writeAttribute } from '../mush/world/attributes.ts';
import type { MushObject } from '../mush/world/object.ts';
import type { World } from '../mush/world/world.ts';

/** A number, `'#20'`, an objid, `{ object: 20 }`, or a player's name, with or without `*`. */
export type MushObjectName = number | string | { readonly object: number };

const REFUSALS: Record<Exclude<Refusal, 'missing'>, string> = {
  name: 'that is not a good name for an attribute',
  safe: 'it is SAFE',
  permission: 'not even God may change it',
  full: 'the object has too many attributes',
  memory: 'memory is short',
  branch: 'it has attributes below it',
};

export function objectNamed(world: World, name: MushObjectName): MushObject {
  const given = typeof name === 'object' ? name?.object : name;
  if (typeof given !== 'string' && !Number.isInteger(given))
    throw new TypeError(`${inspect(name)} names no object; give a number, "#20", a player's name or { object: 20 }`);
  const text = typeof given === 'string' ? given : `#${given}`;
  const object = world.parseObjid(text) ?? world.player(toGameText(text));
  if (object === undefined || object.type === 'garbage') throw new RangeError(`there is no object ${text}`);
  return object;
}

/** Sets an attribute as God, or without a value removes it. */
export function storeAttribute(object: MushObject, name: string, value: string | undefined): void {
  const { god, config } = object.world;
  const refuse = (reason: string): never => {
    throw new RangeError(`${object}/${name} cannot be set: ${reason}`);
  };
  if (value !== undefined && value.length > config.buffer_length)
    refuse(`it would be longer than buffer_length, which is ${config.buffer_length}`);
  if (value?.includes('\0')) refuse('no attribute can hold a NUL');
  const refusal = value === undefined ? clearAttribute(god, object, name) : writeAttribute(god, object, name, value);
  if (refusal !== undefined && refusal !== 'missing') refuse(REFUSALS[refusal]);
}
