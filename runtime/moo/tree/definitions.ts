/** The objects of a tree, each with the files that describe it. */
import { resolve } from 'node:path';
import { type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import { diagnosticsInFile, type ObjectDefinition, type VerbDefinition } from '../../../compiler/moo/objdef/index.ts';
import { Program } from '../code/program.ts';
import { fromByteString } from '../values/index.ts';
import { refuse, type SourceTree, type TreeFile } from './files.ts';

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

/** By label. Refuses an object that one tree defines twice. */
export function objectsOf({ base, files }: SourceTree): Map<string, Parts> {
  const objects = base === null ? new Map<string, Parts>() : objectsOf(base);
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

/** Null for a verb that has never been programmed. */
export function programFor({ path }: TreeFile, verb: VerbDefinition): Program | null {
  const { source, dialect, lineOffset = 0, columnOffset = 0 } = verb;
  const origin = { file: resolve(path), line: lineOffset + 1, column: columnOffset + 1 };
  return source === null ? null : new Program(source, { dialect, origin });
}

/** Parses the code of every verb in the file. Code with errors still loads, and raises when it is called. */
export function codeDiagnostics(file: TreeFile): LocatedDiagnostic[] {
  return file.content.objects
    .flatMap(({ verbs }) => verbs)
    .flatMap((verb) => diagnosticsInFile(verb, programFor(file, verb)?.parse().diagnostics ?? []))
    .map((diagnostic) => locate(diagnostic, file.path, fromByteString(file.text)));
}
