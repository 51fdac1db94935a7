/** Tells the kinds of WORLD apart by their content. Each kind's code is loaded only when it is met. */
import { readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isCompiledFolder, readManifest } from '../host/compiled-folder.ts';
import type { OutputFile } from '../host/output-file.ts';
import { InputError, readText } from '../host/read-text.ts';
import { storeLanguageOf } from '../host/store/format.ts';
import type { StoreStorage } from '../moo/formats/store/storage.ts';
import type { Activity, ConnectionRecord } from '../moo/tasks/task-records.ts';
import type { Settings, World } from '../moo/world/world.ts';
import { mushKindOf } from './mush-kinds.ts';
import { withRemembered } from './with-remembered.ts';

export interface MooWorld {
  /** Its saved tasks are queued, and run once the queue is started. */
  readonly world: World;
  /** The file that it was read from, for `db_disk_size()`. */
  readonly file?: string;
  /** The textdump format that it came in. */
  readonly version?: number;
  /** Who was connected when it was saved. */
  readonly connections: readonly ConnectionRecord[];
  /** Where it is kept as it changes, if anywhere. */
  readonly store?: StoreStorage;
  /** The textdump that its checkpoints replace, if any. */
  readonly output?: OutputFile;
  /** Its tasks and dead values as they are now, for saving. */
  capture(): Omit<Activity, 'connections'>;
}

export type Opener = (path: string | undefined, settings: Partial<Settings>) => Promise<MooWorld>;

interface Kind<Content> {
  /** With its article, for the message about a WORLD of no known kind. */
  readonly name: string;
  matches(content: Content): boolean;
  open(path: string, content: Content, settings: Partial<Settings>): Promise<MooWorld>;
}

/** Each is shown the file's bytes, unpacked and with line feeds. */
const FILE_KINDS: Kind<Buffer>[] = [
  {
    name: 'a MOO textdump',
    matches: (bytes) => bytes.toString('latin1', 0, 21) === '** LambdaMOO Database',
    open: async (path, bytes, settings) => (await import('./open-textdump.ts')).openTextdump(path, bytes, settings),
  },
  {
    name: 'an objdef file',
    matches: (bytes) => /^[ \t]*endobject\b/im.test(bytes.toString('latin1', 0, 1 << 26)),
    open: async (path, _, settings) => (await import('./open-tree.ts')).openObjdefFile(path, settings),
  },
];

/** One file must be at the top, so that a folder named by mistake is not searched. */
export function isMooTree(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory() || isCompiledFolder(path)) return false;
  return readdirSync(path).some((name) => /^[^.#].*\.moo(\.gz)?$/i.test(name));
}

/** Each is shown the folder's path. */
const FOLDER_KINDS: Kind<string>[] = [
  {
    name: 'a compiled folder',
    matches: (folder) => isCompiledFolder(folder) && readManifest(folder).language === 'moo',
    open: async (path, _, settings) => (await import('./open-folder.ts')).openCompiledMoo(path, settings),
  },
  {
    name: 'a source tree',
    matches: isMooTree,
    open: async (path, _, settings) => (await import('./open-tree.ts')).openTree(path, settings),
  },
];

function openAs<Content>(
  kinds: Kind<Content>[],
  path: string,
  content: Content,
  settings: Partial<Settings>,
): Promise<MooWorld> {
  const kind = kinds.find((candidate) => candidate.matches(content));
  if (kind !== undefined) return kind.open(path, content, settings);
  if (typeof content !== 'string' && (content as Buffer).length === 0)
    throw new InputError(path, null, 'the file is empty');
  const names = new Intl.ListFormat('en', { type: 'disjunction' }).format(
    [...FILE_KINDS, { name: 'a PennMUSH flatfile' }, { name: 'a store' }, ...FOLDER_KINDS].map(({ name }) => name),
  );
  throw new InputError(path, typeof content === 'string' ? null : 1, `this is not ${names}`);
}

/** A build has the default core compiled beside this file. */
export const compiledCore = (): string => fileURLToPath(new URL('./core', import.meta.url));

async function openDefaultCore(settings: Partial<Settings>): Promise<MooWorld> {
  const compiled = compiledCore();
  if (isCompiledFolder(compiled)) return (await import('./open-folder.ts')).openCompiledMoo(compiled, settings);
  return (await import('./open-tree.ts')).openStdlibSources(settings);
}

/** Without a path, the default core. */
export async function openWorld(path: string | undefined, given: Partial<Settings> = {}): Promise<MooWorld> {
  if (path !== undefined && mushKindOf(path))
    throw new InputError(path, null, 'this is a MUSH, and a MOO is needed here');
  const settings = withRemembered(path, given, 'moo');
  if (path === undefined) return openDefaultCore(settings);
  if (storeLanguageOf(path)) return (await import('./moo-store.ts')).openStore(path, settings);
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? openAs(FOLDER_KINDS, path, path, settings) : openAs(FILE_KINDS, path, readText(path), settings);
}
