/** Makes the objects of a tree in a world, which may already have others. After a `TreeError` the world is of no use. */
import type { Position } from '../../../../compiler/emit/diagnostics.ts';
import type { Integer } from '../../../../compiler/moo/ast.ts';
import type { Datum, PropertyOverride, VerbDefinition, WaifDefinition } from '../../../../compiler/moo/objdef/index.ts';
import { Anon, EMPTY_MAP, foldCase, listOf, NOTHING, Obj, toArray, type Value, Waif } from '../../values/index.ts';
import { inheritedAccess, parentsFirst } from '../../world/inheritance.ts';
import { type Access, accessOf, layoutFor, PropertyDefinition } from '../../world/layout.ts';
import { clearSlots, linkToParents, ObjectRecord } from '../../world/record.ts';
import { Verb } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { ValueMaker } from './data.ts';
import { deciding, labelOf, type Part, type Parts, programFor } from './definitions.ts';
import { refuse, type TreeFile } from './files.ts';

/** Every number below the highest takes memory, so a slip of the keyboard must not name a huge one. */
export const HIGHEST_OBJECT = 20_000_000;

function makeVerb(world: World, record: ObjectRecord, file: TreeFile, definition: VerbDefinition): Verb {
  const verb = new Verb(record, definition.names, world.obj(definition.owner), definition.flags);
  verb.dobj = definition.dobj;
  verb.preposition = definition.preposition;
  verb.iobj = definition.iobj;
  verb.program = programFor(file, definition);
  return verb;
}

/** The slot of the inherited property that an override means, or -1. */
export function overriddenSlot({ layout }: ObjectRecord, { name, definer }: PropertyOverride): number {
  const key = foldCase(name);
  if (definer === undefined) return layout.slotOf(key);
  return layout.definitions.findIndex((other) => other.key === key && (other.definer.self as Obj).id === definer);
}

/** Those that `order` names come first; it is only a hint, so that moving an object needs no edit of its old place. */
function ordered<Item>(items: Item[], order: readonly Item[]): Item[] {
  const present = new Set(items);
  return [...new Set([...order.filter((item) => present.has(item)), ...items])];
}

function refusePart({ file, definition }: Part, code: string, message: string): never {
  return refuse(file, definition.at, code, `${labelOf(definition)} ${message}`);
}

export class ObjectBuilder {
  readonly values: ValueMaker;
  private readonly made = new Map<ObjectRecord, Parts>();
  private lastAccess: readonly Access[] = [];

  constructor(private readonly world: World) {
    this.values = new ValueMaker(world);
  }

  /** `files` are searched for waifs. */
  add(objects: Iterable<Parts>, files: readonly TreeFile[]): void {
    const { world, made } = this;
    const rank = ([{ definition }]: Parts): number =>
      definition.self.kind === 'object' ? Number(definition.self.id) : HIGHEST_OBJECT + 1;
    for (const parts of [...objects].sort((a, b) => rank(a) - rank(b))) made.set(this.create(parts), parts);
    const waifs = files.flatMap((file) => file.content.waifs.map((waif) => this.createWaif(file, waif)));
    for (const [record, parts] of made) this.link(record, parts);
    this.fillPlaces();
    const sorted = new Set(parentsFirst(made));
    for (const [record, parts] of made) {
      if (!sorted.has(record)) refusePart(deciding(parts, 'parent'), 'parent-cycle', 'has a cycle among its ancestors');
    }
    for (const record of sorted) this.fill(record, made.get(record) as Parts);
    for (const fillWaif of waifs) fillWaif();
    if (world.anonymous.size + world.waifs.length > 0) world.collector.noteLoaded();
  }

  private value(file: TreeFile, at: Position | undefined, datum: Datum): Value {
    return this.values.value(datum, (code, message) => refuse(file, at, code, message));
  }

  private identity(part: Part): Obj | Anon {
    const { world } = this;
    const { self } = part.definition;
    if (self.kind === 'anonymous') return this.values.anonymous.set(self.id, new Anon()).get(self.id) as Anon;
    if (self.id < 0 || self.id > HIGHEST_OBJECT) refusePart(part, 'bad-number', `is not in #0 to #${HIGHEST_OBJECT}`);
    world.maxObject = Math.max(world.maxObject, Number(self.id));
    world.objects.allot(world.maxObject + 1);
    return world.obj(self.id).record ? refusePart(part, 'duplicate-object', 'already exists') : world.obj(self.id);
  }

  private create(parts: Parts): ObjectRecord {
    const { world } = this;
    const record = new ObjectRecord(this.identity(parts[0]));
    record.self.record = record;
    if (record.self instanceof Anon) world.anonymous.add(record);
    for (const { file, definition } of parts) {
      record.name = definition.name || record.name;
      record.flags |= definition.flags;
      if (definition.owner !== -1) record.owner = world.obj(definition.owner);
      const earlier = [...record.verbs];
      for (const verb of definition.verbs) {
        const replaced = earlier.findIndex(({ names }) => foldCase(names) === foldCase(verb.names));
        record.verbs[replaced < 0 ? record.verbs.length : replaced] = makeVerb(world, record, file, verb);
      }
      for (const { name } of definition.properties) {
        record.definitions.push(new PropertyDefinition(name, foldCase(name), record));
      }
    }
    return record;
  }

  /** Gives the step that sets its properties, for when its class has a layout. */
  private createWaif(file: TreeFile, { id, at, classObject, owner, values }: WaifDefinition): () => void {
    if (this.values.waifs.has(id)) refuse(file, at, 'duplicate-object', `#waif_${id} is already defined`);
    const waif = new Waif(this.world.obj(classObject), this.world.obj(owner));
    this.values.waifs.set(id, waif);
    this.world.waifs.push(waif);
    return () => {
      const layout = waif.classObject.record?.layout;
      for (const [name, datum] of values) {
        const definition =
          layout?.definitions[layout.waifSlotOf(foldCase(name))] ??
          refuse(file, at, 'unknown-property', `the class of #waif_${id} has no property ":${name}"`);
        waif.values.set(definition, this.value(file, at, datum));
      }
    };
  }

  private link(record: ObjectRecord, parts: Parts): void {
    const existing = (link: 'parent' | 'location', id: Integer): ObjectRecord =>
      this.world.obj(id).record ??
      refusePart(deciding(parts, link), 'unknown-object', `has the ${link} #${id}, which is not defined`);
    const { parent } = deciding(parts, 'parent').definition;
    const { location } = deciding(parts, 'location').definition;
    record.parentsAreList = Array.isArray(parent);
    record.parents = [...new Set([parent].flat())].filter((id) => id !== -1).map((id) => existing('parent', id));
    linkToParents(record);
    if (location !== -1 && record.self instanceof Obj) record.location = existing('location', location).self as Obj;
  }

  private fillPlaces(): void {
    const arrivals = new Map<ObjectRecord, Value[]>();
    const grounded = new Set<ObjectRecord>();
    for (const [record, parts] of this.made) {
      const way = new Set<ObjectRecord>();
      for (let step: ObjectRecord | null = record; step && !grounded.has(step); step = step.location.record) {
        if (way.has(step))
          refusePart(deciding(this.made.get(step) ?? parts, 'location'), 'location-cycle', 'is inside itself');
        way.add(step);
      }
      for (const step of way) grounded.add(step);
      if (record.location === NOTHING) continue;
      const place = record.location.record as ObjectRecord;
      if (!arrivals.has(place)) arrivals.set(place, [...toArray(place.contents)]);
      arrivals.get(place)?.push(record.self);
    }
    for (const [place, contents] of arrivals) {
      place.contents = listOf(ordered(contents, this.wantedOrder(place, 'contents')));
    }
  }

  private wantedOrder(record: ObjectRecord, what: 'contents' | 'children'): Obj[] {
    const order = this.made.get(record)?.findLast(({ definition }) => definition[what])?.definition[what];
    return order?.map((id) => this.world.obj(id)) ?? [];
  }

  private fill(record: ObjectRecord, parts: Parts): void {
    const order = this.wantedOrder(record, 'children').flatMap((child) => child.record ?? []);
    if (order.length > 0) record.children = new Set(ordered([...record.children], order));
    record.layout = layoutFor(record.parents, record.definitions);
    record.values = clearSlots(record.layout.definitions.length);
    record.lastMove = record.self instanceof Obj ? EMPTY_MAP : 0;
    const inherited = record.values.length - record.definitions.length;
    const access = Array.from({ length: inherited }, (_, slot) => inheritedAccess(record, slot));
    for (const { file, definition } of parts) {
      if (definition.lastMove !== undefined) record.lastMove = this.value(file, definition.at, definition.lastMove);
      for (const { at, value, permissions } of definition.properties) {
        record.values[access.length] = this.value(file, at, value ?? 0);
        access.push(accessOf(this.world.obj(permissions.owner), permissions.flags));
      }
      for (const override of definition.overrides) {
        const { at, name, value, permissions } = override;
        const slot = overriddenSlot(record, override);
        if (slot < 0) refuse(file, at, 'unknown-property', `${labelOf(definition)} inherits no property "${name}"`);
        if (value !== null) record.values[slot] = this.value(file, at, value);
        if (permissions) access[slot] = accessOf(this.world.obj(permissions.owner), permissions.flags);
      }
    }
    const { lastAccess } = this;
    if (lastAccess.length !== access.length || access.some((entry, slot) => entry !== lastAccess[slot])) {
      this.lastAccess = access;
    }
    record.access = this.lastAccess;
  }
}
