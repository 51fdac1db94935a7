/** How a program names a MOO's objects. */
import { inspect } from 'node:util';
import { isPlayer } from '../moo/server/login.ts';
import { equalsCaseless, foldCase, Obj, recordOf, toByteString, toLiteral } from '../moo/values/index.ts';
import { peekProperty } from '../moo/world/record.ts';
import type { World } from '../moo/world/world.ts';
import { fromData } from './data.ts';
import { MooError } from './moo-error.ts';

/** A number, `'#20'`, `{ object: 20 }`, or a property of `#0` such as `'$string_utils'` or `'$utils.strings'`. */
export type MooObjectName = number | bigint | string | { readonly object: number | bigint };

function followNames(world: World, path: string): Obj {
  let object = world.system;
  for (const name of path.slice(1).split('.')) {
    const record = recordOf(object);
    const value = record && peekProperty(record, foldCase(toByteString(name)));
    if (value === undefined || value === null) throw new MooError(`Property not found: ${path}`, { error: 'E_PROPNF' });
    if (!(value instanceof Obj)) throw new MooError(`${path} is not an object`, { error: 'E_TYPE' });
    object = value;
  }
  return object;
}

export function objectNamed(world: World, name: MooObjectName): Obj {
  if (typeof name === 'string' && name.startsWith('$')) return followNames(world, name);
  const given = typeof name === 'object' ? name?.object : name;
  const object = typeof given === 'string' && /^#?-?\d+$/.test(given) ? BigInt(given.replace('#', '')) : given;
  if (typeof object === 'bigint' || Number.isInteger(object))
    return fromData(world, { object: object as number }) as Obj;
  throw new TypeError(`${inspect(name)} names no object; give a number, "#20", "$name" or { object: 20 }`);
}

/** As `objectNamed`, and any other string is a player's name. */
export function playerNamed(world: World, name: MooObjectName): Obj {
  if (typeof name === 'string' && !/^[$#]/.test(name)) {
    const wanted = toByteString(name);
    for (const record of world.records())
      if (isPlayer(record.self as Obj) && equalsCaseless(record.name, wanted)) return record.self as Obj;
    throw new MooError(`There is no player named ${name}`, { error: 'E_INVARG' });
  }
  const object = objectNamed(world, name);
  if (!isPlayer(object)) throw new MooError(`${toLiteral(object)} is not a player`, { error: 'E_INVARG' });
  return object;
}
