/** Changes to the verbs of objects. These check no permissions. */
import { serverMessages } from '../../../compiler/moo/parse/index.ts';
import { type UnparseOptions, unparse } from '../../../compiler/moo/unparse.ts';
import { noteWork, type Obj } from '../values/index.ts';
import { Program } from './program.ts';
import type { ObjectRecord } from './record.ts';
import { dropVerbTables, isIndexHandler, Verb, VerbFlag } from './verb.ts';
import type { World } from './world.ts';

export interface VerbInfo {
  readonly owner: Obj;
  readonly flags: number;
  readonly names: string;
}

export type VerbArguments = Pick<Verb, 'dobj' | 'preposition' | 'iobj'>;

/** What parsing a byte of source costs, in the units of `noteWork`. */
export const WORK_PER_BYTE = 32;

function forgetLookups(world: World, definer: ObjectRecord): void {
  world.verbGeneration++;
  definer.listings = null;
  dropVerbTables(definer);
}

/** The verb goes last, and has no program. */
export function addVerb(world: World, record: ObjectRecord, info: VerbInfo, args: VerbArguments): Verb {
  const verb = new Verb(record, info.names, info.owner, info.flags);
  record.verbs.push(verb);
  setVerbArguments(world, verb, args);
  forgetLookups(world, record);
  if (isIndexHandler(verb)) world.compiler.expectWaifIndexing();
  return verb;
}

export function deleteVerb(world: World, verb: Verb): void {
  const { definer } = verb;
  definer.verbs = definer.verbs.filter((other) => other !== verb);
  forgetLookups(world, definer);
  world.touch(definer);
}

/** `verbs` are the object's own, in the order wanted. */
export function reorderVerbs(world: World, record: ObjectRecord, verbs: readonly Verb[]): void {
  record.verbs = [...verbs];
  forgetLookups(world, record);
  world.touch(record);
}

export function setVerbInfo(world: World, verb: Verb, { owner, flags, names }: VerbInfo): void {
  if (names !== verb.names || ((flags ^ verb.flags) & VerbFlag.EXECUTE) !== 0) forgetLookups(world, verb.definer);
  owner.mayOwn = true;
  verb.owner = owner;
  verb.flags = flags;
  verb.rename(names);
  if (isIndexHandler(verb)) world.compiler.expectWaifIndexing();
  verb.method = null;
  world.touch(verb.definer);
}

export function setVerbArguments(world: World, verb: Verb, { dobj, preposition, iobj }: VerbArguments): void {
  verb.dobj = dobj;
  verb.preposition = preposition;
  verb.iobj = iobj;
  world.touch(verb.definer);
}

/** Calls that have begun keep the program that they began with. */
export function setProgram(world: World, verb: Verb, program: Program | null): void {
  verb.program = program?.follow(world.older) ?? null;
  verb.method = null;
  world.touch(verb.definer);
}

/** `set_verb_code()`: gives the compiler's messages, and changes the verb only when there are none. */
export function programVerb(world: World, verb: Verb, lines: readonly string[]): string[] {
  const program = new Program(lines.join('\n')).follow(world.older);
  noteWork(program.source.length * WORK_PER_BYTE);
  const messages = serverMessages(program.parse());
  if (messages.length === 0) setProgram(world, verb, program);
  return messages;
}

/** The canonical listing, or the text as it stands when that does not compile. */
export function listProgram(program: Program, options: UnparseOptions = {}): string[] {
  noteWork(program.source.length * WORK_PER_BYTE);
  const tree = program.tree();
  return tree === null ? program.source.split('\n') : unparse(tree, options);
}
