import { countByType, entrances } from '../actions/census.ts';
import { search } from '../actions/query.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { matchOrTell, startsAWord } from '../world/match.ts';
import { showObject } from '../world/names.ts';
import { notify, speechPlace } from '../world/notify.ts';
import type { Link, MushObject } from '../world/object.ts';
import { controls, seesAll, wields } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import type { World } from '../world/world.ts';

const TYPES = ['room', 'exit', 'thing', 'player'] as const;

function totals(objects: readonly MushObject[]): string {
  const { room, exit, thing, player, garbage } = countByType(objects);
  return `Totals: Rooms...${room}  Exits...${exit}  Things...${thing}  Players...${player}${garbage ? `  Garbage...${garbage}` : ''}`;
}

function searchLine(who: MushObject, object: MushObject): string {
  const show = (other: Link): string => (other ? showObject(who, other) : 'NOWHERE');
  const { type, location, link, owner } = object;
  if (type === 'exit') return `${show(object)} [from ${show(location)} to ${show(link)}]`;
  if (type === 'player')
    return show(object) + (wields(who, 'SEARCH') || seesAll(who) ? ` [location: ${show(location)}]` : '');
  return type === 'garbage' ? show(object) : `${show(object)} [owner: ${show(owner)}]`;
}

function searchCommand({ task, who, left, rights: [restriction = '', ...more] }: Call): Reply {
  const [, quoted, bare, rest] = /^(?:"\s*([^"]*)"?|(\S*))\s*(.*)$/s.exec(left || 'me') ?? [];
  const [owner, kind] = rest === '' && restriction !== '' ? ['', left] : [quoted ?? bare, rest];
  const pairs = more.flatMap((item) => splitOnce(item, '=').filter((part) => part !== undefined));
  const found = search(task.frame, owner, [kind, restriction, ...pairs]);
  if (!found?.length) return found && 'Nothing found.';
  for (const type of [...TYPES, 'garbage']) {
    const lines = found.filter((object) => object.type === type).map((object) => searchLine(who, object));
    if (lines.length > 0) notify(who, `\n${upper(type)}${type === 'garbage' ? '' : 'S'}:`);
    for (const line of lines) notify(who, line);
  }
  notify(who, '----------  Search Done  ----------');
  return totals(found);
}

/** The dbrefs that a command's `=low,high` allow. */
function inRange(world: World, [low, high]: readonly string[]): [number, number] {
  const read = (text: string): number => leadingInteger(text.replace(/^#/, ''));
  return [low ? read(low) : 0, high ? read(high) : world.objects.length];
}

export const searching = commandGroup('Looking', {
  '@search': {
    usage: '[player] [class=restriction[,class=restriction…]]',
    summary: 'Lists objects by owner, type, name, flags, zone, parent or an expression.',
    right: 'raw list',
    run: searchCommand,
  },
  '@find': {
    usage: '[name][=low,high]',
    summary: 'Lists the objects that you control.',
    right: 'list',
    restrict: 'nogagged',
    run({ who, left, rights }) {
      const { objects } = who.world;
      const [low, high] = inRange(who.world, rights);
      if (!objects[low] || (rights[1] && !objects[high])) return 'Invalid range argument';
      const found = objects
        .slice(low, high)
        .filter(
          (object) =>
            object.type !== 'garbage' &&
            object.type !== 'exit' &&
            controls(who, object) &&
            (left === '' || startsAWord(object.name, left)),
        );
      for (const object of found) notify(who, showObject(who, object));
      return `*** ${found.length} objects found ***`;
    },
  },
  '@entrances': {
    usage: '[place][=low,high]',
    summary: 'Lists what is linked to a place.',
    switches: 'exits things players rooms',
    right: 'list',
    restrict: 'nogagged',
    run({ who, left, rights, switches }) {
      const place = left === '' ? speechPlace(who) : matchOrTell(who, left);
      if (!place) return undefined;
      const [low, high] = inRange(who.world, rights);
      const found = entrances(who, place).filter(
        ({ id, type }) => id >= low && id <= high && (switches.size === 0 || switches.has(`${type}s`)),
      );
      if (found.length === 0) return 'Nothing found.';
      for (const object of found) {
        notify(
          who,
          `${showObject(who, object)} [${object.isMobile ? 'home' : object.type === 'room' ? 'dropto' : `from: ${showObject(who, object.location)}`}]`,
        );
      }
      notify(who, '----------  Entrances Done  ----------');
      return totals(found);
    },
  },
  '@stats': {
    usage: '[player]',
    summary: 'Counts objects by type.',
    run({ who, left }) {
      const { objects, nextId } = who.world;
      const owner = upper(left) === 'ME' ? who : who.world.player(left);
      if (left !== '' && !owner) return `${left}: No such player.`;
      if (owner && owner !== who && !wields(who, 'SEARCH')) return 'You need a search warrant to do that!';
      const counted = owner ? objects.filter((object) => object.owner === owner && object.type !== 'garbage') : objects;
      const counts = countByType(counted);
      notify(
        who,
        `${counted.length} objects = ${TYPES.map((type) => `${counts[type]} ${type}s`).join(', ')}${owner ? '' : `, ${counts.garbage} garbage`}.`,
      );
      if (counts.garbage > 0) return `The next object to be created will be #${nextId}.`;
    },
  },
});
