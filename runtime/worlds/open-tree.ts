import '../moo/builtins/all.ts';
import { formatDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { loadingMoo } from '../moo/formats/converted.ts';
import { codeDiagnostics } from '../moo/formats/tree/definitions.ts';
import { parseTree, readSource, readTree, type SourceTree, stdlibFolder } from '../moo/formats/tree/files.ts';
import { loadTree } from '../moo/formats/tree/load.ts';
import { toByteString } from '../moo/values/index.ts';
import type { Settings } from '../moo/world/world.ts';
import { withTasks } from './open-textdump.ts';
import type { MooWorld } from './open-world.ts';

export function openParsedTree(tree: SourceTree, settings: Partial<Settings> = {}): MooWorld {
  return withTasks(loadTree(tree, settings));
}

/** With a log to tell, the code of every verb is checked now rather than at its first call. */
function openChecked(tree: SourceTree, settings: Partial<Settings>): MooWorld {
  const { log } = settings;
  for (const problem of log ? tree.files.flatMap(codeDiagnostics) : []) {
    for (const line of formatDiagnostic(problem).split('\n')) log?.(`*** ${toByteString(line)}`);
  }
  return openParsedTree(tree, settings);
}

export function openTree(folder: string, settings: Partial<Settings>): MooWorld {
  return loadingMoo(settings, () => openChecked(readTree(folder), settings));
}

/** A whole world in one file. */
export function openObjdefFile(path: string, settings: Partial<Settings>): MooWorld {
  return loadingMoo(settings, () => openChecked(parseTree([readSource(path)]), settings));
}

export function openStdlibSources(settings: Partial<Settings>): MooWorld {
  return loadingMoo(settings, () => openParsedTree(readTree(stdlibFolder()), settings));
}
