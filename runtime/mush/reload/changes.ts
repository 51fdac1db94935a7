/** Works out what an edit of an object's file asks of the running world, without changing anything yet. */
import { appliedFilesOf } from '../../host/applied-files.ts';
import { InputError } from '../../host/read-text.ts';
import { highestPlausibleId } from '../formats/flatfile/assemble.ts';
import {
  type AttributeRecord,
  flagKeys,
  keepUnknownFlags,
  lineOf,
  linkOf,
  lockOf,
  NOTHING,
  type ReadRecord,
  readAttributeFlags,
  warningBits,
} from '../formats/flatfile/records.ts';
import { Attr } from '../world/attribute.ts';
import type { MushObject } from '../world/object.ts';
import { now, upper } from '../world/text.ts';
import type { World } from '../world/world.ts';

/** An attribute that was changed both in its file and inside the game. The game's text stays. */
export interface Conflict {
  readonly file: string;
  /** `#12/NAME` */
  readonly attribute: string;
  /** Undefined if it was removed inside the game. */
  readonly text: string | undefined;
}

/** An object's file as it was, and as it is. */
export type Edit = readonly [before: ReadRecord, after: ReadRecord];

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The old and the new form of each entry that differs. */
function differences<Entry extends { name: string }>(
  before: Entry[],
  after: Entry[],
): [string, Entry | undefined, Entry | undefined][] {
  const [old, current] = [before, after].map((entries) => new Map(entries.map((entry) => [upper(entry.name), entry])));
  return [...new Set([...old.keys(), ...current.keys()])]
    .sort()
    .flatMap((name) => (same(old.get(name), current.get(name)) ? [] : [[name, old.get(name), current.get(name)]]));
}

/** Throws if the object that a file described has been destroyed, and its number has gone to another. */
export function checkIdentity(world: World, [before, { id, file, line, name, owner }]: Edit): void {
  const live = world.object(id);
  if (before.type === 'garbage' || live === undefined || !appliedFilesOf(world).isLost(id)) return;
  // After an export, the file describes the new one.
  if (name === live.name && owner === live.owner.id) return;
  const reason = `is another object inside the game, the ${live.type} ${live.name}; #${world.objects.length} is free`;
  throw new InputError(file, line, `#${id} ${reason}`);
}

/** Throws if the edits cannot all be applied. */
export function validate(world: World, edits: readonly Edit[]): void {
  const edited = new Map(edits.map((edit) => [edit[1].id, edit]));
  const typeOf = (id: number) => world.object(id)?.type ?? edited.get(id)?.[1].type;
  const follow = (id: number, field: 'parent' | 'location'): number => {
    const [before, after] = edited.get(id) ?? [];
    return after && before?.[field] !== after[field] ? after[field] : (world.object(id)?.[field]?.id ?? NOTHING);
  };
  for (const [before, after] of edits) {
    const { id, file, type } = after;
    const fail = (reason: string, field = ''): never => {
      throw new InputError(file, lineOf(after, field), `#${id} ${reason}`);
    };
    const live = world.object(id);
    const isNew = before.type === 'garbage';
    if (!live && !isNew) fail('has been destroyed inside the game');
    if (live && (live.type !== type || (after.created === 0 ? isNew : after.created !== live.created)))
      fail(`is another object inside the game, the ${live.type} ${live.name}; #${world.objects.length} is free`);
    if (id > world.objects.length + highestPlausibleId(0)) fail('is too far beyond the last object');
    if (isNew && type !== 'room' && after.location === NOTHING)
      fail(`is nowhere; add a line such as "@teleport #${id}=#0"`);
    for (const field of ['owner', 'location', 'link', 'parent', 'zone'] as const) {
      if (after[field] === before[field] || after[field] < 0) continue;
      const found = typeOf(after[field]);
      if (
        !found ||
        (field === 'owner' && found !== 'player') ||
        (field === 'location' && (found === 'exit' || type === 'room'))
      )
        fail(`cannot have #${after[field]} as its ${field}`, field);
    }
    for (const field of ['parent', 'location'] as const) {
      const seen = new Set<number>();
      for (let at = id; at !== NOTHING; at = follow(at, field))
        if (seen.size === seen.add(at).size) fail(`would be in a loop of ${field}s`, field);
    }
    for (const kind of ['flags', 'powers'] as const) {
      const unknown = flagKeys(world, kind, after[kind]).find((key) => !world[kind].get(key) && !live?.[kind].has(key));
      if (unknown) fail(`cannot have ${unknown}, which is not among the game's ${kind}`, `${kind} ${upper(unknown)}`);
    }
    const namesake = type === 'player' && after.name !== before.name ? world.player(after.name) : undefined;
    if (namesake && namesake !== live) fail(`cannot be called ${after.name}, which is the name of ${namesake}`, 'name');
  }
}

export function createMissing(world: World, edits: readonly Edit[]): void {
  const missing = edits.map(([, after]) => after).filter(({ id }) => !world.object(id));
  for (const { id, type, name, created } of missing) {
    world.reuseNext(world.slot(id));
    const object = world.create(type, name, world.god);
    world.update(object, { created: created || now() });
    if (object.isMobile) world.update(object, { home: world.object(world.config.default_home) });
  }
  // The numbers that were skipped become free.
  if (missing.length > 0) world.reindex();
}

function applyFields(object: MushObject, [before, after]: Edit): void {
  const { world } = object;
  const changed = (field: keyof ReadRecord): boolean => before[field] !== after[field];
  for (const field of ['owner', 'parent', 'zone'] as const)
    if (changed(field)) world.update(object, { [field]: world.object(after[field]) });
  if (changed('name')) world.update(object, { name: after.name });
  if (changed('warnings')) world.update(object, { warnings: warningBits(after.warnings) });
  if (changed('pennies')) world.update(object, { pennies: after.pennies });
  if (changed('link'))
    world.update(
      object,
      object.isMobile ? { home: world.object(after.link) ?? object.home } : { link: linkOf(world, after.link) },
    );
  const place = changed('location') ? world.object(after.location) : undefined;
  if (place && place !== object.location) world.place(object, place);
  for (const kind of ['flags', 'powers'] as const) {
    const [old, current] = [before, after].map((record) => flagKeys(world, kind, record[kind]));
    for (const key of [...old, ...current].filter((each) => old.includes(each) !== current.includes(each))) {
      world[kind === 'flags' ? 'setFlag' : 'setPower'](object, key, current.includes(key));
    }
  }
  for (const [name, , lock] of differences(before.locks, after.locks))
    world.setLock(object, name, lock && lockOf(world, lock));
}

function setAttribute(object: MushObject, name: string, record: AttributeRecord | undefined): void {
  const { world } = object;
  if (record) {
    const [flags, unknown] = readAttributeFlags(record.flags);
    keepUnknownFlags(world.putAttribute(object, name, record.value, world.object(record.owner), flags), unknown);
  } else if (object.attributes.get(name)?.has(Attr.branch)) world.putAttribute(object, name, '');
  else world.removeAttribute(object, name);
}

/**
 * Changes only what the edit changed. `isConflict` is asked about an attribute whose text inside the game is neither the
 * file's old one nor its new one.
 */
export function applyEdit(world: World, edit: Edit, isConflict: (conflict: Conflict) => boolean): void {
  const [before, after] = edit;
  const object = world.objects[after.id];
  applyFields(object, edit);
  // Leaves before their branches, so that a whole tree can go.
  for (const [name, old, current] of differences(before.attributes, after.attributes).reverse()) {
    const live = object.attributes.get(name);
    const text = live?.value;
    const isBareBranch = !old && live?.has(Attr.branch) && text?.trim() === '';
    if (old && current && old.value === current.value)
      setAttribute(object, name, live && { ...current, value: live.value });
    else if (
      text === old?.value ||
      text === current?.value ||
      isBareBranch ||
      !isConflict({ file: after.file, attribute: `${object}/${name}`, text })
    )
      setAttribute(object, name, current);
  }
}
