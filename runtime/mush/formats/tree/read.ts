import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { rememberedByFolder } from '../../../host/remembered.ts';
import { readDatabaseFile } from '../../values/encoding.ts';
import { freshWorld } from '../../world/fresh.ts';
import type { World } from '../../world/world.ts';
import { converting } from '../converted.ts';
import { assemble } from '../flatfile/assemble.ts';
import { readChat } from '../flatfile/chat-file.ts';
import { readMail } from '../flatfile/mail-file.ts';
import { readDatabase } from '../flatfile/read.ts';
import { type ReadRecord, recordOf } from '../flatfile/records.ts';
import { Scanner } from '../flatfile/scanner.ts';
import { CHAT_FILE, MAIL_FILE, readSource, type Source, sourcePaths, TABLES_FILE } from './files.ts';
import { parseObjectFile } from './parse-object.ts';
import { ScriptsRun } from './scripts-run.ts';

/** Fills an empty world with the objects of these files, and gives the scripts. `origin` is blamed for what is missing. */
export function readSources(world: World, sources: readonly Source[], origin: string, isWhole = false): Source[] {
  const records: ReadRecord[] = [];
  const scripts = sources.filter(({ path, text, notice }) => {
    if (notice) world.log(notice);
    const record = parseObjectFile(world, path, text);
    return !(record && records.push(record));
  });
  const described = new Set(records.map(({ id }) => id));
  // Loose files add to a fresh game.
  for (const object of isWhole ? [] : freshWorld(world.config).objects) {
    if (!described.has(object.id)) records.push({ ...recordOf(object), file: origin, line: 1 });
  }
  assemble(world, records, origin);
  return scripts;
}

/** Fills an empty world, and gives the scripts that are still to be run. */
export function readTree(world: World, folder: string): Source[] {
  return converting(world, () => readFiles(world, folder), rememberedByFolder(folder).unicode);
}

function readFiles(world: World, folder: string): Source[] {
  const readIfThere = (name: string, read: (scanner: Scanner, world: World) => unknown): boolean => {
    const path = join(folder, name);
    if (existsSync(path)) read(new Scanner(readDatabaseFile(path), path), world);
    return existsSync(path);
  };
  const isWhole = readIfThere(TABLES_FILE, readDatabase);
  const scripts = readSources(world, sourcePaths(folder).map(readSource), folder, isWhole);
  readIfThere(MAIL_FILE, readMail);
  readIfThere(CHAT_FILE, readChat);
  const run = new ScriptsRun(folder);
  return scripts.map((script) => run.remainderOf(script));
}
