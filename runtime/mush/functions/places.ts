import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { Errors, fail } from '../values/errors.ts';
import { leadingInteger } from '../values/numbers.ts';
import { matchControlled } from '../world/match.ts';
import { dbref, dbrefList, type Link, type MushObject } from '../world/object.ts';
import {
  canExamine,
  canLocate,
  controls,
  hearsSpeech,
  isListedFor,
  nearby,
  outermostRoom,
  seesAll,
} from '../world/permissions.ts';
import { abbreviates, words } from '../world/text.ts';
import { definePlain } from './define.ts';
import { examinedArgument, findObject, objectArgument, rangeArguments } from './object-arguments.ts';

const MAX_LEVELS = 20;

type Kind = 'con' | 'exits' | 'players' | 'things';

/** What the executor sees of one kind in a place; nothing at all if it may not look there. */
function listed(
  { executor, enactor }: Frame,
  place: MushObject | undefined,
  kind: Kind,
  litOnly = false,
): MushObject[] | undefined {
  if (!place || (kind === 'exits' ? place.type !== 'room' : place.type === 'exit')) return undefined;
  if (executor.location !== place && enactor !== place && !canExamine(executor, place)) return undefined;
  return (kind === 'exits' ? place.exits : place.contents).filter((thing) => {
    if ((kind === 'players' && thing.type !== 'player') || (kind === 'things' && thing.type !== 'thing')) return false;
    if (litOnly && thing.is('DARK') && !thing.is('LIGHT') && !place.is('LIGHT')) return false;
    return isListedFor(executor, thing) && !(litOnly && kind === 'players' && !thing.is('CONNECTED'));
  });
}

const printed = (objects: MushObject[] | undefined): string => (objects ? dbrefList(objects) : '#-1');

/** `lcon`, `ncon` and `xcon`, or their like for another kind, or for what is not dark. */
function listings(kind: Kind, litOnly: boolean, description: string): Record<string, EagerFunction> {
  const name = litOnly ? `v${kind}` : kind;
  const options = (letter: string) => ({ aliases: kind === 'things' ? [letter + name.replace(kind, 'objects')] : [] });
  const find = (frame: Frame, place: string) => listed(frame, findObject(frame, place), kind, litOnly);
  return {
    [`l${name}`]: definePlain(
      'place',
      `The ${description}.`,
      (frame, place) => printed(find(frame, place)),
      options('l'),
    ),
    [`n${name}`]: definePlain(
      'place',
      `The number of ${description}.`,
      (frame, place) => find(frame, place)?.length ?? 0,
      options('n'),
    ),
    [`x${name}`]: definePlain(
      'place, start, count',
      `Part of \`l${name}\`.`,
      (frame, place, start, count) => {
        const objects = find(frame, place);
        const range = rangeArguments(start, count);
        return printed(objects?.slice(...range));
      },
      options('x'),
    ),
  };
}

function contentsOfType(frame: Frame, place: MushObject | undefined, type: string): MushObject[] | undefined {
  const is = (word: string) => abbreviates(type, word);
  if (is('player')) return listed(frame, place, 'players');
  if (is('object') || is('thing')) return listed(frame, place, 'things');
  if (is('connect')) return listed(frame, place, 'players', true);
  if (is('puppet')) return listed(frame, place, 'things')?.filter((thing) => thing.is('PUPPET'));
  if (!is('listen')) return undefined;
  return listed(frame, place, 'con')?.filter(
    (thing) => (hearsSpeech(thing) || thing.is('MONITOR')) && (seesAll(frame.executor) || !thing.is('DARK')),
  );
}

/** An exit's destination, a room's drop-to, or what holds anything else. */
const locationOf = (object: MushObject): Link => (object.isMobile ? object.location : object.link);

function locatedArgument(frame: Frame, name: string): MushObject {
  const object = objectArgument(frame, name);
  return canLocate(frame.executor, object) ? object : fail(Errors.permission);
}

const whereabouts = (summary: string, place: (object: MushObject) => Link): EagerFunction =>
  definePlain('object', summary, (frame, name) => {
    const object = findObject(frame, name);
    return dbref(object && canLocate(frame.executor, object) ? place(object) : undefined);
  });

const company = (summary: string, attribute: string): EagerFunction =>
  definePlain('object', summary, ({ executor }, name) => {
    const object = matchControlled(executor, name);
    return object ? words(object.attributes.get(attribute)?.value ?? '').join(' ') : '#-1 INVALID OBJECT';
  });

export const places = group('Places', {
  ...listings('con', false, 'things and players in a place'),
  lcon: definePlain(
    'place[, type]',
    'The things and players in a place, or those of type `player`, `thing`, `connect`, `puppet` or `listen`.',
    (frame, name, type) => {
      const place = findObject(frame, name);
      return printed(type === undefined ? listed(frame, place, 'con') : contentsOfType(frame, place, type));
    },
  ),
  ...listings('con', true, 'things and players in a place that are not dark'),
  ...listings('things', false, 'things in a place'),
  ...listings('things', true, 'things in a place that are not dark'),
  ...listings('players', false, 'players in a place'),
  ...listings('players', true, 'connected players in a place who are not dark'),
  ...listings('exits', false, 'exits of a room'),
  ...listings('exits', true, 'exits of a room that are not dark'),
  con: definePlain('place', 'The first of `lcon`.', (frame, place) =>
    dbref(listed(frame, findObject(frame, place), 'con')?.[0]),
  ),
  exit: definePlain('room', 'The first of `lexits`.', (frame, room) =>
    dbref(listed(frame, findObject(frame, room), 'exits')?.[0]),
  ),
  next: definePlain('object', 'What follows an object in `lcon` or `lexits`.', (frame, name) => {
    const object = objectArgument(frame, name, '#-1');
    const fellows = listed(frame, object.location, object.type === 'exit' ? 'exits' : 'con') ?? [];
    return dbref(fellows.includes(object) ? fellows[fellows.indexOf(object) + 1] : undefined);
  }),
  loc: whereabouts("Where a thing or player is, an exit's destination, or a room's drop-to.", locationOf),
  where: whereabouts('Where a thing, player or exit is.', ({ location }) => location),
  room: definePlain('object', 'The room that an object is in, however deeply.', (frame, name) =>
    dbref(outermostRoom(locatedArgument(frame, name))),
  ),
  rloc: definePlain('object, levels', 'Applies `loc` several times, stopping at a room.', (frame, name, levels) => {
    let at: Link = locatedArgument(frame, name);
    for (
      let left = Math.min(leadingInteger(levels), MAX_LEVELS);
      left > 0 && typeof at === 'object' && at.type !== 'room';
      left--
    )
      at = locationOf(at);
    return dbref(at);
  }),
  home: definePlain(
    'object',
    "The home of a thing or player, an exit's source, or a room's drop-to.",
    (frame, name) => {
      const object = examinedArgument(frame, name);
      return dbref(object.type === 'exit' ? object.location : object.type === 'room' ? object.link : object.home);
    },
  ),
  nearby: definePlain(
    'object, object',
    'Whether two objects are together, or one holds the other.',
    (frame, ...names) => {
      const { executor } = frame;
      const [first, second] = names.map((name) => findObject(frame, name));
      const isKnown = (object?: MushObject) => object && (controls(executor, object) || nearby(executor, object));
      if (!seesAll(executor) && !isKnown(first) && !isKnown(second)) return '#-1 NO OBJECTS CONTROLLED';
      return first && second ? nearby(first, second) : '#-1';
    },
  ),
  findable: definePlain('seeker, object', 'Whether one object can locate another.', (frame, ...names) => {
    const { executor } = frame;
    const [seeker, object] = names.map((name) => findObject(frame, name));
    if (!seeker || !object) return `#-1 ARG${seeker ? 2 : 1} NOT FOUND`;
    return seesAll(executor) || controls(executor, seeker) || controls(executor, object)
      ? canLocate(seeker, object)
      : Errors.permission;
  }),
  followers: company('What follows an object.', 'FOLLOWERS'),
  following: company('What an object follows.', 'FOLLOWING'),
});
