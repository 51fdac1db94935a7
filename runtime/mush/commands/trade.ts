import { moveTo } from '../actions/moving.ts';
import { commandGroup } from '../game/declare.ts';
import { admits, DENIED, single } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { findAttribute } from '../world/attributes.ts';
import { failLock, perform, verb } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { Match, match } from '../world/match.ts';
import { charge, coinName, credit, mostPennies } from '../world/money.ts';
import { movingName, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { controls, wields } from '../world/permissions.ts';
import { isInteger, sameText, splitOnce, words } from '../world/text.ts';

const WHO = "I don't know who you mean!";

function giveThing(who: MushObject, to: MushObject, name: string): Reply {
  const thing = single(
    who,
    match(who, name, Match.possessions | Match.english, Types.thing),
    "You don't have that!",
    "I don't know which you mean!",
  );
  if (!thing) return undefined;
  if (thing === to) return "You can't give an object to itself!";
  if (!admits(thing, 'Give', who, "You can't give that away.")) return undefined;
  if (!passesLock(who, to, 'From')) return `${systemName(to)} doesn't want anything from you.`;
  if (!passesLock(thing, to, 'Receive')) return `${systemName(to)} doesn't want that.`;
  if (!to.is('ENTER_OK') && !controls(who, to)) return DENIED;
  moveTo(thing, to, { by: who, how: 'give' });
  perform(
    who,
    who,
    verb('GIVE', {
      selfText: `You gave ${movingName(thing)} to ${movingName(to)}.`,
      args: [dbref(thing), dbref(to)],
      seen: true,
    }),
  );
  notify(thing, `${movingName(who)} gave you to ${movingName(to)}.`);
  perform(to, thing, verb('SUCCESS'));
  perform(
    to,
    to,
    verb('RECEIVE', {
      selfText: `${movingName(who)} gave you ${movingName(thing)}.`,
      args: [dbref(thing), dbref(who)],
      seen: true,
    }),
  );
}

function giveMoney(who: MushObject, to: MushObject, offered: number, silent: boolean): Reply {
  const { world } = who;
  const room = mostPennies(to) - to.pennies;
  if (offered > 0 && room <= 0) return `${systemName(to)} is rich enough already.`;
  if (offered < 0 && !wields(who, 'DEBIT')) return 'What is this, a holdup?';
  if (offered === 0) return `You must specify a positive number of ${world.config.money_plural}.`;
  const amount = offered > 0 ? Math.min(offered, room) : Math.max(offered, -to.pennies);
  if (amount === 0) return `${systemName(to)} have nothing left for you to take!`;
  const pay = (price: number): boolean => who.privileged || charge(who, price);
  const tooPoor = `You don't have that many ${world.config.money_plural} to give!`;
  if (!pay(amount)) return tooPoor;
  const refund = (sum: number): void => (who.privileged ? undefined : credit(who, sum));
  const refusal = `${systemName(to)} refuses your money.`;
  const args = [String(amount)];
  const cost = to.type === 'player' && amount < 0 ? undefined : findAttribute(to, 'COST');
  const price = cost ? leadingInteger(world.engine.call(to, cost, who, args)) : amount;
  const objection = amount < price ? 'Feeling poor today?' : (cost ? price < 0 : to.type !== 'player') ? refusal : '';
  if (objection || !((who.wizard && !cost) || admits(to, 'Pay', who, refusal))) {
    refund(amount);
    return objection;
  }
  const sum = `${Math.abs(amount)} ${coinName(who, Math.abs(amount))}`;
  if (cost) notify(who, amount > price ? `You get ${amount - price} in change.` : `You paid ${sum}.`);
  else {
    notify(who, amount > 0 ? `You give ${sum} to ${movingName(to)}.` : `You took ${sum} from ${movingName(to)}!`);
    if (!silent)
      notify(to, amount > 0 ? `${movingName(who)} gives you ${sum}.` : `${movingName(who)} took ${sum} from you!`);
  }
  refund(amount - price);
  credit(to, price);
  perform(who, to, verb('PAYMENT', { args, seen: true }));
}

/** What `vendor` would take for `item`: prices are `5`, `5-10` or `5+`, and `offer` must fit one. */
function pricesFor(vendor: MushObject, item: string, offer: number | undefined): number[] {
  return words(findAttribute(vendor, 'PRICELIST')?.value ?? '').flatMap((entry) => {
    const [name, prices = ''] = splitOnce(entry, ':');
    return (sameText(name, item) ? prices.split(',') : []).flatMap((price) => {
      const [, low, high, open] = /^(\d+)(?:-(\d+)|(\+))?$/.exec(price) ?? [];
      if (low === undefined) return [];
      return offer === undefined
        ? [Number(low)]
        : offer >= Number(low) && (open || offer <= Number(high ?? low))
          ? [offer]
          : [];
    });
  });
}

function buy(who: MushObject, item: string, named: MushObject | undefined, offer: number | undefined): Reply {
  const vendors = named ? [named] : (who.location?.contents.filter((other) => other !== who) ?? []);
  if (vendors.length === 0) return "There's nobody here to buy things from.";
  if (item === '') return 'Buy what?';
  const offers = vendors.flatMap((vendor) => pricesFor(vendor, item, offer).map((price) => ({ vendor, price })));
  let unwilling: MushObject | undefined;
  for (const { vendor, price } of offers) {
    if (!passesLock(who, vendor, 'Pay')) unwilling ??= vendor;
    else if (charge(who, price)) {
      credit(vendor, price);
      const phrase = `a ${item} from ${movingName(vendor)}.`;
      perform(
        who,
        vendor,
        verb('BUY', {
          selfText: `You buy ${phrase}`,
          othersText: `buys ${phrase}`,
          args: [item, String(price)],
          seen: true,
        }),
      );
      return;
    }
  }
  if (unwilling) {
    failLock(who, unwilling, 'Pay', `${unwilling.name} doesn't want your money.`);
    return;
  }
  if (offer !== undefined)
    return named
      ? `${named.name} isn't selling that item for that price`
      : "I can't find that item with that price here.";
  if (offers.length > 0) return "You can't afford that.";
  return named ? `${named.name} isn't selling that item.` : "I can't find that item here.";
}

export const trade = commandGroup('Things', {
  give: {
    usage: 'recipient=amount|object, or object to recipient',
    summary: 'Hands over money or a thing.',
    switches: 'silent',
    right: 'text',
    restrict: 'nogagged',
    run({ who, left, right, switches }) {
      const [, gift = right, recipient = left] = (right === '' && /^(.*?)\s*\bto\s+(.*)$/is.exec(left)) || [];
      if (gift === '' && left !== '')
        return recipient === left ? 'Did you want to give something *to* someone?' : 'Give what?';
      const to = single(
        who,
        match(who, recipient, Match.nearThings | Match.english, Types.player),
        'Give to whom?',
        WHO,
      );
      return (
        to && (isInteger(gift) ? giveMoney(who, to, Number(gift), switches.has('silent')) : giveThing(who, to, gift))
      );
    },
  },
  buy: {
    usage: 'item [from vendor] [for price]',
    summary: "Buys from an object's @pricelist.",
    restrict: 'nogagged',
    run({ who, left }) {
      const clause = (word: string): string | undefined =>
        new RegExp(` ${word} (.*?)(?: from | for |$)`, 'is').exec(left)?.[1].trim();
      const [seller, price] = [clause('from'), clause('for')];
      if (price !== undefined && !isInteger(price)) return 'Buy for WHAT price?';
      if (Number(price) < 0) return "You can't buy things by taking money.";
      const how = Match.nearThings | Match.english | Match.typeOnly;
      const vendor = seller
        ? single(who, match(who, seller, how, Types.player | Types.thing), 'Buy from whom?', WHO)
        : undefined;
      if (seller && !vendor) return undefined;
      if (vendor === who) return "You can't buy from yourself!";
      const item = left
        .split(/ from | for /i, 1)[0]
        .trim()
        .toLowerCase()
        .replaceAll(' ', '_');
      return buy(who, item, vendor, price === undefined ? undefined : Number(price));
    },
  },
});
