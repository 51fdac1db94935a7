/**
 * What @dbck looks for. Broken references are mended when a database is loaded and cannot arise afterwards, so what
 * remains is to tell builders of rooms and zones that are probably mistakes, and to mend the options that name rooms.
 */
import { findLock } from '../world/locks.ts';
import { showObject } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import type { World } from '../world/world.ts';

const LONGEST_ZONE_CHAIN = 30;

const tellOwner = (object: MushObject, text: string): void =>
  notify(object.owner, `${text} ${showObject(object.owner, object)}`);

function checkRooms({ objects, config }: World): void {
  const rooms = objects.filter(({ type }) => type === 'room');
  const reached = new Set(rooms.filter((room) => room.id === config.base_room || room.is('FLOATING')));
  for (const room of reached)
    for (const { link } of room.exits) if (typeof link === 'object' && link.type === 'room') reached.add(link);
  for (const room of rooms) {
    const isExcused = room.is('GOING') || room.is('NO_WARN') || room.owner.is('NO_WARN');
    const hasWayOut = config.exits_connect_rooms && room.exits.length > 0;
    if (!reached.has(room) && !isExcused && !hasWayOut) tellOwner(room, 'You own a disconnected room,');
  }
}

function isInZoneLoop(object: MushObject): boolean {
  let zone = object.zone === object ? undefined : object.zone;
  for (let steps = 0; zone && zone !== object && steps < LONGEST_ZONE_CHAIN; steps++) zone = zone.zone;
  return zone === object;
}

function checkZones({ objects, config }: World): void {
  const zones = new Set<MushObject>();
  for (const object of objects) {
    const { zone } = object;
    if (!zone || (config.zone_control_zmp_only && zone.type !== 'player')) continue;
    if (isInZoneLoop(object)) tellOwner(object, 'You own an object in a circular zone chain:');
    zones.add(zone);
  }
  for (const zone of [...zones].sort((a, b) => a.id - b.id))
    if (!findLock(zone, 'Zone')) tellOwner(zone, 'You own an object without a @lock/zone being used as a zone:');
}

function mendRoomOptions(world: World): void {
  for (const option of ['player_start', 'master_room', 'base_room', 'default_home'] as const) {
    const id = world.config[option];
    if (id === 0 || world.object(id)?.type === 'room') continue;
    world.log(`CONFIG: ${option} is #${id}, which is not a room; it is now #0`);
    world.config[option] = 0;
  }
}

export function checkDatabase(world: World): void {
  checkRooms(world);
  checkZones(world);
  mendRoomOptions(world);
}
