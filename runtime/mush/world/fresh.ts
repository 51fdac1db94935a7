import { Attr } from './attribute.ts';
import type { Config } from './config.ts';
import { addLock } from './locks.ts';
import type { MushObject } from './object.ts';
import { World } from './world.ts';

/** Locks a new player to itself. */
export function lockToSelf(player: MushObject): void {
  for (const name of ['Basic', 'Enter', 'Use'])
    addLock(player.world.god, player, name, { kind: 'object', sigil: '=', id: player.id });
}

/** A new game's database: Room Zero, God (One, without a password) and the Master Room. */
export function freshWorld(config?: Config): World {
  const world = new World(config);
  const [start, god, master] = [
    world.create('room', 'Room Zero'),
    world.create('player', 'One'),
    world.create('room', 'Master Room'),
  ];
  for (const [object, flag, description] of [
    [start, 'LINK_OK', 'You are in Room Zero.'],
    [god, 'WIZARD', 'You see Number One.'],
    [master, 'FLOATING', 'The exits of this room, and the $-commands of the objects in it, work everywhere.'],
  ] as const) {
    world.update(object, { owner: god });
    world.setFlag(object, flag);
    world.putAttribute(object, 'DESCRIBE', description);
  }
  world.update(god, { home: start, pennies: world.config.starting_money });
  world.place(god, start);
  world.putAttribute(god, 'MAILCURF', '0', god, Attr.noCommand | Attr.wizard | Attr.locked);
  world.putAttribute(god, 'MAILFOLDERS', '0:INBOX:0 ');
  lockToSelf(god);
  return world;
}
