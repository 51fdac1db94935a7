import { countByType, entrances } from '../actions/census.ts';
import { search } from '../actions/query.ts';
import { scanObject } from '../actions/scan.ts';
import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { zoneObjects } from '../game/fallback.ts';
import { Errors, fail } from '../values/errors.ts';
import { joinList } from '../values/lists.ts';
import { exactInteger } from '../values/text-operations.ts';
import { showKey } from '../world/lock-keys.ts';
import { Match, matchOne, matchOrTell } from '../world/match.ts';
import { countOwned, hasNoQuota, remainingQuota } from '../world/money.ts';
import { speechPlace } from '../world/notify.ts';
import { dbrefList, type MushObject, Types } from '../world/object.ts';
import { canExamine, controls, seesAll, wields } from '../world/permissions.ts';
import { words } from '../world/text.ts';
import { define, definePlain, EVALUATES } from './define.ts';
import { objectArgument, refuse } from './object-arguments.ts';

function requireUse({ executor, world }: Frame, command: string): void {
  if (!world.engine.mayUse(executor, command)) fail(Errors.permission);
}

function find(frame: Frame, owner: string, pairs: string[]): MushObject[] {
  requireUse(frame, '@SEARCH');
  return search(frame, owner, pairs) ?? fail('#-1');
}

const printed = (frame: Frame, found: MushObject[]): string =>
  found.length === 0 ? refuse(frame, 'Nothing found.', '') : dbrefList(found);

const searcher = (
  summary: string,
  show: (frame: Frame, found: MushObject[]) => string | number,
  aliases: string[] = [],
): EagerFunction =>
  define('owner[, ...]', summary, (frame, owner, ...pairs) => show(frame, find(frame, owner, pairs)), {
    ...EVALUATES,
    aliases,
  });

function listEntrances(frame: Frame, name?: string, types = '', low = '0', high = '-1'): string {
  const { executor, world } = frame;
  requireUse(frame, '@ENTRANCES');
  const place = (name === undefined ? speechPlace(executor) : matchOne(executor, name)) ?? fail('#-1 INVALID LOCATION');
  if (/[^aetpr]/i.test(types)) return '#-1 INVALID SECOND ARGUMENT';
  const [first, last] = [low, high].map(
    (bound) => world.objects[exactInteger(bound.replace(/^#/, ''), Errors.integers)]?.id,
  );
  const isWanted = (type: string) => types === '' || /a/i.test(types) || types.toLowerCase().includes(type[0]);
  return entrances(executor, place)
    .filter(({ id, type }) => isWanted(type) && id >= (first ?? 0) && id <= (last ?? id))
    .join(' ');
}

function statistics({ executor, world }: Frame, name = ''): string {
  const owner = /^(?:all)?$/i.test(name)
    ? undefined
    : /^me$/i.test(name)
      ? executor
      : (world.player(name) ?? fail(Errors.notVisible));
  if (owner && !wields(executor, 'SEARCH') && !controls(executor, owner)) return Errors.permission;
  const counted = owner
    ? world.objects.filter((object) => object.owner === owner && object.type !== 'garbage')
    : world.objects;
  const { room, exit, thing, player, garbage } = countByType(counted);
  return [counted.length, room, exit, thing, player, ...(owner ? [] : [garbage])].join(' ');
}

/** Rough sizes of the records themselves, in bytes. */
const OVERHEAD = { object: 128, attribute: 32, lock: 32 };

function sizeOf({ name, attributes, locks }: MushObject): number {
  let size = OVERHEAD.object + name.length;
  for (const { value } of attributes.values()) size += OVERHEAD.attribute + value.length;
  for (const { key } of locks.values()) size += OVERHEAD.lock + showKey(key).length;
  return size;
}

const measurable = ({ executor }: Frame, object: MushObject | undefined): MushObject =>
  !object ? fail(Errors.noMatch) : canExamine(executor, object) ? object : fail(Errors.permission);

const SCAN_PARTS = ['room', 'me', 'inventory', 'self', 'zone', 'globals', 'break', 'all'];

/** The objects whose $-commands `typist` reaches, in the groups that are tried in turn. */
function scanStages(typist: MushObject, place: MushObject, parts: string[]): MushObject[][] {
  const wantsAll = parts.includes('all') || parts.every((part) => part === 'break');
  const wanted = (objects: readonly MushObject[], ...names: string[]) =>
    wantsAll || names.some((name) => parts.includes(name)) ? objects : [];
  const local = new Set([
    ...wanted([place, ...place.contents], 'room'),
    ...wanted([typist], 'me', 'self'),
    ...wanted(typist.contents, 'inventory', 'self'),
  ]);
  const zones = [...new Set([place.zone, typist.zone])];
  const master = typist.world.object(typist.world.config.master_room);
  const zoned = zones.map((zone) => [...wanted(zone === place ? [] : zoneObjects(zone), 'zone')]);
  return [
    [...local],
    ...zoned,
    [...wanted(master && master !== place && !zones.includes(master) ? master.contents : [], 'globals')],
  ];
}

function scan(frame: Frame, first: string, second?: string, options = ''): string {
  const { executor } = frame;
  const typist = second !== undefined && first !== '' ? objectArgument(frame, first) : executor;
  const line = second ?? first;
  const parts = words(options.toLowerCase());
  if (!seesAll(executor) && !controls(executor, typist)) return refuse(frame, 'Permission denied.');
  if (!parts.every((part) => SCAN_PARTS.includes(part))) return refuse(frame, 'Invalid type.');
  const place = speechPlace(typist) ?? fail('#-1 INVALID LOCATION');
  if (line === '') return '#-1 NO COMMAND';
  const found: string[] = [];
  for (const stage of scanStages(typist, place, parts)) {
    if (found.length > 0 && parts.includes('break')) break;
    for (const thing of stage) found.push(...scanObject(executor, typist, thing, line, true));
  }
  return joinList(found);
}

export const searching = group('Searching the database', {
  lsearch: searcher('The objects of an owner that fit each class and restriction, as @search finds them.', printed, [
    'search',
  ]),
  lsearchr: searcher('Like `lsearch`, highest dbref first.', (frame, found) => printed(frame, found.reverse())),
  nlsearch: searcher('The number of objects that `lsearch` finds.', (_, found) => found.length),
  nsearch: searcher('The same as `nlsearch`.', (_, found) => found.length),
  children: definePlain('dbref', 'The objects that have a parent.', (frame, parent) =>
    printed(frame, find(frame, '', ['parent', parent])),
  ),
  nchildren: definePlain(
    'dbref',
    'The number of `children`.',
    (frame, parent) => find(frame, '', ['parent', parent]).length,
  ),
  entrances: definePlain('[place[, types[, low[, high]]]]', 'What is linked to a place.', listEntrances),
  scan: definePlain(
    'object[, command[, where]]',
    'The $-commands that a line would set off. A lone argument is the line.',
    scan,
    EVALUATES,
  ),
  lstats: definePlain('[player]', 'Counts objects: all, rooms, exits, things, players and garbage.', statistics, {
    aliases: ['stats'],
    restrictions: ['noguest'],
  }),
  quota: definePlain('player', 'How many objects a player may own.', (frame, name) => {
    const { executor } = frame;
    const player =
      matchOrTell(executor, name, Match.typeOnly | Match.barePlayer | Match.me, Types.player) ?? fail('#-1');
    if (!wields(executor, 'QUOTAS') && !seesAll(executor) && !controls(executor, player))
      return refuse(frame, "You can't see someone else's quota!");
    return hasNoQuota(player) ? 99999 : countOwned(player) + remainingQuota(player);
  }),
  objmem: definePlain('object', 'About how many bytes an object takes.', (frame, name) =>
    sizeOf(measurable(frame, matchOrTell(frame.executor, name, Match.objects | Match.here))),
  ),
  playermem: definePlain('player', 'About how many bytes all that a player owns takes.', (frame, name) => {
    const { executor, world } = frame;
    const player = measurable(frame, world.player(name.toLowerCase() === 'me' ? `${executor}` : name));
    return world.objects.reduce((total, object) => total + (object.owner === player ? sizeOf(object) : 0), 0);
  }),
});
