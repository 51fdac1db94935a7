import { link, unlink } from '../actions/linking.ts';
import { commandGroup } from '../game/declare.ts';
import { Match, matchOrTell } from '../world/match.ts';
import { showObject, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { controls } from '../world/permissions.ts';

export const linking = commandGroup('Building', {
  '@link': {
    usage: 'object=place',
    summary: "Sets an exit's destination, a room's drop-to, or a home.",
    switches: 'preserve',
    right: 'text',
    restrict: 'nogagged noguest',
    run({ who, left, right, switches }) {
      link(who, left, right, switches.has('preserve'));
    },
  },
  '@unlink': {
    usage: 'exit|room',
    summary: 'Removes a destination or a drop-to.',
    restrict: 'nogagged noguest',
    run: ({ who, left }) => unlink(who, left),
  },
  '@firstexit': {
    usage: 'exit[,exit…]',
    summary: "Puts exits first in their room's list.",
    left: 'list',
    run({ who, lefts }) {
      for (const name of lefts) {
        const exit = matchOrTell(who, name, Match.english | Match.exits);
        const room = exit?.location;
        if (!room) continue;
        const allowed = controls(who, room);
        if (allowed) who.world.place(exit, room);
        notify(
          who,
          allowed
            ? `${systemName(exit)} is now the first exit in ${showObject(who, room)}.`
            : 'You cannot modify exits in that room.',
        );
      }
    },
  },
});
