import { showExits } from '../actions/sight.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { showTime } from '../values/calendar.ts';
import type { Reply } from '../values/reply.ts';
import { Attr, type Attribute, attributeFlagNames } from '../world/attribute.ts';
import { type Search, searchAttributes } from '../world/attribute-search.ts';
import { parentChain } from '../world/attributes.ts';
import { flagNames } from '../world/flags.ts';
import { showKey } from '../world/lock-keys.ts';
import { lockFlagNames } from '../world/lock-types.ts';
import { sortedLocks } from '../world/locks.ts';
import { matchOrTell } from '../world/match.ts';
import { hilite, showObject } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { Link, MushObject } from '../world/object.ts';
import { dbref, type ObjectType } from '../world/object.ts';
import { canExamine, isListedFor, nearby } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import { showWarnings } from '../world/warnings.ts';

const heading = ({ name, owner, flags }: Attribute): string =>
  `${name} [${owner.owner.dbref}${attributeFlagNames.letters(flags)}]`;

export const attributeLine = (attribute: Attribute, value = attribute.value, prefix = ''): string =>
  `${hilite(`${prefix}${heading(attribute)}:`)} ${value}`;

function attributeLines(
  who: MushObject,
  thing: MushObject,
  pattern: string,
  search: Search,
  unveil: boolean,
): string[] {
  const describedAlready = pattern === '*' && who.world.config.ex_public_attribs;
  const found = searchAttributes(who, thing, pattern, search);
  const shown = describedAlready ? found.filter(({ attribute }) => attribute.name !== 'DESCRIBE') : found;
  return shown.map(({ holder, attribute }) => {
    const prefix = holder === thing ? '' : `${holder}/`;

    return attribute.has(Attr.veiled) && !unveil
      ? `${hilite(prefix + heading(attribute))} is veiled`
      : attributeLine(attribute, attribute.value, prefix);
  });
}

function particulars(who: MushObject, thing: MushObject): string[] {
  const { world } = who;
  const show = (other: Link): string => showObject(who, other);
  const parents = parentChain(thing).slice(1);
  const hidden = parents.findIndex((parent, index) => index > 0 && !canExamine(who, parent));
  const channels = world.channelsOf(thing).join(' ') || (thing.type === 'player' ? '*NONE*' : '');
  return [
    `Owner: ${show(thing.owner)}  Zone: ${show(thing.zone)}  ${world.config.money_plural}: ${thing.pennies}`,
    `Parent: ${
      parents
        .slice(0, hidden < 0 ? undefined : hidden)
        .map(show)
        .join(' -> ') || show(undefined)
    }`,
    ...sortedLocks(thing).map(
      ({ name, creator, flags, key }) =>
        `${name} Lock [${creator}${lockFlagNames.letters(flags)}]: ${showKey(key, (id) => show(world.objects[id]))}`,
    ),
    `Powers: ${flagNames(who, thing, 'powers')}`,
    channels && `Channels: ${channels}`,
    `Warnings checked: ${showWarnings(thing.warnings)}`,
    `Created: ${showTime(thing.created)}`,
    thing.type === 'player' ? '' : `Last Modification: ${showTime(thing.modified)}`,
  ];
}

function whereabouts(who: MushObject, { type, exits, link, home, location }: MushObject): string[] {
  const show = (other: Link): string => showObject(who, other);
  if (type === 'room')
    return [
      exits.length > 0 ? 'Exits:' : 'No exits.',
      ...exits.map(show),
      link ? `Dropped objects go to: ${show(link)}` : '',
    ];
  if (type === 'exit') return [`Source: ${show(location)}`, `Destination: ${link ? show(link) : '*UNLINKED*'}`];
  return [`Home: ${show(home)}`, location ? `Location: ${show(location)}` : ''];
}

function examine({ who, left, switches }: Call, brief: boolean): Reply {
  const { config } = who.world;
  const [name, pattern] = splitOnce(left, '/');
  const thing = left === '' ? who.location : matchOrTell(who, name);
  if (!thing) return undefined;
  const say = (...lines: string[]): void => {
    for (const line of lines) notify(who, line);
  };
  const inherited = switches.has('parent');
  if (pattern) {
    const lines = attributeLines(who, thing, pattern, { inherited }, switches.has('all') || !/[*?]/.test(pattern));
    for (const line of lines) notify(who, line);
    if (lines.length === 0) return 'No matching attributes.';
    return;
  }
  const publicOnly = switches.has('mortal');
  const full = !publicOnly && canExamine(who, thing);
  const ownership = `${showObject(who, thing)} is owned by ${showObject(who, thing.owner)}`;
  if (!full && !(config.ex_public_attribs && nearby(who, thing))) return ownership;
  if (full)
    say(
      showObject(who, thing),
      config.flags_on_examine ? `Type: ${upper(thing.type)} Flags: ${flagNames(who, thing)}` : '',
    );
  const description = thing.attributes.get('DESCRIBE');
  if (description && config.ex_public_attribs && !brief) say(description.value);
  if (full) say(...particulars(who, thing));
  for (const line of brief ? [] : attributeLines(who, thing, '*', { inherited, publicOnly }, switches.has('all')))
    notify(who, line);
  const open = !switches.has('opaque') && (full || (thing.type !== 'room' && !thing.is('OPAQUE')));
  const contents = open ? thing.contents.filter((each) => full || isListedFor(who, each)) : [];
  if (contents.length > 0) say(thing.type === 'player' ? 'Carrying:' : 'Contents:');
  for (const each of contents) say(showObject(who, each));
  if (full) return say(...whereabouts(who, thing));
  showExits(who, thing);
  return ownership;
}

/** The numbers that a flatfile holds for an object. */
function examineFields({ who, left }: Call): Reply {
  if (!who.privileged) return DENIED;
  const thing = matchOrTell(who, left);
  if (!thing) return;
  const { type, location, home, link, world } = thing;
  const neighbours = location?.[type === 'exit' ? 'exits' : 'contents'] ?? [];
  const id = (target: Link): string => dbref(target).slice(1);
  const byType: Partial<Record<ObjectType, string[]>> = {
    thing: [`Location: ${id(location)}`, `Home: ${id(home)}`],
    exit: [`Destination: ${id(link)}`, `Source: ${id(location)}`],
    room: [`Drop-to: ${id(link)}`, `Exits: ${id(thing.exits[0])}`],
  };
  return [
    showObject(who, thing),
    `Flags value: ${flagNames(world.god, thing)}`,
    `Powers value: ${flagNames(world.god, thing, 'powers')}`,
    `Next: ${id(neighbours[neighbours.indexOf(thing) + 1])}`,
    `Contents: ${id(thing.contents[0])}`,
    `Pennies: ${thing.pennies}`,
    ...(byType[type] ?? []),
  ].join('\n');
}

export const examining = commandGroup('Looking', {
  examine: {
    usage: '[object[/pattern]]',
    summary: "Shows an object's owner, flags, locks and attributes.",
    switches: 'all brief debug mortal opaque parent',
    run: (call) => (call.switches.has('debug') ? examineFields(call) : examine(call, call.switches.has('brief'))),
  },
  brief: {
    usage: '[object]',
    summary: 'Examines without the attributes.',
    switches: 'opaque',
    run: (call) => examine(call, true),
  },
});
