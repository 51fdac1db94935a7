/** Describes a world as a tree that builds on a base: an object of the base needs only a block of what differs. */
import { isDeepStrictEqual } from 'node:util';
import type { Integer } from '../../../../compiler/moo/ast.ts';
import type { ObjectDefinition, PropertyOverride, VerbDefinition } from '../../../../compiler/moo/objdef/index.ts';
import { NO_ACTIVITY } from '../../tasks/task-records.ts';
import { foldCase } from '../../values/index.ts';
import type { Settings } from '../../world/world.ts';
import { isSameCode, labelOf } from './definitions.ts';
import { describeWorld } from './describe.ts';
import type { SourceTree } from './files.ts';
import { loadTree } from './load.ts';

const headingOf = ({ names, owner, flags, dobj, preposition, iobj }: VerbDefinition): string =>
  `${owner} ${flags} ${dobj} ${preposition} ${iobj} ${names}`;

const isSameVerb = (a: VerbDefinition, b: VerbDefinition): boolean =>
  headingOf(a) === headingOf(b) && (a.source === null) === (b.source === null) && isSameCode(a, b);

/** A block replaces the first verb of the same names, and adds any other at the end. */
function verbsToAmend(base: readonly VerbDefinition[], now: readonly VerbDefinition[]): VerbDefinition[] | null {
  const names = base.map((verb) => foldCase(verb.names));
  const changed = [...now.entries()].filter(([at, verb]) => at >= base.length || !isSameVerb(verb, base[at]));
  const landsRight = ([at, verb]: [number, VerbDefinition]): boolean =>
    names.indexOf(foldCase(verb.names)) === (at < base.length ? at : -1);
  return now.length >= base.length && changed.every(landsRight) ? changed.map(([, verb]) => verb) : null;
}

/** An override can set a value or permissions, but cannot take either away. */
function slotsToAmend(base: ObjectDefinition, now: ObjectDefinition): PropertyOverride[] | null {
  if (base.properties.some(({ name }, at) => now.properties[at]?.name !== name)) return null;
  const keyOf = ({ name, definer }: PropertyOverride): string => `${definer} ${foldCase(name)}`;
  const left = new Map([...base.properties, ...base.overrides].map((slot) => [keyOf(slot), slot]));
  const overrides: PropertyOverride[] = [];
  for (const slot of [...now.properties.slice(0, base.properties.length), ...now.overrides]) {
    const old = left.get(keyOf(slot));
    left.delete(keyOf(slot));
    if (old && ((old.value !== null && slot.value === null) || (old.permissions && !slot.permissions))) return null;
    const value = isDeepStrictEqual(slot.value, old?.value) ? null : slot.value;
    const permissions = isDeepStrictEqual(slot.permissions, old?.permissions) ? null : slot.permissions;
    if (value !== null || permissions !== null) overrides.push({ ...slot, value, permissions });
  }
  return left.size === 0 ? overrides : null;
}

/** The block that turns `base` into `now`. Null if no block can, because something has been taken away. */
function amendmentOf(base: ObjectDefinition, now: ObjectDefinition): ObjectDefinition | null {
  const [verbs, overrides] = [verbsToAmend(base.verbs, now.verbs), slotsToAmend(base, now)];
  if (verbs === null || overrides === null || (base.flags & ~now.flags) !== 0) return null;
  const properties = now.properties.slice(base.properties.length);
  const block = { ...BLANK_HEAD, self: now.self, flags: now.flags & ~base.flags, properties, overrides, verbs };
  for (const field of ['name', 'parent', 'owner', 'location', 'lastMove', 'contents', 'children'] as const) {
    if (isDeepStrictEqual(base[field], now[field])) continue;
    if (now[field] === BLANK_HEAD[field]) return null;
    Object.assign(block, { [field]: now[field] });
  }
  return block;
}

/** What a block says when it says nothing. */
const BLANK_HEAD = {
  name: '',
  parent: -1,
  owner: -1,
  location: -1,
  flags: 0,
  lastMove: undefined,
  contents: undefined,
  children: undefined,
};

const saysNothing = ({ self: _self, ...block }: ObjectDefinition): boolean =>
  isDeepStrictEqual(block, { ...BLANK_HEAD, properties: [], overrides: [], verbs: [] });

export interface Amended {
  readonly objects: ObjectDefinition[];
  /** The objects of the base that must be left out: they are recycled, or are among `objects` whole. */
  readonly without: Integer[];
}

export function amend(base: SourceTree, objects: readonly ObjectDefinition[], settings: Settings): Amended {
  const { world } = loadTree(base, { ...settings, log: () => {} });
  const originals = new Map(describeWorld(world, NO_ACTIVITY).numbered.map((object) => [labelOf(object), object]));
  const blocks = objects.flatMap((object) => {
    const original = originals.get(labelOf(object));
    const block = original && amendmentOf(original, object);
    if (!block) return object;
    originals.delete(labelOf(object));
    return saysNothing(block) ? [] : block;
  });
  return { objects: blocks, without: Array.from(originals.values(), ({ self }) => self.id as Integer) };
}
