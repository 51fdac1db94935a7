/** Turning objects into garbage. */

import { gameOf } from '../game/game.ts';
import { withoutObject } from '../world/lock-keys.ts';
import { logWizard } from '../world/logs.ts';
import { changeQuota, coinName, credit } from '../world/money.ts';
import { showObject } from '../world/names.ts';
import { notify, notifyPlace } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { wouldContainItself } from '../world/permissions.ts';
import { upper } from '../world/text.ts';
import { dismissAll, unfollowAll } from './following.ts';
import { moveTo } from './moving.ts';
import { transferOwnership } from './ownership.ts';

/** The game cannot do without these. */
export function isSpecial({ id, isGod, world: { config } }: MushObject): boolean {
  return (
    isGod ||
    [config.player_start, config.master_room, config.base_room, config.default_home, config.probate_judge].includes(id)
  );
}

const defaultHome = ({ world }: MushObject): MushObject => world.object(world.config.default_home) ?? world.objects[0];

function evict(place: MushObject): void {
  const { world } = place;
  notifyPlace(place, 'The floor disappears under your feet, you fall through NOTHINGness and then:', {
    speaker: place,
    spoofed: true,
  });
  const evicted = place.contents;
  for (const thing of evicted) world.place(thing, undefined);
  for (const thing of evicted) {
    if (!thing.home || thing.home === place) world.update(thing, { home: defaultHome(place) });
    moveTo(thing, thing.home && !wouldContainItself(thing, thing.home) ? thing.home : defaultHome(place), {
      by: undefined,
      how: 'container destroyed',
    });
  }
  // Softcode that ran on the way may have put things back, or a move may have been refused.
  for (const thing of [...evicted, ...place.contents])
    if (!thing.location || thing.location === place) world.place(thing, defaultHome(place));
}

function refund(thing: MushObject): void {
  const { world, owner, type } = thing;
  const deposit = thing.isMobile ? thing.pennies : type === 'room' ? world.config.room_cost : world.config.exit_cost;
  if (type !== 'player') credit(owner, deposit);
  if (type === 'thing' && !thing.is('QUIET') && !owner.is('QUIET')) {
    notify(owner, `You get your ${deposit} ${coinName(owner, deposit)} deposit back for ${showObject(owner, thing)}.`);
  }
  changeQuota(owner, world.config.quota_cost);
}

function settleEstate(player: MushObject): void {
  const { world } = player;
  const { destroy_possessions, really_safe, probate_judge } = world.config;
  logWizard(player, 'Player destroyed.');
  const heir = world.player(`#${probate_judge}`) ?? world.god;
  for (const object of world.objects) {
    for (const attribute of object.attributes.values())
      if (attribute.owner === player) world.updateAttribute(object, attribute, attribute.flags, heir);
    if (object.owner !== player || object === player) continue;
    if (isSpecial(object) || !destroy_possessions || (really_safe && object.is('SAFE')))
      transferOwnership(world.god, object, heir);
    else destroyNow(object);
  }
}

function forget(gone: MushObject): void {
  const { world } = gone;
  for (const object of world.mentions.take(gone)) {
    if (object.zone === gone) world.update(object, { zone: undefined });
    if (object.parent === gone) world.update(object, { parent: undefined });
    if (object.home === gone) world.update(object, { home: defaultHome(gone) });
    if (object.link === gone) world.update(object, { link: object.type === 'exit' ? object.location : undefined });
    for (const lock of object.locks.values()) {
      const key = withoutObject(lock.key, gone.id);
      if (key !== lock.key || lock.creator === gone)
        world.setLock(object, lock.name, { ...lock, key, creator: lock.creator === gone ? world.god : lock.creator });
    }
  }
}

export function destroyNow(thing: MushObject): void {
  if (thing.type === 'garbage') return;
  const { world } = thing;
  const { queue } = gameOf(world);
  dismissAll(thing, false);
  unfollowAll(thing, false);
  if (thing.type !== 'exit') evict(thing);
  world.setFlag(thing, 'PUPPET', false);
  refund(thing);
  for (const exit of thing.exits) destroyNow(exit);
  if (thing.type === 'player') settleEstate(thing);
  const related = [thing.owner, thing.parent, thing.zone].map((other) => other?.objid ?? '#-1');
  world.engine.event('OBJECT`DESTROY', undefined, thing.objid, thing.name, upper(thing.type), ...related);
  queue.halt(thing);
  for (const job of queue.waitingOn(thing)) queue.cancel(job);
  forget(thing);
  world.recycle(thing);
}
