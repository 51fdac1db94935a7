/** An object as plain data: what flatfiles and source trees hold, and what a reload compares. */

import { HotCache } from '../../../host/hot-cache.ts';
import { Attr, type Attribute, attributeFlagNames } from '../../world/attribute.ts';
import type { BitNames } from '../../world/bit-names.ts';
import type { FlagKind } from '../../world/flags.ts';
import { parseStoredKey, showKey } from '../../world/lock-keys.ts';
import { type Key, type Lock, lockFlagNames } from '../../world/lock-types.ts';
import { sortedLocks } from '../../world/locks.ts';
import type { Link, MushObject, ObjectType } from '../../world/object.ts';
import { upper, words } from '../../world/text.ts';
import { parseWarnings, showWarnings } from '../../world/warnings.ts';
import type { World } from '../../world/world.ts';

export const NOTHING = -1;
const VARIABLE = -2;
const HOME = -3;

export interface AttributeRecord {
  name: string;
  owner: number;
  flags: string;
  value: string;
}

export interface LockRecord {
  name: string;
  creator: number;
  flags: string;
  key: string;
}

/** Objects are numbers, and lists of flags are names with spaces between them. */
export interface ObjectRecord {
  id: number;
  name: string;
  type: ObjectType;
  owner: number;
  location: number;
  /** The home of a thing or player, the destination of an exit, the drop-to of a room. */
  link: number;
  parent: number;
  zone: number;
  /** These give only an order; `location` says what is where. */
  contents: number[];
  exits: number[];
  pennies: number;
  created: number;
  modified: number;
  warnings: string;
  flags: string;
  powers: string;
  locks: LockRecord[];
  attributes: AttributeRecord[];
}

/** A record with the place that it was read from. */
export interface ReadRecord extends ObjectRecord {
  readonly file: string;
  readonly line: number;
  /** In a source file, the line that gives a field such as `parent`, or a flag or power such as `flags DARK`. */
  readonly lines?: ReadonlyMap<string, number>;
}

export const lineOf = (record: ReadRecord, field: string): number => record.lines?.get(field) ?? record.line;

export function blankRecord(id: number, file: string, line: number): ReadRecord {
  const references = { owner: NOTHING, location: NOTHING, link: NOTHING, parent: NOTHING, zone: NOTHING };
  const details = { pennies: 0, created: 0, modified: 0, warnings: '', flags: '', powers: '' };
  const lists = { contents: [], exits: [], locks: [], attributes: [] };
  return { id, file, line, name: '', type: 'garbage', ...references, ...details, ...lists };
}

/** The bits of the names that we know, and the other words. */
export function readBits(names: BitNames, list: string): [bits: number, unknown: string] {
  let bits = 0;
  const unknown = words(list).filter((word) => {
    const bit = names.entries.find((entry) => entry.includes(word.toLowerCase(), 2))?.[0] ?? 0;
    bits |= bit;
    return bit === 0;
  });
  return [bits, unknown.join(' ')];
}

/** A database repeats a few lists of attribute flags thousands of times. */
function remembering<Input, Output>(compute: (input: Input) => Output): (input: Input) => Output {
  const known = new HotCache<Input, Output>(1000);
  return (input) => {
    if (!known.has(input)) known.set(input, compute(input));
    return known.get(input) as Output;
  };
}

export const readAttributeFlags = remembering((list: string) => readBits(attributeFlagNames, list));
const showAttributeFlags = remembering((bits: number) => attributeFlagNames.names(bits));

/** Flags that mean nothing to us, and keys that we cannot read. They are written back as they came. */
const unknownFlags = new WeakMap<object, string>();
const unreadKeys = new WeakMap<Key, string>();

export function keepUnknownFlags(holder: object, list: string): void {
  if (list === '') unknownFlags.delete(holder);
  else unknownFlags.set(holder, list);
}

export function withUnknownFlags(holder: object, known: string): string {
  const unknown = unknownFlags.get(holder);
  return unknown === undefined ? known : `${known} ${unknown}`.trimStart();
}

/** A key that cannot be read lets nobody pass. */
export function readKey(text: string, lockName: string): Key {
  const key = parseStoredKey(text, lockName);
  if (key) return key;
  const closed: Key = { kind: 'constant', passes: false };
  unreadKeys.set(closed, text);
  return closed;
}

export const isUnread = (key: Key): boolean => unreadKeys.has(key);

export const keyText = (key: Key | undefined): string => (key && unreadKeys.get(key)) ?? showKey(key);

export function lockOf(world: World, { name, creator, flags, key }: LockRecord): Lock {
  const [bits, unknown] = readBits(lockFlagNames, flags);
  const lock = { name, key: readKey(key, name), creator: world.object(creator) ?? world.god, flags: bits };
  keepUnknownFlags(lock.key, unknown);
  return lock;
}

export const linkOf = (world: World, id: number): Link =>
  id === HOME ? 'home' : id === VARIABLE ? 'variable' : world.object(id);

export const idOf = (target: Link): number =>
  typeof target === 'object' ? target.id : target === 'home' ? HOME : target === 'variable' ? VARIABLE : NOTHING;

/** The names under which objects hold these flags. One that the table lacks is kept as it is spelled. */
export const flagKeys = (world: World, kind: FlagKind, list: string): string[] =>
  words(list).map((name) => world[kind].get(upper(name))?.key ?? name);

function flagList(object: MushObject, kind: FlagKind): string {
  const held = object[kind];
  if (held.size === 0) return '';
  const table = object.world[kind];
  const known = table.all.filter(({ key }) => held.has(key) && key !== 'CONNECTED').map(({ name }) => name);
  return [...known, ...[...held].filter((key) => !table.get(key))].join(' ');
}

const attributeRecord = (attribute: Attribute): AttributeRecord => ({
  name: attribute.name,
  owner: attribute.owner.owner.id,
  flags: withUnknownFlags(attribute, showAttributeFlags(attribute.flags)),
  value: attribute.value,
});

export function recordOf(object: MushObject): ObjectRecord {
  const { id, name, type, pennies, created, modified } = object;
  return {
    id,
    name,
    type,
    owner: object.owner.id,
    location: idOf(object.location),
    link: idOf(object.isMobile ? object.home : object.link),
    parent: idOf(object.parent),
    zone: idOf(object.zone),
    contents: object.contents.map(idOf),
    exits: object.exits.map(idOf),
    pennies,
    created,
    modified,
    warnings: object.warnings === 0 ? '' : showWarnings(object.warnings),
    flags: flagList(object, 'flags'),
    powers: flagList(object, 'powers'),
    locks: sortedLocks(object).map((lock) => ({
      name: lock.name,
      creator: lock.creator.id,
      flags: withUnknownFlags(lock.key, lockFlagNames.names(lock.flags)),
      key: keyText(lock.key),
    })),
    attributes: object.attributes
      .sorted()
      .filter((attribute) => !attribute.has(Attr.noDump))
      .map(attributeRecord),
  };
}

export const warningBits = (list: string): number => (list === '' ? 0 : parseWarnings(list));
