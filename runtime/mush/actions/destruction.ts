/** Which objects go with one that is destroyed, and calling a destruction off. */
import { gameOf } from '../game/game.ts';
import { showObject, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { isSpecial } from './disposal.ts';

/** What goes when `thing` does. */
export function dependents(thing: MushObject): readonly MushObject[] {
  const { objects, config } = thing.world;
  if (thing.type !== 'player') return thing.exits;
  return config.destroy_possessions
    ? objects.filter(
        (object) => object.owner === thing && !isSpecial(object) && !(config.really_safe && object.is('SAFE')),
      )
    : [];
}

/** Calls off the destruction of `thing`, and of what it needs and what was going with it. */
export function spare(who: MushObject, thing: MushObject): boolean {
  if (!thing.is('GOING')) return false;
  const { world, owner } = thing;
  world.setFlag(thing, 'GOING', false);
  world.setFlag(thing, 'GOING_TWICE', false);
  gameOf(world).startUp(thing);
  if (spare(who, owner)) {
    notify(who, `${showObject(who, owner)} has been spared from destruction.`);
    notify(owner, `You have been spared from destruction by ${systemName(who)}.`);
  }
  const room = thing.type === 'exit' ? thing.location : undefined;
  if (room && spare(who, room)) {
    notify(who, `The room ${showObject(who, room)} has been spared from destruction.`);
    if (room.owner !== who)
      notify(
        room.owner,
        `The room ${showObject(room.owner, room)} has been spared from destruction by ${systemName(who)}.`,
      );
  }
  for (const other of dependents(thing)) {
    const source = other.type === 'exit' && other.location?.owner !== thing ? other.location : undefined;
    if (!other.owner.is('GOING') && !source?.is('GOING')) spare(who, other);
  }
  return true;
}
