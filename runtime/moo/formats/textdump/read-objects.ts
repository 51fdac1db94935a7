import { type Anon, EMPTY_MAP, foldCase, NOTHING, Obj, type Value } from '../../values/index.ts';
import { type Access, accessOf, PropertyDefinition } from '../../world/layout.ts';
import { Program } from '../../world/program.ts';
import { clearSlots, isReservedName, ObjectRecord } from '../../world/record.ts';
import { Verb } from '../../world/verb.ts';
import { DOBJ_SHIFT, IOBJ_SHIFT, Version } from './format.ts';
import type { Input } from './read-values.ts';

/** An object whose relatives are not yet checked, and whose slots are still in the order of the file. */
export interface Draft {
  readonly record: ObjectRecord;
  /** Its number in the file, which an anonymous object has too. */
  readonly id: number;
  location: Value;
  contents: Value;
  parents: Value;
  children: Value;
  /** Before format 5, `contents` and `children` are only the heads of chains that these go on with. */
  next: Obj;
  sibling: Obj;
}

const PROGRESS_INTERVAL = 10000;

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count > 1 ? 's' : ''}`;
}

/** Reads a run of numbered or of anonymous objects onto `drafts`. */
export function readObjects(input: Input, count: number, isAnonymous: boolean, drafts: Draft[]): void {
  const { lines, values, world } = input;
  world.log(`LOADING: Reading ${plural(count, 'object')} ...`);
  if (!isAnonymous) {
    world.objects.allot(count);
    world.maxObject = count - 1;
  }
  for (let i = 0; i < count; i++) {
    lines.place = isAnonymous ? 'the anonymous objects' : `object #${i}`;
    const [, digits, recycled] = lines.match(/^# ?(\d{1,10})( recycled)?$/, "an object's number");
    const id = Number(digits);
    if (isAnonymous ? id <= world.maxObject : id !== i) lines.expected(isAnonymous ? 'a higher number' : `"#${i}"`);
    if (recycled === undefined) {
      const self = isAnonymous ? values.anonymousNumbered(id) : world.obj(id);
      if (self.record !== null) lines.fail(`#${id} is defined twice`);
      drafts.push(readObject(input, self, id));
    }
    if ((i + 1) % PROGRESS_INTERVAL === 0 || i + 1 === count) {
      world.log(`LOADING: Done reading ${plural(i + 1, 'object')} ...`);
    }
  }
}

export function readObject(input: Input, self: Obj | Anon, id: number): Draft {
  const { lines, values, world, version } = input;
  const record = new ObjectRecord(self);
  self.record = record;
  if (!(self instanceof Obj)) world.anonymous.add(record);
  record.name = lines.text();
  if (version < Version.HIERARCHY_LISTS) lines.line();
  record.flags = lines.small();
  record.owner = values.object();
  record.lastMove = EMPTY_MAP;
  const draft = version < Version.HIERARCHY_LISTS ? readChains(input, record, id) : readRelatives(input, record, id);
  for (let count = lines.count(); count > 0; count--) record.verbs.push(readVerb(input, record));
  for (let count = lines.count(); count > 0; count--) {
    const name = lines.text();
    const key = foldCase(name);
    if (isReservedName(world, key)) world.log(`DB_WARNING: Property #${id}.${name} has a reserved name`);
    record.definitions.push(new PropertyDefinition(name, key, record));
  }
  readSlots(input, record);
  return draft;
}

function readChains({ values }: Input, record: ObjectRecord, id: number): Draft {
  const location = values.object();
  const contents = values.object();
  const next = values.object();
  return {
    record,
    id,
    location,
    contents,
    parents: values.object(),
    children: values.object(),
    next,
    sibling: values.object(),
  };
}

function readRelatives({ values, version }: Input, record: ObjectRecord, id: number): Draft {
  const location = values.value();
  if (version >= Version.LAST_MOVE) record.lastMove = values.value();
  const contents = values.value();
  return {
    record,
    id,
    location,
    contents,
    parents: values.value(),
    children: values.value(),
    next: NOTHING,
    sibling: NOTHING,
  };
}

function readVerb({ lines, values }: Input, definer: ObjectRecord): Verb {
  const names = lines.text();
  const owner = values.object();
  const bits = lines.small();
  const verb = new Verb(definer, names, owner, bits & ((1 << DOBJ_SHIFT) - 1));
  verb.dobj = (bits >> DOBJ_SHIFT) & 3;
  verb.iobj = (bits >> IOBJ_SHIFT) & 3;
  verb.preposition = lines.small();
  return verb;
}

function readSlots({ lines, values, recentAccess }: Input, record: ObjectRecord): void {
  const count = lines.count();
  const slots = clearSlots(count);
  const access = new Array<Access>(count);
  let last = accessOf(NOTHING, 0);
  for (let i = 0; i < count; i++) {
    slots[i] = values.optional();
    const owner = values.object();
    const flags = lines.small() & 0xff;
    if (owner !== last.owner || flags !== last.flags) last = accessOf(owner, flags);
    access[i] = last;
  }
  record.values = slots;
  const known = recentAccess.get(count);
  record.access = known?.every((entry, i) => entry === access[i]) ? known : access;
  recentAccess.set(count, record.access);
}

export function readPrograms({ lines, values, world, version }: Input, count: number): void {
  const options = { version };
  world.log(`LOADING: Reading ${plural(count, 'MOO verb program')} ...`);
  for (let i = 0; i < count; i++) {
    lines.place = 'the verb programs';
    const [heading, digits, index] = lines.match(/^#(\d{1,10}):(\d{1,10})$/, '"#object:verb"');
    const id = Number(digits);
    const record = (values.anonymous.get(id) ?? world.obj(id)).record ?? lines.fail(`there is no object #${id}`);
    const verb = record.verbs[Number(index)] ?? lines.fail(`#${id} has no verb number ${index}`);
    lines.place = `the program of ${heading}`;
    verb.program = new Program(lines.program(), options);
  }
  if (count > 0) world.log(`LOADING: Done reading ${plural(count, 'verb program')} ...`);
}
