/** Writes a world as a source tree. In a folder that already is one, it changes as little as it can. */
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Integer } from '../../../../compiler/moo/ast.ts';
import {
  type Datum,
  emptyFile,
  isConstantName,
  type ObjdefFile,
  type ObjectDefinition,
  type ObjectNames,
  parseObjdef,
  printObjdef,
} from '../../../../compiler/moo/objdef/index.ts';
import { appliedFilesOf } from '../../../host/applied-files.ts';
import { checkOwnTree, Tally } from '../../../host/kinship.ts';
import { InputError } from '../../../host/read-text.ts';
import { realTarget } from '../../../host/real-target.ts';
import { worldEncoding, worldText } from '../../../host/text/world-text.ts';
import { writeAtomically } from '../../../host/write-atomically.ts';
import { type Activity, NO_ACTIVITY } from '../../tasks/task-records.ts';
import { Obj } from '../../values/index.ts';
import { slotsInLineageOrder } from '../../world/layout.ts';
import { peekProperty } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import { amend } from './amendments.ts';
import { allFiles, isSameCode, labelOf, numberIn, WITHOUT_ENTRY } from './definitions.ts';
import { describeWorld } from './describe.ts';
import {
  CONSTANTS_FILE,
  declaresBase,
  inReadingOrder,
  listTreeFiles,
  parseSource,
  readSource,
  readTree,
  type SourceTree,
  stdlibFolder,
} from './files.ts';
import { pairVerbs } from './pair-verbs.ts';

export interface TreeReport {
  readonly objects: number;
  readonly written: string[];
  readonly removed: string[];
}

/** Names that our other files have, or that Windows keeps for devices. */
const RESERVED_FILE = /^(.*constants|world|anonymous|waifs|object_\d+|con|prn|aux|nul|(com|lpt)\d)$/;
const LONGEST_FILE_NAME = 100;

/** The objdef files that are there already. Any other file is not ours to judge. */
function readExisting(folder: string): SourceTree {
  const sources = (existsSync(folder) ? listTreeFiles(folder) : []).map(readSource);
  const base = sources.some(declaresBase) ? readTree(stdlibFolder()) : null;
  const constants = new Map(base?.constants);
  const files = inReadingOrder(sources).flatMap((source) => {
    // Without this file, the tree could not be told from a whole world.
    const content = declaresBase(source)
      ? parseSource(source, constants).content
      : parseObjdef(source.text, constants, worldText.isUnicode).file;
    for (const [name, value] of content?.constants ?? []) constants.set(name, value);
    return content === null ? [] : { ...source, content };
  });
  return { files, constants, base };
}

/** Only one of two definitions could be brought up to date, and the file of the other would be removed. */
function checkDefinedOnce({ files }: SourceTree): void {
  const homes = new Map<string, string>();
  for (const { path, content } of files) {
    for (const label of content.objects.map(labelOf)) {
      const home = homes.get(label) ?? path;
      if (home !== path) throw new InputError(path, null, `${label} is also defined in ${home}; move one of them away`);
      homes.set(label, path);
    }
  }
}

function checkKinship(folder: string, world: World, existing: SourceTree): void {
  const objects = new Tally();
  for (const { self, name } of allFiles(existing).flatMap(({ content }) => content.objects)) {
    const record = self.kind === 'object' && self.id <= world.maxObject ? world.obj(self.id).record : null;
    if (record !== null && name !== '') objects.count(name === record.name);
  }
  checkOwnTree(appliedFilesOf(world), folder, objects);
}

/** One for each property of `#0` that holds a valid object. */
function systemConstants(world: World): Map<string, Datum> {
  const { record } = world.system;
  const constants = new Map<string, Datum>();
  for (const slot of record === null ? [] : slotsInLineageOrder(record.layout)) {
    const key = record?.layout.definitions[slot].key ?? '';
    const value = peekProperty(record, key);
    if (!(value instanceof Obj) || value.record === null || !isConstantName(key)) continue;
    constants.set(key.toUpperCase(), { kind: 'object', id: value.id });
  }
  return constants;
}

/** Which file each thing goes in. */
class Plan {
  readonly files = new Map<string, ObjdefFile>();
  readonly constants = new Map<string, Datum>();
  readonly names = new Map<Integer, string>();

  constructor(readonly folder: string) {}

  fileAt(path: string): ObjdefFile {
    if (!this.files.has(path)) this.files.set(path, emptyFile());
    return this.files.get(path) as ObjdefFile;
  }

  named(name: string): ObjdefFile {
    return this.fileAt(join(this.folder, name));
  }

  isNamed(value: Datum): boolean {
    return [...this.constants.values()].some((other) => numberIn(other) === numberIn(value));
  }

  /** For a constant of the base. */
  inherit(name: string, value: Datum): void {
    if (this.constants.has(name.toUpperCase())) return;
    this.constants.set(name.toUpperCase(), value);
    const id = numberIn(value);
    if (id !== undefined && id >= 0 && !this.names.has(id)) this.names.set(id, name);
  }

  /** A file may use the constants that it defines itself, as well as those that are read before all files. */
  namesFor({ constants }: ObjdefFile): ObjectNames {
    if (constants.size === 0) return this.names;
    const own = [...constants].reverse().map(([name, value]) => [numberIn(value) ?? -1, name] as const);
    return new Map([...own.filter(([id]) => id >= 0), ...this.names]);
  }

  /** The first definition of a name, and the first name of an object, are the ones that count. */
  define(file: ObjdefFile, name: string, value: Datum): void {
    if (this.constants.has(name.toUpperCase())) return;
    this.constants.set(name.toUpperCase(), value);
    file.constants.set(name, value);
    const id = numberIn(value);
    const isReadFirst = file === this.named(CONSTANTS_FILE);
    if (id !== undefined && id >= 0 && isReadFirst && !this.names.has(id)) this.names.set(id, name);
  }
}

function planConstants(plan: Plan, world: World, { files, base }: SourceTree): void {
  const main = plan.named(CONSTANTS_FILE);
  const current = systemConstants(world);
  for (const { path, content } of files) {
    for (const [name, value] of content.constants) {
      const id = numberIn(value);
      const isGone = id !== undefined && id >= 0 && world.obj(id).record === null;
      const kept = current.get(name.toUpperCase()) ?? (isGone ? undefined : value);
      if (kept !== undefined) plan.define(plan.fileAt(path), name, kept);
    }
  }
  for (const [name, value] of base?.constants ?? []) plan.inherit(name, value);
  for (const [name, value] of current) if (base === null || !plan.isNamed(value)) plan.define(main, name, value);
  if (world.system.record && !plan.names.has(0)) plan.define(main, 'SYSOBJ', { kind: 'object', id: 0 });
}

function newFileName(id: Integer, names: ObjectNames): string {
  const name = names.get(id)?.toLowerCase();
  const isUsable = name !== undefined && name.length <= LONGEST_FILE_NAME && !RESERVED_FILE.test(name);
  return `${isUsable ? name : `object_${id}`}.moo`;
}

/** A textdump has lost the layout and the comments of a verb that its file still has. */
function inOldWords(object: ObjectDefinition, old: ObjectDefinition): ObjectDefinition {
  const pairs = pairVerbs(object.verbs, old.verbs);
  const verbs = object.verbs.map((verb) => {
    const earlier = pairs.get(verb);
    const isSame =
      earlier !== undefined && earlier.source !== null && verb.source !== null && isSameCode(verb, earlier);
    return isSame ? { ...verb, source: earlier.source, dialect: earlier.dialect } : verb;
  });
  return { ...object, verbs };
}

function planTree(world: World, folder: string, activity: Activity, tree: SourceTree): Plan {
  const { files: existing, base } = tree;
  const plan = new Plan(folder);
  planConstants(plan, world, tree);
  const homes = new Map(
    existing.flatMap(({ path, content }) => content.objects.map((old) => [labelOf(old), { path, old }])),
  );
  const { numbered, anonymous, waifs, world: entries } = describeWorld(world, activity);
  const { objects, without } = base ? amend(base, numbered, world.settings) : { objects: numbered, without: [] };
  for (const object of objects) {
    const home = homes.get(labelOf(object));
    if (home) plan.fileAt(home.path).objects.push(inOldWords(object, home.old));
    else plan.named(newFileName(object.self.id as Integer, plan.names)).objects.push(object);
  }
  for (const object of anonymous) plan.named('anonymous.moo').objects.push(object);
  for (const waif of waifs) plan.named('waifs.moo').waifs.push(waif);
  if (without.length > 0)
    entries.set(
      WITHOUT_ENTRY,
      without.map((id) => ({ kind: 'object', id })),
    );
  for (const [name, value] of base ? [['base', 'stdlib'] as const, ...entries] : entries) {
    const home = existing.find(({ content }) => content.world.has(name));
    (home ? plan.fileAt(home.path) : plan.named('world.moo')).world.set(name, value);
  }
  const constantsFile = join(folder, CONSTANTS_FILE);
  const { constants, objects: held, world: block } = plan.fileAt(constantsFile);
  if (base && constants.size + held.length + block.size === 0 && !existsSync(constantsFile))
    plan.files.delete(constantsFile);
  return plan;
}

/** Only between tasks. A file that already says the right thing keeps its comments and its layout. */
export function writeTree(folder: string, world: World, activity: Activity = NO_ACTIVITY): TreeReport {
  const tree = readExisting(folder);
  const existing = tree.files;
  checkDefinedOnce(tree);
  checkKinship(folder, world, tree);
  const plan = planTree(world, folder, activity, tree);
  const oldTexts = new Map(existing.map(({ path, text }) => [path, text]));
  const taken = [...plan.files.keys()].find((path) => !oldTexts.has(path) && existsSync(path));
  if (taken)
    throw new InputError(taken, null, 'it is not a sound objdef file, and would be overwritten; mend or move it');
  const written: string[] = [];
  let objects = 0;
  for (const [path, file] of plan.files) {
    objects += file.objects.length;
    const names = plan.namesFor(file);
    const text = printObjdef(file, names, worldText.isUnicode);
    const oldText = oldTexts.get(path);
    if (oldText === text) continue;
    const old = oldText === undefined ? null : parseObjdef(oldText, plan.constants, worldText.isUnicode).file;
    if (old !== null && printObjdef(old, names, worldText.isUnicode) === text) continue;
    const bytes = Buffer.from(text, worldEncoding());
    mkdirSync(realTarget(dirname(path)), { recursive: true });
    writeAtomically(path, (sink) => sink(/\.gz$/i.test(path) ? gzipSync(bytes) : bytes));
    written.push(path);
  }
  const removed = existing
    .filter(({ path }) => !plan.files.has(path))
    .filter(({ content }) => content.objects.length + content.waifs.length + content.world.size > 0)
    .map(({ path }) => path);
  for (const path of removed) rmSync(path);
  return { objects, written, removed };
}
