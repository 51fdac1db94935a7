import { moveTo, sendTo } from '../actions/moving.ts';
import { commandGroup } from '../game/declare.ts';
import { admits, DENIED, single } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { failLock, perform, verb } from '../world/deeds.ts';
import { passesBasicLock, passesLock } from '../world/locks.ts';
import { Match, match, matchOrTell } from '../world/match.ts';
import { movingName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { controls, isListedFor, wields, wouldContainItself } from '../world/permissions.ts';
import { matchPossessor } from './look.ts';

const MOBILE = Types.thing | Types.player;
const NOT_FROM_THERE = "You can't take that from there.";

/** `box` is named in the messages when the thing is taken out of one. */
function pickUp(who: MushObject, thing: MushObject, how: string, box?: MushObject): void {
  const source = thing.location;
  const phrase = `${movingName(thing)}${box ? ` from ${movingName(box)}` : ''}.`;
  if (box) {
    notify(box, `${movingName(thing)} was taken from you.`);
    notify(thing, `${movingName(who)} took you.`);
  }
  moveTo(thing, who, { by: who, how });
  if (!box) notify(thing, `${movingName(who)} took you.`);
  perform(
    who,
    thing,
    verb('SUCCESS', {
      selfText: `You take ${phrase}`,
      othersText: `takes ${phrase}`,
      args: [dbref(source)],
      seen: true,
    }),
  );
  perform(who, who, verb('RECEIVE', { args: [dbref(thing)] }));
}

function takeFromHolder(who: MushObject, name: string): Reply {
  const [box, item = ''] = matchPossessor(who, name) ?? [];
  const thing =
    box &&
    single(
      who,
      match(who, item, Match.contents, Types.any, box),
      "I don't see that here.",
      `I can't tell which ${name}.`,
    );
  if (!thing) return undefined;
  if (box === who) return 'You already have that!';
  if (thing === who) return 'You cannot get yourself!';
  const awake = box.type !== 'player' || box.is('CONNECTED') || who.world.config.possessive_get_d;
  const allowed =
    passesBasicLock(who, thing) &&
    awake &&
    (controls(who, thing) || (box.is('ENTER_OK') && passesLock(who, box, 'Take')));
  if (allowed) pickUp(who, thing, 'get', box);
  else failLock(who, thing, 'Basic', NOT_FROM_THERE);
}

function take(who: MushObject, here: MushObject, name: string): Reply {
  if (here.type !== 'room' && !here.is('ENTER_OK') && !controls(who, here)) return DENIED;
  const how =
    Match.neighbors | Match.unlocked | Match.near | Match.english | (wields(who, 'LONG_FINGERS') ? Match.dbref : 0);
  const thing = match(who, name, how, Types.thing);
  if (!thing) return who.world.config.possessive_get ? takeFromHolder(who, name) : "I don't see that here.";
  if (thing === 'ambiguous') return "I don't know which one you mean!";
  if (thing.location === who) return 'You already have that!';
  if (thing === here) return "It's all around you!";
  if (!thing.isMobile || !thing.location)
    return thing.type === 'exit' ? "You can't pick up exits." : "You can't take that!";
  if (wouldContainItself(thing, who)) return 'Bad destination.';
  if (admits(thing.location, 'Take', who, NOT_FROM_THERE) && admits(thing, 'Basic', who, "You can't pick that up."))
    pickUp(who, thing, 'get');
}

function putDown(who: MushObject, thing: MushObject, place: MushObject, how: string): void {
  if (thing.is('STICKY') && !thing.owner.is('FIXED')) {
    notify(thing, 'Dropped.');
    sendTo(thing, 'home', { by: who, how });
  } else {
    const fallsThrough =
      place.type === 'room' && place.link && !place.is('STICKY') && passesLock(thing, place, 'Dropto');
    notify(thing, `${movingName(who)} drops you.`);
    moveTo(thing, fallsThrough ? place.link : place, { by: who, how });
  }
  announceDrop(who, thing);
}

function announceDrop(who: MushObject, thing: MushObject): void {
  perform(
    who,
    thing,
    verb('DROP', { selfText: `You drop ${movingName(thing)}.`, othersText: `drops ${movingName(thing)}.` }),
  );
}

function empty(who: MushObject, box: MushObject, place: MushObject): string {
  const mayDrop = (item: MushObject): boolean =>
    passesLock(who, item, 'Drop') &&
    passesLock(who, place, 'DropIn') &&
    (place.type !== 'room' || passesLock(who, place, 'Drop'));
  const open = box === who || controls(who, box) || (box.is('ENTER_OK') && passesLock(who, box, 'Enter'));
  let count = 0;
  for (const item of open ? box.contents.filter((each) => isListedFor(who, each)) : []) {
    if (box !== who && !passesBasicLock(who, item)) failLock(who, box, 'Basic');
    else if (place === who || mayDrop(item)) {
      count++;
      if (box !== who) pickUp(who, item, 'empty', box);
      if (place !== who) putDown(who, item, place, 'empty');
    }
  }
  return `You remove ${count} object${count === 1 ? '' : 's'} from ${movingName(box)}.`;
}

/** Uses up one of the thing's @charges; false if it has run out. */
function spendCharge(thing: MushObject): boolean {
  const charges = thing.attributes.get('CHARGES');
  const left = charges ? leadingInteger(charges.value) : 1;
  if (charges && left > 0) thing.world.putAttribute(thing, 'CHARGES', String(left - 1), charges.owner);
  return left > 0;
}

export const carrying = commandGroup('Things', {
  get: {
    usage: "object|holder's object",
    summary: 'Picks something up.',
    aliases: ['take'],
    restrict: 'player thing nogagged',
    run: ({ who, left }) => who.location && take(who, who.location, left),
  },
  drop: {
    usage: 'object',
    summary: 'Puts something down.',
    restrict: 'player thing',
    run({ who, left }) {
      const here = who.location;
      const thing = single(
        who,
        match(who, left, Match.possessions | Match.english),
        "You don't have that!",
        "I don't know which you mean!",
      );
      if (!thing || !here || !admits(thing, 'Drop', who, "You can't seem to get rid of that.")) return undefined;
      const notHere = "You can't seem to drop things here.";
      if (here.type === 'room' && !admits(here, 'Drop', who, notHere)) return undefined;
      // PennMUSH announces the drop even when this lock stops it.
      return admits(here, 'DropIn', who, notHere) ? putDown(who, thing, here, 'drop') : announceDrop(who, thing);
    },
  },
  empty: {
    usage: 'container',
    summary: 'Takes everything out of a container and leaves it beside the container.',
    restrict: 'player thing nogagged',
    run({ who, left }) {
      const box = matchOrTell(who, left, Match.nearThings | Match.english | Match.typeOnly, MOBILE);
      if (!box?.location) return undefined;
      return box.location === who || box.location === who.location
        ? empty(who, box, box.location)
        : "You can't empty that from here.";
    },
  },
  use: {
    usage: 'object',
    summary: "Sets off an object's @use, @ouse and @ause.",
    restrict: 'nogagged',
    run({ who, left }) {
      const thing = matchOrTell(who, left, Match.nearThings | Match.english, Types.thing);
      if (!thing || !admits(thing, 'Use', who, DENIED)) return;
      perform(who, thing, verb('USE', { selfText: 'Used.', action: spendCharge(thing) ? 'AUSE' : 'RUNOUT' }));
    },
  },
});
