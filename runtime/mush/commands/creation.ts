import { clone, create, dig, openExit, reserveDbrefs } from '../actions/creation.ts';
import { commandGroup } from '../game/declare.ts';
import { leadingInteger } from '../values/numbers.ts';
import { Match, matchOne } from '../world/match.ts';
import { speechPlace } from '../world/notify.ts';
import { dbref, Types } from '../world/object.ts';

const BUILDING = { right: 'list', restrict: 'nogagged noguest' } as const;

export const creation = commandGroup('Building', {
  '@create': {
    ...BUILDING,
    usage: 'name[=cost[,dbref]]',
    summary: 'Makes a thing.',
    run({ who, left, rights }) {
      create(who, left, leadingInteger(rights[0] ?? ''), rights[1]);
    },
  },
  '@dig': {
    ...BUILDING,
    usage: 'name[=exit in[,exit out]]',
    summary: 'Makes a room, and exits to and from it.',
    switches: 'teleport',
    run({ who, left, rights, switches }) {
      dig(who, left, rights, switches.has('teleport'));
    },
  },
  '@open': {
    ...BUILDING,
    usage: 'name[;alias…][=destination[,exit back[,source]]]',
    summary: 'Makes an exit.',
    run({ who, left, rights: [destination, wayBack, from, ...dbrefs] }) {
      const source = from
        ? matchOne(who, from, Match.here | Match.dbref | Match.typeOnly, Types.room)
        : speechPlace(who);
      if (from && !source) return 'Open from where?';
      const link = reserveDbrefs(who, ...dbrefs.slice(0, 2))
        ? openExit(who, left, destination, source)?.link
        : undefined;
      if (wayBack && typeof link === 'object') openExit(who, wayBack, dbref(source), link);
    },
  },
  '@clone': {
    ...BUILDING,
    usage: 'object[=name[,dbref]]',
    summary: 'Copies a thing, room or exit.',
    switches: 'preserve',
    run({ who, left, rights, switches }) {
      clone(who, left, rights[0], switches.has('preserve'), rights[1]);
    },
  },
});
