/** The objects of a tree, each with the files that describe it. */
import { resolve } from 'node:path';
import type { LocatedDiagnostic } from '../../../../compiler/emit/diagnostics.ts';
import type { Integer } from '../../../../compiler/moo/ast.ts';
import {
  type Datum,
  diagnosticsInFile,
  type ObjectDefinition,
  type WrittenCode,
} from '../../../../compiler/moo/objdef/index.ts';
import { locateInBytes } from '../../code/locate.ts';
import { type Origin, Program } from '../../world/program.ts';
import { listProgram } from '../../world/verbs.ts';
import { refuse, type SourceTree, type TreeFile, verbsOf } from './files.ts';

export interface Part {
  readonly file: TreeFile;
  readonly definition: ObjectDefinition;
}

/** An object's definition, then the amendment that a tree makes to an object of its base. */
export type Parts = readonly [Part, ...Part[]];

/** `#12` or `#anon_3`. */
export function labelOf({ self }: ObjectDefinition): string {
  return self.kind === 'object' ? `#${self.id}` : `#anon_${self.id}`;
}

/** The base's first. */
export function allFiles({ base, files }: SourceTree): readonly TreeFile[] {
  return base === null ? files : [...allFiles(base), ...files];
}

/** The entry of a `world` block that lists the objects of the base that a tree does without, or defines whole. */
export const WITHOUT_ENTRY = 'without';

export function numberIn(datum: Datum): Integer | undefined {
  return typeof datum === 'object' && 'kind' in datum && datum.kind === 'object' ? datum.id : undefined;
}

function leftOutBy(files: readonly TreeFile[]): Integer[] {
  const entry = files.findLast(({ content }) => content.world.has(WITHOUT_ENTRY))?.content.world.get(WITHOUT_ENTRY);
  return Array.isArray(entry) ? entry.flatMap((datum) => numberIn(datum) ?? []) : [];
}

/** By label. Refuses an object that one tree defines twice. */
export function objectsOf({ base, files }: SourceTree): Map<string, Parts> {
  const objects = base === null ? new Map<string, Parts>() : objectsOf(base);
  for (const id of leftOutBy(files)) objects.delete(`#${id}`);
  const places = new Map<string, string>();
  for (const file of files) {
    for (const definition of file.content.objects) {
      const label = labelOf(definition);
      const earlier = places.get(label);
      if (earlier) refuse(file, definition.at, 'duplicate-object', `${label} is already defined in ${earlier}`);
      places.set(label, file.path);
      const amended = objects.get(label);
      objects.set(label, amended ? [...amended, { file, definition }] : [{ file, definition }]);
    }
  }
  return objects;
}

export function nameOf(parts: Parts): string {
  return parts.findLast(({ definition }) => definition.name !== '')?.definition.name ?? '';
}

/** The last part that names a parent, a location or an owner decides it. */
export function deciding(parts: Parts, link: 'parent' | 'location' | 'owner'): Part {
  return parts.findLast(({ definition }) => definition[link] !== -1) ?? parts[0];
}

export function originOf({ path }: TreeFile, { lineOffset = 0, columnOffset = 0 }: WrittenCode): Origin {
  return { file: resolve(path), line: lineOffset + 1, column: columnOffset + 1 };
}

/** Null for a verb that has never been programmed. */
export function programFor(file: TreeFile, verb: WrittenCode): Program | null {
  return verb.source === null
    ? null
    : new Program(verb.source, { dialect: verb.dialect, origin: originOf(file, verb) });
}

/** Layout and comments aside. */
export function isSameCode(a: WrittenCode, b: WrittenCode): boolean {
  const listing = ({ source, dialect }: WrittenCode): string =>
    listProgram(new Program(source ?? '', { dialect })).join('\n');
  return (a.source === b.source && a.dialect === b.dialect) || listing(a) === listing(b);
}

/** Parses the code of every verb in the file. Code with errors still loads, and raises when it is called. */
export function codeDiagnostics(file: TreeFile): LocatedDiagnostic[] {
  return verbsOf(file)
    .flatMap((verb) => diagnosticsInFile(verb, programFor(file, verb)?.parse().diagnostics ?? []))
    .map((diagnostic) => locateInBytes(diagnostic, file.path, file.text));
}
