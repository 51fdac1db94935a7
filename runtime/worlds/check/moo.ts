/** What `check` does for a MOO. */
import '../../moo/builtins/all.ts';
import type { Diagnostic, LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { check } from '../../../compiler/moo/check/index.ts';
import { diagnosticsInFile, type WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import type { InputError } from '../../host/read-text.ts';
import type { Remembered } from '../../host/remembered.ts';
import { builtins } from '../../moo/builtins/registry.ts';
import { locateInBytes } from '../../moo/code/locate.ts';
import { type SourceText, TreeError, verbsOf } from '../../moo/formats/tree/files.ts';
import { loadTree } from '../../moo/formats/tree/load.ts';
import { TreeReader } from '../../moo/reload/tree-reader.ts';
import { fromByteString, toLiteral } from '../../moo/values/index.ts';
import type { Program } from '../../moo/world/program.ts';
import type { World } from '../../moo/world/world.ts';
import { writtenSource } from '../../moo/world/written-source.ts';
import { isMooTree, openWorld } from '../open-world.ts';
import { isSourceFile, readSourceFile } from '../source-file.ts';
import { withRemembered } from '../with-remembered.ts';

function checkFile(
  { path, text }: SourceText,
  verbs: readonly WrittenCode[],
  faults: Diagnostic[] = [],
): LocatedDiagnostic[] {
  const found = verbs.flatMap((verb) =>
    diagnosticsInFile(verb, check(verb.source ?? '', builtins, { dialect: verb.dialect })),
  );
  return [...faults, ...found]
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .map((finding) => locateInBytes(finding, path, text));
}

function asFinding(error: unknown): LocatedDiagnostic {
  if (error instanceof TreeError) return error.diagnostic;
  throw error;
}

function checkTree(folder: string): LocatedDiagnostic[] {
  const errors: InputError[] = [];
  const tree = new TreeReader(folder, true).read(errors);
  const findings = errors.map(asFinding);
  try {
    if (errors.length === 0) loadTree(tree);
  } catch (error) {
    findings.push(asFinding(error));
  }
  return findings.concat(tree.files.flatMap((file) => checkFile(file, verbsOf(file))));
}

/** Lines are those of `verb_code()`, which `@list` and tracebacks count too. */
function checkProgram(program: Program, place: string): LocatedDiagnostic[] {
  const { source, dialect } = writtenSource(program);
  return check(source, builtins, { dialect }).map((finding) => locateInBytes(finding, place, source));
}

function checkVerbs(world: World): LocatedDiagnostic[] {
  return [...world.records(), ...world.anonymous].flatMap(({ self, verbs }) =>
    verbs.flatMap(({ names, program }) =>
      program === null ? [] : checkProgram(program, fromByteString(`${toLiteral(self)}:${names.split(' ', 1)[0]}`)),
    ),
  );
}

export async function mooFindings(path: string, settings: Remembered): Promise<LocatedDiagnostic[]> {
  withRemembered(path, settings, 'moo');
  if (isMooTree(path)) return checkTree(path);
  if (!isSourceFile(path)) return checkVerbs((await openWorld(path, settings)).world);
  const { text, verbs, diagnostics } = readSourceFile(path);
  return checkFile({ path, text }, verbs, diagnostics);
}
