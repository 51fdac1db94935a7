import { leadFollowers } from '../actions/following.ts';
import { moveTo, sendTo } from '../actions/moving.ts';
import { NO_WAY, takeExit } from '../actions/travel.ts';
import { commandGroup } from '../game/declare.ts';
import { matchExit } from '../game/exits.ts';
import { DENIED, single } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { failLock } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { type Found, Match, matchOrTell } from '../world/match.ts';
import { movingName } from '../world/names.ts';
import { notify, notifyPlace } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { controls, wouldContainItself } from '../world/permissions.ts';
import { sameText } from '../world/text.ts';

function goHome(who: MushObject): Reply {
  if (!who.home || wouldContainItself(who, who.home)) return 'Bad destination.';
  const here = who.location;
  if (here && !who.is('DARK') && !here.is('DARK'))
    notifyPlace(here, `${movingName(who)} goes home.`, { speaker: who, except: [who] });
  for (let click = 0; click < 3; click++) notify(who, "There's no place like home...");
  return sendTo(who, 'home', { by: who, how: 'home' });
}

function walk(who: MushObject, name: string): Reply {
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
      if (!(thing.is('ENTER_OK') || controls(who, thing)) || !passesLock(who, thing, 'Enter')) {
        failLock(who, thing, 'Enter', DENIED);
        return;
      }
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
      if (!from.location || from.is('NO_LEAVE') || !passesLock(who, from, 'Leave')) {
        failLock(who, from, 'Leave', "You can't leave.");
        return;
      }
      moveTo(who, from.location, { by: who, how: 'leave' });
      return leadFollowers(who, from, 'leave');
    },
  },
});
