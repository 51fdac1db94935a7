import { failLock, perform, verb } from '../world/deeds.ts';
import { exitDestination } from '../world/exits.ts';
import { passesBasicLock, passesLock } from '../world/locks.ts';
import { type Found, Match, match, matchOrTell } from '../world/match.ts';
import { styledName } from '../world/names.ts';
import { notify, notifyPlace } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { canLinkTo, controls, wouldContainItself } from '../world/permissions.ts';
import { sameText } from '../world/text.ts';
import { commandGroup } from './declare.ts';
import { leadFollowers } from './following.ts';
import { moveTo, sendTo } from './support/moving.ts';
import { admits, DENIED, refuse, single } from './support/replies.ts';

const NO_WAY = "You can't go that way.";

/** The exit called `name` in `who`'s room; `also` adds the zone's or the master room's. */
export function matchExit(who: MushObject, name: string, also = 0): Found {
  if (also === 0 && (who.type === 'room' ? who : who.location)?.exits.length === 0) return undefined;
  return match(who, name, Match.exits | Match.english | Match.typeOnly | also, Types.exit);
}

/** `typed` is what a variable exit is given as %0. */
export function takeExit(who: MushObject, exit: MushObject, typed: string): unknown {
  const from = who.location;
  if (!from || !admits(from, 'Leave', who, NO_WAY)) return undefined;
  if (!passesBasicLock(who, exit)) return failLock(who, exit, 'Basic', NO_WAY);
  const to = exitDestination(who, exit, typed);
  if (exit.link === 'variable' && !(to && canLinkTo(exit, to)))
    return refuse(who, `Variable exit destination ${dbref(to)} is invalid or not permitted.`);
  if (!to || to.type === 'exit' || wouldContainItself(who, to)) return refuse(who, 'Exit destination is invalid.');
  perform(who, exit, { ...verb('SUCCESS'), args: [String(from)] });
  perform(who, exit, { ...verb('DROP'), place: to });
  (to.type === 'room' ? moveTo : sendTo)(who, to, { by: who, how: 'move' });
  return leadFollowers(who, from, `GOTO ${exit}`);
}

function goHome(who: MushObject): unknown {
  if (!who.home || wouldContainItself(who, who.home)) return 'Bad destination.';
  const here = who.location;
  if (here && !who.is('DARK') && !here.is('DARK'))
    notifyPlace(here, `${styledName(who, 'movement')} goes home.`, { speaker: who, except: [who] });
  for (let click = 0; click < 3; click++) notify(who, "There's no place like home...");
  return sendTo(who, 'home', { by: who, how: 'home' });
}

function walk(who: MushObject, name: string): unknown {
  if (sameText(name, 'home') && who.world.engine.mayUse(who, 'HOME', true)) return goHome(who);
  const within = (also: number): Found => matchExit(who, name, Match.unlocked | also);
  const exit = single(
    who,
    within(0) ?? within(Match.zoneExits) ?? within(Match.globalExits),
    NO_WAY,
    "I don't know which way you mean!",
  );
  return exit && takeExit(who, exit, name);
}

export const travel = commandGroup('Moving', {
  goto: {
    usage: 'exit',
    summary: 'Goes through an exit. Its name alone does the same.',
    aliases: ['move'],
    restrict: 'player thing',
    run: ({ who, left }) => walk(who, left),
  },
  home: {
    usage: '',
    summary: 'Goes home.',
    restrict: 'player thing nofixed " You can\'t do that IC!',
    run: ({ who }) => goHome(who),
  },
  enter: {
    usage: 'object',
    summary: 'Goes inside a thing or player.',
    run({ who, left }) {
      const from = who.location;
      const how = Match.neighbors | Match.english | Match.exits | (who.privileged ? Match.dbref : 0);
      const thing = who.isMobile ? matchOrTell(who, left, how, Types.thing) : undefined;
      if (!thing || !from) return undefined;
      if (!thing.isMobile) return thing.type === 'exit' ? walk(who, left) : DENIED;
      if (!(thing.is('ENTER_OK') || controls(who, thing)) || !passesLock(who, thing, 'Enter'))
        return failLock(who, thing, 'Enter', DENIED);
      if (thing === who) return 'Sorry, you must remain beside yourself!';
      sendTo(who, thing, { by: who, how: 'enter' });
      return leadFollowers(who, from, `ENTER ${thing}`);
    },
  },
  leave: {
    usage: '',
    summary: 'Comes out of the thing or player that you are in.',
    restrict: 'player thing',
    run({ who }) {
      const from = who.location;
      if (!from) return undefined;
      if (!from.location || from.is('NO_LEAVE') || !passesLock(who, from, 'Leave'))
        return failLock(who, from, 'Leave', "You can't leave.");
      moveTo(who, from.location, { by: who, how: 'leave' });
      return leadFollowers(who, from, 'leave');
    },
  },
});
