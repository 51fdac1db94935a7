/** Turns records into the objects of a world, mending references that lead nowhere as PennMUSH does. */
import { InputError } from '../../../host/read-text.ts';
import { Attr, Attribute, branchesOf } from '../../world/attribute.ts';
import { GOD, type MushObject } from '../../world/object.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import {
  flagKeys,
  isUnread,
  keepUnknownFlags,
  lineOf,
  linkOf,
  lockOf,
  NOTHING,
  type ReadRecord,
  readAttributeFlags,
  warningBits,
} from './records.ts';

/** Every number below the highest costs memory, so one wild number must not be believed. */
export const highestPlausibleId = (objectCount: number): number => 100_000 + 20 * objectCount;

const warn = (world: World, record: ReadRecord, text: string, field = ''): void =>
  world.log(`${record.file}:${lineOf(record, field)}: #${record.id} ${text}`);

function claimSlots(world: World, records: readonly ReadRecord[], file: string): void {
  for (const { id, type, name, file: place, line } of records) {
    if (id < 0 || id > highestPlausibleId(records.length))
      throw new InputError(place, line, `#${id} cannot be the number of one of ${records.length} objects`);
    if (world.object(id)) throw new InputError(place, line, `#${id} is defined twice`);
    Object.assign(world.slot(id), { type, name });
  }
  if (world.object(GOD)?.type !== 'player')
    throw new InputError(file, null, `#${GOD} is not a player, so there is no God`);
  if (!records.some(({ type }) => type === 'room')) throw new InputError(file, null, 'there is no room');
}

function fillAttributes(object: MushObject, record: ReadRecord): void {
  const { world, attributes } = object;
  for (const { name, owner, flags, value } of record.attributes) {
    const [bits, unknown] = readAttributeFlags(flags);
    const attribute = new Attribute(upper(name), value, bits & ~Attr.branch, world.object(owner) ?? world.god);
    if (unknown !== '') keepUnknownFlags(attribute, unknown);
    attributes.set(attribute.name, attribute);
  }
  for (const { name } of record.attributes) {
    for (const above of branchesOf(upper(name)))
      (attributes.get(above) ?? world.putAttribute(object, above, '')).flags |= Attr.branch;
  }
}

function fill(object: MushObject, record: ReadRecord, fallbackRoom: MushObject): void {
  const { world } = object;
  const resolve = (field: 'owner' | 'parent' | 'zone' | 'location' | 'link', fallback?: MushObject) => {
    const found = world.object(record[field]);
    const isPlace = field !== 'location' || found?.type !== 'exit';
    if (found && isPlace) return found;
    if (record[field] !== NOTHING || fallback)
      warn(
        world,
        record,
        `has #${record[field]} as its ${field}, which cannot be; it is now ${fallback ?? 'nothing'}`,
        field,
      );
    return fallback;
  };
  object.owner = resolve('owner', object.type === 'player' ? object : world.god) as MushObject;
  object.parent = resolve('parent');
  object.zone = resolve('zone');
  if (object.type !== 'room') object.location = resolve('location', fallbackRoom);
  if (object.isMobile) object.home = resolve('link', fallbackRoom);
  else object.link = record.link < 0 ? linkOf(world, record.link) : resolve('link');
  const { pennies, created, modified } = record;
  Object.assign(object, { pennies, created, modified, warnings: warningBits(record.warnings) });
  for (const kind of ['flags', 'powers'] as const)
    for (const key of flagKeys(world, kind, record[kind])) object[kind].add(key);
  // A restart spares what was about to be destroyed.
  for (const key of ['CONNECTED', 'GOING', 'GOING_TWICE']) object.flags.delete(key);
  for (const entry of record.locks) {
    const lock = lockOf(world, entry);
    if (isUnread(lock.key)) warn(world, record, `has a ${lock.name} lock that cannot be read; nobody passes it`);
    object.locks.set(upper(lock.name), lock);
  }
  fillAttributes(object, record);
}

/** Cuts every chain of parents or of containers that leads back to itself. */
function breakLoops(
  world: World,
  records: readonly ReadRecord[],
  field: 'parent' | 'location',
  instead?: MushObject,
): void {
  const reachedFrom = new Map<MushObject, ReadRecord>();
  for (const record of records) {
    let object = world.object(record.id);
    for (; object && !reachedFrom.has(object); object = object[field]) reachedFrom.set(object, record);
    if (!object || reachedFrom.get(object) !== record) continue;
    warn(world, record, `leads to a loop of ${field}s, which is cut at ${object}`, field);
    object[field] = instead;
  }
}

function arrange(world: World, records: readonly ReadRecord[]): void {
  const placed = new Set<MushObject>();
  const place = (object: MushObject | undefined, holder: MushObject | undefined): void => {
    if (!object || !holder || object.location !== holder || placed.has(object)) return;
    placed.add(object);
  };
  for (const { id, contents, exits } of records) {
    for (const member of [...contents, ...exits]) place(world.object(member), world.object(id));
  }
  for (const object of world.objects) place(object, object.location);
  // Each one that is added goes in front of the others.
  for (const object of [...placed].reverse()) object.location?.rosterFor(object).add(object);
}

/** `world` has its tables and no objects. `file` is blamed for what is missing altogether. */
export function assemble(world: World, all: readonly ReadRecord[], file: string): void {
  const records = all.filter(({ type }) => type !== 'garbage');
  claimSlots(world, records, file);
  const candidates = [world.object(world.config.default_home), ...world.objects];
  const fallbackRoom = candidates.find((object) => object?.type === 'room') as MushObject;
  for (const record of records) fill(world.objects[record.id], record, fallbackRoom);
  breakLoops(world, records, 'parent');
  breakLoops(world, records, 'location', fallbackRoom);
  arrange(world, records);
  world.reindex();
}
