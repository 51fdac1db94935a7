/** Making things, rooms and exits, and copies of them. */
import { DENIED, refuse } from '../game/replies.ts';
import { Attr, branchesOf } from '../world/attribute.ts';
import { mayStore, objectBytes, SHORT_OF_MEMORY } from '../world/holdings.ts';
import { LockFlag } from '../world/lock-types.ts';
import { matchOrTell } from '../world/match.ts';
import { charge, payToBuild } from '../world/money.ts';
import { isObjectName } from '../world/names.ts';
import { notify, speechPlace } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { canOpenFrom, controls, wields } from '../world/permissions.ts';
import { words } from '../world/text.ts';
import type { World } from '../world/world.ts';
import { findLinkTarget } from './linking.ts';
import { moveTo } from './moving.ts';
import { readNaming } from './naming.ts';
import { teleport } from './teleport.ts';

type Buildable = 'room' | 'thing' | 'exit' | 'player';

/** A new object with the flags that the configuration gives its type. A player has no `builder`. */
export function newObject(world: World, type: Buildable, name: string, builder?: MushObject): MushObject {
  const object = world.create(type, name, builder?.owner);
  world.update(object, { zone: builder?.zone });
  for (const word of words(world.config[`${type}_flags`])) {
    const flag = world.flags.find(word, Types[type]);
    if (flag) world.setFlag(object, flag.key);
  }
  return object;
}

/** Has the next objects that are built take these garbage dbrefs, in order. Empty ones are skipped. */
export function reserveDbrefs(who: MushObject, ...wanted: readonly (string | undefined)[]): boolean {
  for (const text of wanted.toReversed()) {
    if (!text) continue;
    const slot = who.world.parseObjid(text);
    if (!wields(who, 'PICK_DBREFS')) return refuse(who, DENIED) ?? false;
    if (slot?.type !== 'garbage') return refuse(who, 'That is not a valid dbref.') ?? false;
    who.world.reuseNext(slot);
  }
  return true;
}

function announced(who: MushObject, object: MushObject, ...more: string[]): MushObject {
  who.world.engine.event('OBJECT`CREATE', who, object.objid, ...more);
  return object;
}

export function create(who: MushObject, name: string, cost = 0, wantedDbref?: string): MushObject | undefined {
  const { world } = who;
  if (!isObjectName(world, name)) return refuse(who, name === '' ? 'Create what?' : "That's a silly name for a thing!");
  const price = Math.max(cost, world.config.object_cost);
  if (!reserveDbrefs(who, wantedDbref) || !payToBuild(who, price)) return undefined;
  const thing = newObject(world, 'thing', name, who);
  const here = speechPlace(who);
  const home =
    (here && (controls(who, here) || here.is('ABODE')) ? here : (who.home ?? here)) ??
    world.object(world.config.default_home);
  world.update(thing, { home, pennies: Math.min(price, world.config.max_pennies) });
  world.place(thing, who.type === 'exit' ? here : who);
  notify(who, `Created: Object ${thing}.`);
  return announced(who, thing);
}

/** Opens one exit from `room`, and links it if `destination` is not empty. */
export function openExit(
  who: MushObject,
  names: string,
  destination = '',
  room = speechPlace(who),
): MushObject | undefined {
  const { world } = who;
  if (!world.engine.mayUse(who, '@DIG', true)) return refuse(who, DENIED);
  if (room?.type !== 'room') return refuse(who, 'Sorry, you can only make exits out of rooms.');
  if (room.is('GOING')) return refuse(who, "You can't make an exit in a place that's crumbling.");
  const naming = readNaming(who, names, 'exit');
  if (!naming) return refuse(who, names === '' ? 'Open where?' : "That's a strange name for an exit!");
  if (!canOpenFrom(who, room)) return refuse(who, DENIED);
  if (!payToBuild(who, world.config.exit_cost)) return undefined;
  const exit = newObject(world, 'exit', naming.name, who);
  if (naming.aliases?.length) world.putAttribute(exit, 'ALIAS', naming.aliases.join(';'), who.owner);
  world.place(exit, room);
  notify(who, `Opened exit ${exit}`);
  if (destination !== '') {
    notify(who, 'Trying to link...');
    const link = findLinkTarget(who, destination, true);
    if (link && charge(who, world.config.link_cost)) {
      world.update(exit, { link });
      notify(who, `Linked exit ${exit} to ${dbref(link)}`);
    } else if (link) notify(who, `You don't have enough ${world.config.money_plural} to link.`);
  }
  return announced(who, exit);
}

/** `details` are those of @dig: the exit in, the exit out, and dbrefs for the room and for each. */
export function dig(
  who: MushObject,
  name: string,
  details: readonly string[] = [],
  goThere = false,
): MushObject | undefined {
  const { world } = who;
  const [wayIn, wayOut, ...dbrefs] = details;
  if (!isObjectName(world, name)) return refuse(who, name === '' ? 'Dig what?' : "That's a silly name for a room!");
  if (!reserveDbrefs(who, ...dbrefs.slice(0, 3)) || !payToBuild(who, world.config.room_cost)) return undefined;
  const room = newObject(world, 'room', name, who);
  notify(who, `${name} created with room number ${room.id}.`);
  if (wayIn) openExit(who, wayIn, String(room));
  if (wayOut) openExit(who, wayOut, 'here', room);
  if (goThere) teleport(who, 'me', String(room));
  return announced(who, room);
}

function copyInto(copy: MushObject, original: MushObject, who: MushObject, preserve: boolean): void {
  const { world } = who;
  world.update(copy, { zone: original.zone, parent: original.parent, warnings: preserve ? original.warnings : 0 });
  for (const flag of [...copy.flags]) world.setFlag(copy, flag, false);
  for (const flag of original.flags)
    if (preserve || (flag !== 'WIZARD' && flag !== 'ROYALTY')) world.setFlag(copy, flag);
  for (const power of preserve ? original.powers : []) world.setPower(copy, power);
  for (const lock of original.locks.values())
    if (!(lock.flags & LockFlag.noClone)) world.setLock(copy, lock.name, { ...lock, creator: who });
  for (const { name, value, owner, flags } of original.attributes.sorted()) {
    const wanted =
      !(flags & Attr.noClone) &&
      !copy.attributes.has(name) &&
      branchesOf(name).every((branch) => copy.attributes.has(branch));
    if (wanted) world.putAttribute(copy, name, value, owner, flags);
  }
  if (copy.privileged || copy.warnings !== 0 || copy.powers.size > 0)
    notify(who, 'Warning: @CLONE/PRESERVE on an object with WIZ, ROY, @powers, or @warnings.');
}

const BUILT_WITH = { room: '@DIG', exit: '@OPEN', thing: '@CREATE' };

export function clone(
  who: MushObject,
  target: string,
  newName = '',
  preserve = false,
  wantedDbref?: string,
): MushObject | undefined {
  const { world } = who;
  const original = matchOrTell(who, target);
  if (!original) return undefined;
  const { type, link } = original;
  if (newName !== '' && !isObjectName(world, newName, type)) return refuse(who, 'That is not a reasonable name.');
  if (
    type === 'player' ||
    type === 'garbage' ||
    !controls(who, original) ||
    !world.engine.mayUse(who, BUILT_WITH[type], true)
  )
    return refuse(who, DENIED);
  if (preserve && !who.wizard) return refuse(who, 'You cannot @CLONE/PRESERVE. Use normal @CLONE instead.');
  if (!mayStore(who, objectBytes(original))) return refuse(who, SHORT_OF_MEMORY);
  if (!reserveDbrefs(who, wantedDbref)) return undefined;
  const name = newName || original.name;
  const paid = (): boolean => payToBuild(who, type === 'room' ? world.config.room_cost : original.pennies);
  const copy =
    type === 'exit' ? openExit(who, name, String(link ?? '#-1')) : paid() && world.create(type, name, who.owner);
  if (!copy) return undefined;
  copyInto(copy, original, who, preserve);
  notify(who, `Cloned: ${{ room: 'Room', exit: 'Exit', thing: 'Object' }[type]} ${copy}.`);
  if (type === 'exit') return copy;
  world.update(copy, { home: original.home, pennies: original.pennies, modified: original.modified });
  announced(who, copy, original.objid);
  moveTo(copy, speechPlace(who), { by: who, how: 'cloned' });
  if (copy.isMobile && !copy.location) world.place(copy, copy.home);
  world.engine.trigger(copy, 'ACLONE', who);
  return copy;
}
