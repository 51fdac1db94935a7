/** Says when the files of a folder may have changed, once for each burst of writes. */
import { existsSync, lstatSync, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { isHidden } from './hidden-names.ts';
import { InputError } from './read-text.ts';

/** An editor's save is a few events within a few milliseconds. */
const QUIET_MS = 15;
/** A burst with more names than a save has is a tool at work, which may pause. */
const NAMES_IN_A_SAVE = 4;
const BURST_QUIET_MS = 150;
/** Neither a stale lock nor a file that is written all the time may hold changes back for good. */
const LONGEST_WAIT_MS = 5000;
/** No event tells of a folder that takes the place of the watched one. */
const ROOT_CHECK_MS = 250;

export interface FolderWatch {
  close(): Promise<void>;
}

export function checkWatchable(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(folder, null, 'only a folder can be watched');
}

/** Git holds this file for as long as it is changing the work tree. */
function gitLockOf(folder: string): string | null {
  const git = join(folder, '.git');
  const stats = statSync(git, { throwIfNoEntry: false });
  if (stats === undefined) return dirname(folder) === folder ? null : gitLockOf(dirname(folder));
  const linked = stats.isFile() ? /^gitdir: (.*)/.exec(readFileSync(git, 'utf8'))?.[1] : undefined;
  return join(resolve(folder, linked ?? '.git'), 'index.lock');
}

/** Differs when the folder has been made again, which ends the system's watch of it. */
function identityOf(folder: string, withSubfolders: boolean): string {
  try {
    const { ino, birthtimeMs } = statSync(folder);
    const inner = (withSubfolders ? readdirSync(folder, { withFileTypes: true }) : [])
      .filter((entry) => entry.isDirectory() && !isHidden(entry.name))
      .map(({ name }) => identityOf(join(folder, name), true));
    return [folder, ino, birthtimeMs, ...inner].join('\n');
  } catch {
    return '';
  }
}

/** Calls `onChange` when writing has stopped. It does not say what changed: compare the files with what was last read. */
export async function watchFolder(
  folder: string,
  onChange: () => void,
  onError: (error: Error) => void,
): Promise<FolderWatch> {
  const root = resolve(folder);
  const lock = gitLockOf(root);
  const names = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let began = 0;
  let isClosed = false;
  let watched = identityOf(root, true);
  let rootIdentity = identityOf(root, false);

  const isOverdue = (): boolean => Date.now() - began > LONGEST_WAIT_MS;
  function settle(): void {
    if (lock !== null && existsSync(lock) && !isOverdue()) {
      timer = setTimeout(settle, QUIET_MS);
      return;
    }
    names.clear();
    onChange();
    const folders = identityOf(root, true);
    if (folders === '') watched = rootIdentity = '';
    if (folders === watched || folders === '' || isClosed) return;
    watched = folders;
    // Files may be written before the new watches are there.
    watcher = watcher.then((old) => old.close()).then(start);
    watcher.then(() => note('', root), onError);
  }
  function note(_event: string, path: string | null): void {
    if (isClosed) return;
    if (names.size === 0) began = Date.now();
    else if (isOverdue()) return;
    names.add(basename(path ?? ''));
    clearTimeout(timer);
    timer = setTimeout(settle, names.size > NAMES_IN_A_SAVE ? BURST_QUIET_MS : QUIET_MS);
  }
  // A folder's watch reports its files too, and the system allows only so many watches.
  const ignored = (path: string, stats?: Stats): boolean =>
    (path !== root && isHidden(basename(path))) ||
    (stats?.isFile() === true && !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink());

  async function start(): Promise<FSWatcher> {
    const started = (await import('chokidar')).watch(root, { ignoreInitial: true, ignored });
    // Only `raw` has every write: chokidar drops a second change within 50 ms, and holds back a rename for 100.
    started.on('raw', note).on('all', note);
    started.on('error', (error) => onError(error as Error));
    await new Promise<void>((ready) => started.once('ready', ready));
    return started;
  }
  function checkRoot(): void {
    const previous = rootIdentity;
    rootIdentity = identityOf(root, false);
    if (rootIdentity !== previous) note('', root);
  }

  let watcher = start();
  await watcher;
  const rootChecks = setInterval(checkRoot, ROOT_CHECK_MS);
  return {
    async close() {
      isClosed = true;
      clearTimeout(timer);
      clearInterval(rootChecks);
      await (await watcher).close();
    },
  };
}

const MOST_NAMED = 20;

/** The line for a log about what `world` has otherwise than its files, when watching begins. */
export function describeDifferences(names: readonly string[], world: string, things: string): string {
  const named = [...names.slice(0, MOST_NAMED), ...(names.length > MOST_NAMED ? ['...'] : [])].join(', ');
  return `### WATCH: ${world} differs from the files in ${names.length} ${things}, and stays as it is: ${named}`;
}
