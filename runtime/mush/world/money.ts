import { leadingInteger } from '../values/numbers.ts';
import { ITEM_BYTES, mayStore, SHORT_OF_MEMORY } from './holdings.ts';
import { systemName } from './names.ts';
import { notify } from './notify.ts';
import type { MushObject } from './object.ts';
import { isGuest } from './permissions.ts';

const inherits = (who: MushObject, power: string): boolean =>
  who.hasPower(power) || (!who.is('MISTRUST') && who.owner.hasPower(power));

export const paysNothing = (who: MushObject): boolean =>
  who.isGod || inherits(who, 'NO_PAY') || (who.owner.isGod && !who.is('MISTRUST'));
export const hasNoQuota = (who: MushObject): boolean =>
  who.privileged || who.owner.privileged || inherits(who, 'NO_QUOTA');

export function mostPennies(who: MushObject): number {
  const { config } = who.world;
  return isGuest(who) ? config.max_guest_pennies : config.max_pennies;
}

/** `Penny` or `Pennies`, to suit `amount`. */
export function coinName(who: MushObject, amount: number): string {
  const { config } = who.world;
  return amount === 1 ? config.money_singular : config.money_plural;
}

/** Gives money to the owner of `who`. */
export function credit(who: MushObject, amount: number): void {
  if (!paysNothing(who))
    who.world.update(who.owner, { pennies: Math.min(who.owner.pennies + amount, mostPennies(who.owner)) });
}

/** Takes money from the owner of `who`, if there is enough. */
export function charge(who: MushObject, amount: number, quietly = false): boolean {
  if (amount === 0 || paysNothing(who)) return true;
  const { owner } = who;
  const affordable = owner.pennies >= amount;
  if (!quietly && owner.is('TRACK_MONEY')) {
    notify(
      owner,
      `GAME: ${systemName(who)}(${who}) ${affordable ? 'spent' : 'tried to spend'} ${amount} ${coinName(who, amount)}.`,
    );
  }
  if (affordable) who.world.update(owner, { pennies: owner.pennies - amount });
  return affordable;
}

/** How many objects a player owns, besides itself. */
export const countOwned = (player: MushObject): number =>
  player.world.objects.filter((object) => object.owner === player && object !== player && object.type !== 'garbage')
    .length;

/** How many more objects the owner of `who` may build. */
export function remainingQuota({ owner, world }: MushObject): number {
  const stored = owner.attributes.get('RQUOTA');
  if (stored) return leadingInteger(stored.value);
  const owned = countOwned(owner);
  const remaining = owned <= world.config.starting_quota ? world.config.starting_quota - owned : owned;
  world.putAttribute(owner, 'RQUOTA', String(remaining));
  return remaining;
}

export function changeQuota(who: MushObject, change: number): void {
  who.world.putAttribute(who.owner, 'RQUOTA', String(remainingQuota(who) + change));
}

function obstacleToBuilding(who: MushObject, cost: number): string | undefined {
  const { config, nextId } = who.world;
  if (isGuest(who)) return "Sorry, you aren't allowed to build.";
  if (config.max_dbref > 0 && nextId > config.max_dbref) return 'Sorry, there is no more room in the database.';
  if (!paysNothing(who) && who.owner.pennies < cost) return `Sorry, you don't have enough ${config.money_plural}.`;
  if (config.use_quota && !hasNoQuota(who) && remainingQuota(who) < config.quota_cost)
    return 'Sorry, your building quota has run out.';
  return mayStore(who, ITEM_BYTES) ? undefined : SHORT_OF_MEMORY;
}

/** Takes the money and quota for one new object, or tells `who` why not. */
export function payToBuild(who: MushObject, cost: number): boolean {
  const obstacle = obstacleToBuilding(who, cost);
  if (obstacle) notify(who, obstacle);
  else {
    changeQuota(who, -who.world.config.quota_cost);
    charge(who, cost);
  }
  return !obstacle;
}
