import { findCallback } from '../eval/callbacks.ts';
import { group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { findUfun } from '../eval/ufun.ts';
import { Errors } from '../values/errors.ts';
import { delimiterArgument, splitPlain } from '../values/lists.ts';
import { Match, match, matchConnected, startsAWord } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { canExamine, controls, isDark, nearby, seesAll } from '../world/permissions.ts';
import { nameList, sameText } from '../world/text.ts';
import { define, definePlain } from './define.ts';
import { findObject, objectArgument } from './object-arguments.ts';

const ANYWHERE = Match.everything | Match.container | Match.ownExits;
const QUALIFIERS = Match.unlocked | Match.typeOnly | Match.exact | Match.controlled | Match.last;
const AROUND_LOOKER = Match.neighbors | Match.container | Match.possessions | Match.here | Match.exits | Match.ownExits;

const TYPE_LETTERS = new Map(
  Object.entries({ N: Types.any, E: Types.exit, P: Types.player, R: Types.room, T: Types.thing }),
);
const MATCH_LETTERS = new Map(
  Object.entries({
    '*': ANYWHERE,
    ' ': 0,
    a: Match.dbref,
    c: Match.ownExits,
    e: Match.exits,
    h: Match.here,
    i: Match.possessions,
    l: Match.container,
    m: Match.me,
    n: Match.neighbors,
    p: Match.player,
    y: Match.barePlayer,
    z: Match.english,
    s: Match.controlled,
    x: Match.exact,
    F: Match.typeOnly,
    L: Match.unlocked,
    X: Match.last,
  }),
);

function locate(who: MushObject, looker: MushObject, name: string, letters: string): string {
  let how = 0;
  let types = 0;
  for (const letter of letters) {
    if (!TYPE_LETTERS.has(letter) && !MATCH_LETTERS.has(letter)) notify(who, `I don't understand switch '${letter}'.`);
    types |= TYPE_LETTERS.get(letter) ?? 0;
    how |= MATCH_LETTERS.get(letter) ?? 0;
  }
  if ((how & ~QUALIFIERS) === 0) how |= ANYWHERE;
  const isForbidden = how & Match.controlled || (how & AROUND_LOOKER && !nearby(who, looker) && !seesAll(who));
  if (isForbidden && !controls(who, looker)) return '#-1';
  const found = match(looker, name, how, types || Types.any);
  if (typeof found !== 'object' || !isDark(found) || found.is('LIGHT')) return dbref(found);
  const place = found.isMobile ? found.location : found.link;
  return dbref(
    (typeof place === 'object' ? place.is('LIGHT') || canExamine(who, place) : seesAll(who)) ? found : undefined,
  );
}

/** The items of a list that are dbrefs of objects, with those objects. */
function objectsIn({ world }: Frame, list: string, delimiter: string): { item: string; object: MushObject }[] {
  const entries = [];
  for (const item of splitPlain(list, delimiter)) {
    const object = world.parseObjid(item);
    if (object && object.type !== 'garbage') entries.push({ item, object });
  }
  return entries;
}

export const matching = group('Finding objects', {
  num: definePlain('name', 'The dbref of an object.', (frame, name) => dbref(findObject(frame, name))),
  objid: definePlain(
    'name',
    "An object's dbref with its creation time.",
    (frame, name) => objectArgument(frame, name).objid,
  ),
  isdbref: definePlain(
    'text',
    'Whether the text is the dbref of an object.',
    ({ world }, text) => world.parseObjid(text) !== undefined,
  ),
  isobjid: definePlain(
    'text',
    'Whether the text is the objid of an object.',
    ({ world }, text) => text.includes(':') && world.parseObjid(text) !== undefined,
  ),
  nextdbref: define('', 'The dbref that the next new object will get.', ({ world }) => `#${world.nextId}`),
  locate: definePlain(
    'looker, name, options',
    'Matches a name as another object would, in the places and of the types that letters choose.',
    (frame, looker, name, letters) => locate(frame.executor, objectArgument(frame, looker, '#-1'), name, letters),
  ),
  rnum: definePlain(
    'place, name',
    'The dbref of something in a place.',
    (frame, placeName, name) => {
      const { executor, enactor } = frame;
      const place = objectArgument(frame, placeName, '#-1');
      if (executor.location !== place && enactor !== place && !canExamine(executor, place)) return '#-1';
      const found = match(place, name, Match.possessions | Match.ownExits);
      return found ? dbref(found) : Errors.noMatch;
    },
    { restrictions: ['deprecated'] },
  ),
  pmatch: definePlain(
    'name',
    'The player with a name, or the connected one whose name begins with it.',
    ({ executor }, name) => {
      const found = match(executor, name, Match.barePlayer | Match.typeOnly | Match.dbref, Types.player);
      if (typeof found !== 'object') notify(executor, found ? "I'm not sure who you mean." : 'No match.');
      return dbref(found);
    },
  ),
  namelist: define(
    'names[, attribute]',
    'The players with some names. An attribute is called for each that fails.',
    (frame, names, attribute) => {
      const problem = attribute ? findUfun(frame, attribute) : undefined;
      if (typeof problem === 'string') return problem;
      const report = attribute ? findCallback(frame, attribute) : undefined;
      const players = nameList(names).map((given) => {
        const name = given.replace(/^\*/, '');
        const found = frame.world.player(name) ?? matchConnected(frame.world, name, frame.executor);
        if (typeof found !== 'object') report?.(name, dbref(found));
        return dbref(found);
      });
      return players.join(' ');
    },
  ),
  namegrab: definePlain(
    'dbrefs, name[, delimiter]',
    'The one of some objects that best matches a name.',
    (frame, list, name, delimiter) => {
      const entries = objectsIn(frame, list, delimiterArgument(delimiter));
      const numbered = frame.world.parseObjid(name);
      const best =
        entries.find(({ object }) => object === numbered) ??
        entries.find(({ object }) => sameText(object.name, name)) ??
        entries.find(({ object }) => startsAWord(object.name, name));
      return best?.item ?? '';
    },
  ),
  namegraball: definePlain(
    'dbrefs, name[, delimiter]',
    'Those of some objects that match a name.',
    (frame, list, name, delimiterText) => {
      const delimiter = delimiterArgument(delimiterText);
      const numbered = frame.world.parseObjid(name);
      return objectsIn(frame, list, delimiter)
        .filter(({ object }) => name === '' || object === numbered || startsAWord(object.name, name))
        .map(({ item }) => item)
        .join(delimiter);
    },
  ),
});
