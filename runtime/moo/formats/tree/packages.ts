/** Brings the standard library's packages into a world that has its own core. Their code names no object by number. */
import { join, sep } from 'node:path';
import type { Datum, ObjectDefinition } from '../../../../compiler/moo/objdef/index.ts';
import { InputError } from '../../../host/read-text.ts';
import { type Anon, foldCase, type List, type Obj, toArray, type Value } from '../../values/index.ts';
import { heirsOf } from '../../world/inheritance.ts';
import { addProperty } from '../../world/properties.ts';
import { type ObjectRecord, peekProperty } from '../../world/record.ts';
import { findCallableVerb } from '../../world/verb.ts';
import { addVerb, setProgram } from '../../world/verbs.ts';
import type { World } from '../../world/world.ts';
import { ObjectBuilder } from './add-objects.ts';
import { objectsOf, programFor } from './definitions.ts';
import { CONSTANTS_FILE, listTreeFiles, parseSource, readSource, stdlibFolder, type TreeFile } from './files.ts';

type Constants = Map<string, Datum>;

const numbered = (id: Obj['id']): Datum => ({ kind: 'object', id });

/** Has every constant of the standard library stand for what `rebind` chooses, but the wizard for `wizard`. */
function reboundConstants(wizard: Obj, rebind: (name: string) => Datum): Constants {
  const { content } = parseSource(readSource(join(stdlibFolder(), CONSTANTS_FILE)), new Map());
  const constants = new Map(Array.from(content.constants.keys(), (name) => [name, rebind(name)]));
  return constants.set('SYSTEM', numbered(0)).set('WIZARD', numbered(wizard.id));
}

/** Each file is named after the constant of its object. */
function constantOf(path: string): string {
  return path.slice(path.lastIndexOf(sep) + 1, -'.moo'.length).toUpperCase();
}

function build(world: World, paths: string[], constants: Constants): ObjectBuilder {
  const files = paths.map((path) => parseSource(readSource(path), constants));
  const builder = new ObjectBuilder(world);
  builder.add(objectsOf({ files, constants, base: null }).values(), files);
  return builder;
}

/** What the kernel package says that `#0` must have. */
function systemMembers(system: TreeFile, kernel: ObjectRecord): Pick<ObjectDefinition, 'verbs' | 'properties'> {
  const listed = (key: string): Value[] => toArray(peekProperty(kernel, key) as List);
  const [{ verbs, properties }] = system.content.objects;
  return {
    verbs: verbs.filter(({ names }) => listed('system_verbs').includes(names)),
    properties: properties.filter(({ name }) => listed('system_properties').includes(name)),
  };
}

/**
 * Adds the packages under new numbers, owned by `wizard`, and gives `#0` their verbs and names. Gives those, such as
 * `$core` and `$grant()`, that the world has already and keeps as they are. `name` is for an error's message.
 */
export function addPackages(world: World, wizard: Obj, name: string): string[] {
  const refuse = (reason: string): never => {
    throw new InputError(name, null, `the standard library cannot be added: ${reason}`);
  };
  const record = world.system.record ?? refuse('there is no #0');
  const isTaken = (property: string): boolean =>
    [...heirsOf([record])].some((heir) => peekProperty(heir, foldCase(property)) !== undefined);
  if (isTaken('stdlib')) refuse('the world already has $stdlib');

  const paths = listTreeFiles(join(stdlibFolder(), 'packages'));
  const numbers = new Map(paths.map((path, position) => [constantOf(path), world.maxObject + 1 + position]));
  const constants = reboundConstants(wizard, (constant) => numbered(numbers.get(constant) ?? -1));
  const { values } = build(world, paths, constants);
  const system = parseSource(readSource(join(stdlibFolder(), 'system.moo')), constants);
  const { verbs, properties } = systemMembers(system, world.obj(numbers.get('KERNEL') ?? -1).record as ObjectRecord);

  const kept: string[] = [];
  for (const { name: property, value, permissions } of properties) {
    if (isTaken(property)) kept.push(`$${property}`);
    else addProperty(world, record, property, values.value(value ?? 0, refuse), wizard, permissions.flags);
  }
  for (const verb of verbs) {
    const names = verb.names.split(' ');
    const free = names.filter((one) => findCallableVerb(record, one) === null);
    kept.push(...names.filter((one) => !free.includes(one)).map((one) => `$${one}()`));
    if (free.length === 0) continue;
    const added = addVerb(world, record, { ...verb, names: free.join(' '), owner: wizard }, verb);
    setProgram(world, added, programFor(system, verb));
  }
  return kept;
}

/** A copy of `$repl` made of anonymous objects, so that nothing in the world can tell that it is there. */
export function addHiddenRepl(world: World, wizard: Obj): Anon {
  const hidden = ['REPL', 'INSPECTOR', 'MATCHER'];
  const paths = hidden.map((constant) => join(stdlibFolder(), 'packages', 'console', `${constant.toLowerCase()}.moo`));
  const rebind = (id: string): Datum => (hidden.includes(id) ? { kind: 'anonymous', id } : numbered(-1));
  const repl = build(world, paths, reboundConstants(wizard, rebind)).values.anonymous.get('REPL') as Anon;
  world.collector.roots.add(repl);
  return repl;
}
