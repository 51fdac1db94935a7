/** A compiled folder of a MUSH: its database, a module for each object, and its scripts with theirs. */
import { basename, join } from 'node:path';
import type { LocatedDiagnostic } from '../../../../compiler/emit/diagnostics.ts';
import { SOFTCODE_ABI_VERSION } from '../../../../compiler/softcode/version.ts';
import { FOLDER_FORMAT, MANIFEST, type Manifest } from '../../../host/compiled-folder.ts';
import { FolderWriter } from '../../../host/folder-writer.ts';
import { RELEASE } from '../../../host/version.ts';
import type { Game } from '../../game/game.ts';
import { printed } from '../flatfile/printer.ts';
import { printFlatfile } from '../flatfile/write.ts';
import type { Source } from '../tree/files.ts';
import { writeObjectModules, writeScriptModule } from './write.ts';

/** Empty when the scripts run on a fresh game. */
export const DATA_FILE = 'world.db';

export interface MushManifest extends Manifest {
  /** In the order in which they run. Each has NAME.source.mush and NAME.mush.mjs. */
  readonly scripts: readonly string[];
}

export const isCurrent = ({ release, abi }: Manifest): boolean => release === RELEASE && abi === SOFTCODE_ABI_VERSION;

export interface FolderContents {
  /** Its scripts have not been run. */
  readonly game: Game;
  readonly scripts: readonly Source[];
  readonly isFresh: boolean;
  /** The text of each object's own file, by its number, where the game was read from such files. */
  readonly objectFiles?: ReadonlyMap<number, string>;
}

export interface FolderReport {
  readonly modules: number;
  readonly texts: number;
  readonly warnings: LocatedDiagnostic[];
  readonly rewritten: readonly string[];
}

export function writeMushFolder(
  { game, scripts, isFresh, objectFiles }: FolderContents,
  folder: string,
  onProgress?: (done: number, total: number) => void,
): FolderReport {
  const writer = new FolderWriter(folder);
  const reports = [writeObjectModules(game, writer, onProgress, objectFiles)];
  const names: string[] = [];
  for (const { path, text } of scripts) {
    const stem = basename(path)
      .replace(/\.gz$/, '')
      .replace(/\.[^.]*$/, '')
      .replace(/[^\w.-]/g, '_');
    const name = names.includes(stem) ? `${stem}~${names.length}` : stem;
    const report = writeScriptModule(game, join(folder, `${name}.mush`), text, writer);
    reports.push({ ...report, warnings: report.warnings.map((warning) => ({ ...warning, place: path })) });
    names.push(name);
  }
  writer.write(DATA_FILE, isFresh ? '' : printed((out) => printFlatfile(out, game.world, 0)));
  const manifest: MushManifest = {
    format: FOLDER_FORMAT,
    language: 'mush',
    release: RELEASE,
    abi: SOFTCODE_ABI_VERSION,
    scripts: names,
  };
  writer.write(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
  const total = (field: 'modules' | 'texts'): number => reports.reduce((sum, report) => sum + report[field], 0);
  return {
    modules: total('modules'),
    texts: total('texts'),
    warnings: reports.flatMap(({ warnings }) => warnings),
    rewritten: writer.rewritten,
  };
}
