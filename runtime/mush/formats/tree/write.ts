import { existsSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { appliedFilesOf } from '../../../host/applied-files.ts';
import { FolderWriter } from '../../../host/folder-writer.ts';
import { checkOwnTree } from '../../../host/kinship.ts';
import { collectInputError, InputError } from '../../../host/read-text.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import { printChat } from '../flatfile/chat-file.ts';
import { printMail } from '../flatfile/mail-file.ts';
import { printed } from '../flatfile/printer.ts';
import { type ObjectRecord, recordOf } from '../flatfile/records.ts';
import { END_OF_DUMP } from '../flatfile/scanner.ts';
import { printHead } from '../flatfile/write.ts';
import { CHAT_FILE, MAIL_FILE, readSource, type Source, sourcePaths, TABLES_FILE } from './files.ts';
import { keepLayout } from './keep-layout.ts';
import { identitiesIn } from './likeness.ts';
import { HEADER } from './object-format.ts';
import { parseObjectFile } from './parse-object.ts';
import { printObjectFile } from './print-object.ts';
import { ScriptsRun } from './scripts-run.ts';
import { writtenFile } from './utf8-lines.ts';

export interface TreeReport {
  readonly objects: number;
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

function fileNameOf({ id, shortName, type }: MushObject): string {
  const slug = (shortName.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-').slice(0, 40);
  return `${type}s/${slug ? `${id}-${slug}` : id}.mush`;
}

function inLayoutOf(path: string, printed: string): string {
  const old = readSource(path).text;
  return old === printed ? printed : keepLayout(printed, old);
}

/** Brings a folder up to date. An object stays in the file that it is in; scripts and other files are left alone. */
export function writeTree(folder: string, world: World): TreeReport {
  world.enter();
  const present = new Map<number, string>();
  const scripts: Source[] = [];
  const records: ObjectRecord[] = [];
  for (const source of (existsSync(folder) ? sourcePaths(folder) : []).map(readSource)) {
    const id = HEADER.exec(source.text)?.[3];
    const home = present.get(Number(id));
    if (home !== undefined)
      throw new InputError(source.path, null, `#${id} is also defined in ${join(folder, home)}; move one of them away`);
    if (id === undefined) scripts.push(source);
    else present.set(Number(id), relative(folder, source.path));
    // A file that cannot be read says nothing of whose tree this is.
    collectInputError([], () => records.push(...[parseObjectFile(world, source.path, source.text) ?? []].flat()));
  }
  checkOwnTree(appliedFilesOf(world), folder, identitiesIn(world, records));
  const run = new ScriptsRun(folder);
  const writer = new FolderWriter(folder);
  const objects = world.objects.filter(({ type }) => type !== 'garbage');
  for (const object of objects) {
    const [name, text] = [present.get(object.id), printObjectFile(world, recordOf(object))];
    if (name === undefined) writer.write(fileNameOf(object), writtenFile(text));
    else writer.write(name, writtenFile(inLayoutOf(join(folder, name), text)));
  }
  // The time of saving is left at zero, so that an unchanged world gives the same bytes.
  writer.write(
    TABLES_FILE,
    printed((out) => {
      printHead(out, world, 0);
      out.line(END_OF_DUMP);
    }),
  );
  writer.write(
    MAIL_FILE,
    printed((out) => printMail(out, world)),
  );
  writer.write(
    CHAT_FILE,
    printed((out) => printChat(out, world, 0)),
  );
  run.update(writer, world, scripts);
  const removed = [...present].flatMap(([id, name]) => (world.object(id) ? [] : name));
  for (const name of removed) rmSync(join(folder, name));
  return { objects: objects.length, written: writer.rewritten, removed };
}
