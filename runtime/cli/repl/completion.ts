/** What Tab offers in the terminal. It only looks at the world: no code runs. */
import { knownBuiltins } from '../../moo/builtins/registry.ts';
import {
  foldCase,
  type MooMap,
  mapGet,
  mapKeys,
  mapSet,
  type Obj,
  recordOf,
  type Value,
} from '../../moo/values/index.ts';
import { BUILT_IN_PROPERTIES } from '../../moo/world/layout.ts';
import { lineage, type ObjectRecord, peekProperty } from '../../moo/world/record.ts';
import { VerbFlag } from '../../moo/world/verb.ts';
import type { World } from '../../moo/world/world.ts';

/** A variable, `#12` or `$name`, then any properties, then a dot or a colon and the start of a name. */
const MEMBER = /(#\d{1,15}|\$?\w+)((?:\.\w+)*)([.:])(\w*)$/;

function propertyNames(record: ObjectRecord | null): string[] {
  return record?.layout.definitions.map(({ name }) => name) ?? [];
}

function verbNames(record: ObjectRecord | null): string[] {
  return (record === null ? [] : lineage(record))
    .flatMap(({ verbs }) => verbs.filter(({ flags }) => flags & VerbFlag.EXECUTE))
    .flatMap(({ names }) => names.replaceAll('*', '').split(' '))
    .map((name) => `${name}(`);
}

function follow(world: World, variables: MooMap, start: string, path: string): ObjectRecord | null {
  const isSystem = start[0] === '$';
  let value: Value | undefined = start[0] === '#' ? world.obj(Number(start.slice(1))) : mapGet(variables, start);
  if (isSystem) value = world.system;
  for (const key of foldCase(isSystem ? `.${start.slice(1)}${path}` : path)
    .split('.')
    .slice(1)) {
    const record = recordOf(value ?? 0);
    value = key === 'owner' || key === 'location' ? record?.[key] : peekProperty(record, key);
  }
  return recordOf(value ?? 0);
}

function candidates(world: World, variables: MooMap, line: string): string[] {
  const [, start, path, sign] = MEMBER.exec(line) ?? [];
  if (sign !== undefined) {
    const record = follow(world, variables, start, path);
    return sign === ':' ? verbNames(record) : record ? [...BUILT_IN_PROPERTIES, ...propertyNames(record)] : [];
  }
  if (/\$\w*$/.test(line)) return [...propertyNames(world.system.record), ...verbNames(world.system.record)];
  if (/^@\w*$/.test(line)) return ['inspect ', 'quit'];
  return [...(mapKeys(variables) as string[]), ...Array.from(knownBuiltins().keys(), (name) => `${name}(`)];
}

/** As `readline` wants it: the completions, and the text that they replace. */
export function complete(world: World, player: Obj, variables: MooMap, line: string): [string[], string] {
  const typed = /\w*$/.exec(line)?.[0] ?? '';
  let known = mapSet(variables, 'player', player);
  for (const [name, value] of [
    ['me', player],
    ['here', player.record?.location ?? 0],
  ] as const)
    if (mapGet(known, name) === undefined) known = mapSet(known, name, value);
  const fitting = candidates(world, known, line)
    .filter((name) => /^\w+[( ]?$/.test(name) && foldCase(name).startsWith(foldCase(typed)))
    .map((name) => typed + name.slice(typed.length));
  return [[...new Set(fitting)].sort(), typed];
}
