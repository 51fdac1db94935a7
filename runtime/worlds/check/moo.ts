/** What `check` does for a MOO. */
import '../../moo/builtins/all.ts';
import type { Diagnostic, LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { check } from '../../../compiler/moo/check/index.ts';
import type { WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import { signaturesAs } from '../../../compiler/moo/older/emit.ts';
import type { InputError } from '../../host/read-text.ts';
import type { Remembered } from '../../host/remembered.ts';
import { knownBuiltins } from '../../moo/builtins/registry.ts';
import { checkCode } from '../../moo/code/check-code.ts';
import { locateInBytes } from '../../moo/code/locate.ts';
import { type SourceText, type SourceTree, TreeError, verbsOf } from '../../moo/formats/tree/files.ts';
import { loadTree } from '../../moo/formats/tree/load.ts';
import { TreeReader } from '../../moo/reload/tree-reader.ts';
import { fromByteString, toLiteral } from '../../moo/values/index.ts';
import type { Program } from '../../moo/world/program.ts';
import type { World } from '../../moo/world/world.ts';
import { writtenSource } from '../../moo/world/written-source.ts';
import { isMooTree, openWorld } from '../open-world.ts';
import { isSourceFile, readSourceFile } from '../source-file.ts';
import { withRemembered } from '../with-remembered.ts';
import { movingFindings } from './moving.ts';

function checkFile(
  { path, text }: SourceText,
  verbs: readonly WrittenCode[],
  as: Remembered['as'],
  faults: Diagnostic[] = [],
): LocatedDiagnostic[] {
  const found = verbs.flatMap((verb) => checkCode(verb, as));
  return [...faults, ...found]
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .map((finding) => locateInBytes(finding, path, text));
}

function asFinding(error: unknown): LocatedDiagnostic {
  if (error instanceof TreeError) return error.diagnostic;
  throw error;
}

/** Why objects that can be read cannot be built: a missing parent, say. */
export function buildingFaults(tree: SourceTree): LocatedDiagnostic[] {
  try {
    loadTree(tree);
    return [];
  } catch (error) {
    return [asFinding(error)];
  }
}

function checkTree(folder: string, { as }: Remembered): LocatedDiagnostic[] {
  const errors: InputError[] = [];
  const tree = new TreeReader(folder, true).read(errors);
  const findings = errors.length > 0 ? errors.map(asFinding) : buildingFaults(tree);
  return findings.concat(tree.files.flatMap((file) => checkFile(file, verbsOf(file), as)));
}

/** Lines are those of `verb_code()`, which `@list` and tracebacks count too. */
function checkProgram(program: Program, place: string): LocatedDiagnostic[] {
  const { source, dialect } = writtenSource(program);
  const { as } = program.options;
  return check(source, signaturesAs(as, knownBuiltins()), { dialect, as }).map((finding) =>
    locateInBytes(finding, place, source),
  );
}

function checkVerbs(world: World): LocatedDiagnostic[] {
  return [...world.records(), ...world.anonymous].flatMap(({ self, verbs }) =>
    verbs.flatMap(({ names, program }) =>
      program === null ? [] : checkProgram(program, fromByteString(`${toLiteral(self)}:${names.split(' ', 1)[0]}`)),
    ),
  );
}

export async function mooFindings(path: string, settings: Remembered): Promise<LocatedDiagnostic[]> {
  const remembered = withRemembered(path, settings, 'moo');
  if (isMooTree(path)) return checkTree(path, remembered);
  if (!isSourceFile(path)) {
    const opened = await openWorld(path, settings);
    return [...checkVerbs(opened.world), ...movingFindings(opened, path)];
  }
  const { text, verbs, diagnostics } = readSourceFile(path);
  return checkFile({ path, text }, verbs, remembered.as, diagnostics);
}
