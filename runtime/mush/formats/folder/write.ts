/** Writes softcode as ES modules, each with its map and the source that the map points into. */
import { basename, extname } from 'node:path';
import type { LocatedDiagnostic } from '../../../../compiler/emit/diagnostics.ts';
import { emitModule } from '../../../../compiler/softcode/emit/module.ts';
import { writeOpeningModule } from '../../../host/entry-modules.ts';
import type { FolderWriter } from '../../../host/folder-writer.ts';
import { worldEncoding } from '../../../host/text/world-text.ts';
import type { Game } from '../../game/game.ts';
import { OBJECTS_FOLDER } from './attach.ts';
import { checkObject, checkScript } from './check.ts';
import { objectSources, scriptSources } from './sources.ts';
import { asWritten } from './written-source.ts';

export interface SoftcodeReport {
  readonly modules: number;
  /** How many attributes and arguments of commands became functions. */
  readonly texts: number;
  readonly warnings: LocatedDiagnostic[];
}

/** Writes a module for each object that has code, and `index.mjs`, which opens the folder. */
export function writeObjectModules(
  game: Game,
  writer: FolderWriter,
  onProgress?: (done: number, total: number) => void,
  objectFiles?: ReadonlyMap<number, string>,
): SoftcodeReport {
  const { files, vocabulary } = objectSources(game);
  const names: string[] = [];
  let texts = 0;
  for (const [done, listed] of files.entries()) {
    const written = objectFiles?.get(listed.object.id);
    const { object, text, pieces, locate } = written === undefined ? listed : asWritten(listed, written);
    const { module, count } = emitModule(locate, pieces, vocabulary);
    if (count > 0) {
      writer.write(`${OBJECTS_FOLDER}/${object.id}.mush`, Buffer.from(text, worldEncoding()));
      writer.writeModule(`${OBJECTS_FOLDER}/${object.id}.mjs`, module, `${object.id}.mush`);
      names.push(`${object.id}`);
      texts += count;
    }
    onProgress?.(done + 1, files.length);
  }
  writeOpeningModule(writer, 'openMush', OBJECTS_FOLDER, names);
  writer.sweep(OBJECTS_FOLDER, /^\d+\.(mush|mjs|mjs\.map)$/);
  return { modules: names.length, texts, warnings: files.flatMap((file) => checkObject(file, vocabulary)) };
}

/** Writes `NAME.mush.mjs` for the `.mush` file at `path`, whose content is `text`. */
export function writeScriptModule(game: Game, path: string, text: string, writer: FolderWriter): SoftcodeReport {
  const { files, vocabulary } = scriptSources(game, [text]);
  const { module, count } = emitModule(files[0].locate, files[0].pieces, vocabulary);
  const name = basename(path, extname(path));
  // A name of our own, so that compiling into the source's folder cannot touch the source.
  const sourceName = `${name}.source.mush`;
  writer.write(sourceName, Buffer.from(text, worldEncoding()));
  writer.writeModule(`${name}.mush.mjs`, module, sourceName);
  return { modules: 1, texts: count, warnings: checkScript(game, path, text) };
}
