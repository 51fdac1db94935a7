/** Opens a MUSH in any of its forms. */

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readManifest } from '../host/compiled-folder.ts';
import { logText } from '../host/log-text.ts';
import { readModule } from '../host/module-text.ts';
import { InputError, readText } from '../host/read-text.ts';
import { type Remembered, rememberedIn } from '../host/remembered.ts';
import { readStore } from '../host/store/read.ts';
import { textOf } from '../host/text/world-text.ts';
import { fetchesOf } from '../mush/features/http/fetching.ts';
import { readChat } from '../mush/formats/flatfile/chat-file.ts';
import { readMail } from '../mush/formats/flatfile/mail-file.ts';
import { readFlatfile } from '../mush/formats/flatfile/read.ts';
import { Scanner } from '../mush/formats/flatfile/scanner.ts';
import { attachModules } from '../mush/formats/folder/attach.ts';
import { DATA_FILE, type FolderContents, isCurrent, type MushManifest } from '../mush/formats/folder/folder.ts';
import { readMushStore } from '../mush/formats/store/read.ts';
import { readSource, type Source, sourcePaths } from '../mush/formats/tree/files.ts';
import { readSources, readTree } from '../mush/formats/tree/read.ts';
import { runScript } from '../mush/formats/tree/scripts.ts';
import { mapFiles } from '../mush/formats/tree/source-maps.ts';
import { Configuration, createGame, type Game } from '../mush/server/index.ts';
import { readDatabaseFile } from '../mush/values/encoding.ts';
import { World } from '../mush/world/world.ts';
import { mushKindOf } from './mush-kinds.ts';
import { withRemembered } from './with-remembered.ts';

export interface MushSettings extends Remembered {
  /** A mush.cnf. */
  readonly config?: string;
  /** PennMUSH's mail and chat files. By default, those that `config` names, or `maildb` and `chatdb` beside the flatfile. */
  readonly mail?: string;
  readonly chat?: string;
  /** Whether `@http` may open connections. By default it may not. */
  readonly allowsOutbound?: boolean;
  readonly log?: (line: string) => void;
}

export interface OpenedMush extends FolderContents {
  /** What was given, over what the WORLD remembered. */
  readonly remembered: Remembered;
}

export type MushOpener = (path: string | undefined, settings: MushSettings) => Promise<OpenedMush>;

/** Fills an empty world, and gives its scripts. */
type Loader = (world: World, configuration: Configuration) => readonly Source[];

function openWith(load: Loader, settings: MushSettings, isFresh = false): OpenedMush {
  const { config, log = () => {} } = settings;
  const configuration = new Configuration(config);
  const world = new World(configuration.config);
  world.events.on('log', log);
  const scripts = load(world, configuration);
  for (const table of [world.flags, world.powers]) table.offersHints = !isFresh;
  const game = createGame(world);
  game.softcode.log = log;
  fetchesOf(game).isAllowed = settings.allowsOutbound ?? false;
  configuration.apply(game);
  return { game, scripts, isFresh, remembered: rememberedIn(settings) };
}

function readWithCompanions(path: string, world: World, settings: MushSettings, configuration: Configuration): void {
  const isWhole = readFlatfile(readDatabaseFile(path), path, world);
  for (const [kind, read] of [
    ['mail', readMail],
    ['chat', readChat],
  ] as const) {
    if (isWhole && settings[kind] !== undefined)
      throw new InputError(path, null, `it holds its own ${kind}, so --${kind} cannot be used`);
    const usual = [configuration.pathOf(`${kind}_database`) ?? [], join(dirname(path), `${kind}db`)].flat();
    const file =
      settings[kind] ??
      usual.flatMap((name) => (path.endsWith('.gz') ? [`${name}.gz`, name] : [name, `${name}.gz`])).find(existsSync);
    if (isWhole) continue;
    world.log(
      file === undefined ? `### No ${kind}db was found beside ${path}; name one with --${kind}` : `LOADING: ${file}`,
    );
    if (file !== undefined) read(new Scanner(readDatabaseFile(file), file), world);
  }
}

/** `data` is a compiled folder's database. */
export function openCompiledData(
  data: Buffer,
  name: string,
  scripts: readonly Source[],
  settings: MushSettings,
): OpenedMush {
  const load: Loader = (world) => {
    if (data.length > 0) readFlatfile(data, name, world);
    else readSources(world, [], name);
    return scripts;
  };
  return openWith(load, settings, data.length === 0);
}

async function openCompiled(folder: string, settings: MushSettings): Promise<OpenedMush> {
  const manifest = readManifest<MushManifest>(folder);
  const scripts = manifest.scripts
    .map((name) => join(folder, `${name}.source.mush`))
    .map((path) => ({ path, text: textOf(readText(path).toString('latin1')) }));
  const data = join(folder, DATA_FILE);
  const opened = openCompiledData(readText(data), data, scripts, settings);
  await offerModules(opened.game, folder);
  return opened;
}

/** Has the game use a compiled folder's code wherever it meets the same text. */
export async function offerModules(game: Game, folder: string): Promise<void> {
  const manifest = readManifest<MushManifest>(folder);
  if (isCurrent(manifest)) {
    const read = (name: string) => (existsSync(join(folder, `${name}.mjs`)) ? readModule(folder, name) : null);
    attachModules(game, manifest.scripts, read);
    return;
  }
  const reason = `The modules in ${folder} are for another version of Stampede (${manifest.release})`;
  game.world.log(`### ${reason}; that code is compiled again from its sources.`);
}

/** Without a path, a fresh game. Nothing has run yet, scripts included. */
export async function openMushWorld(path: string | undefined, given: MushSettings = {}): Promise<OpenedMush> {
  const settings = withRemembered(path, given, 'mush');
  const kind = mushKindOf(path);
  if (kind !== 'flatfile' && (settings.mail ?? settings.chat) !== undefined)
    throw new InputError(settings.mail ?? settings.chat ?? '', null, 'mail and chat files go only with a flatfile');
  if (path === undefined) return openCompiledData(Buffer.alloc(0), 'a fresh game', [], settings);
  if (kind === 'compiled') return openCompiled(path, settings);
  if (kind === 'store') {
    return openWith((world) => {
      readStore(path, (store) => readMushStore(store, path, world));
      return [];
    }, settings);
  }
  if (kind === 'tree') {
    const opened = openWith((world) => readTree(world, path), settings);
    mapFiles(opened.game, () => sourcePaths(path));
    return opened;
  }
  if (kind === 'source') {
    const opened = openWith((world) => readSources(world, [readSource(path)], path), settings);
    mapFiles(opened.game, () => [path]);
    return { ...opened, isFresh: opened.scripts.length > 0 };
  }
  if (kind === undefined) {
    if (!existsSync(join(path, '.'))) throw new InputError(path, null, 'there is no such file');
    throw new InputError(
      path,
      null,
      "this is not a PennMUSH flatfile, a .mush file, or a MUSH's source tree, compiled folder or store",
    );
  }
  return openWith((world, configuration) => {
    readWithCompanions(path, world, settings, configuration);
    return [];
  }, settings);
}

/** Gives the game once its scripts have been typed. */
export function withScriptsRun({ game, scripts }: OpenedMush): Game {
  game.world.enter();
  for (const script of scripts) runScript(game, script);
  return game;
}

/** For commands whose output is not a log: only what is wrong with the input is shown. */
export const logProblems = (line: string): void => {
  if (/^###|^Internal error|:\d+: (?:#\d+ |a message |Huh\?|I can't see that|I don't |Permission denied)/.test(line))
    process.stderr.write(`${logText(line)}\n`);
};
