/** Where a running MUSH is kept: in a flatfile, in a store, or in both. */

import { appliedFilesOf } from '../host/applied-files.ts';
import type { OutputFile } from '../host/output-file.ts';
import { rememberedIn } from '../host/remembered.ts';
import { Claim } from '../host/store/claim.ts';
import { Store } from '../host/store/store.ts';
import { checkpointSteps } from '../mush/formats/flatfile/snapshot.ts';
import { writeFlatfile } from '../mush/formats/flatfile/write.ts';
import { MushJournal } from '../mush/formats/store/journal.ts';
import { readSource, sourcePaths } from '../mush/formats/tree/files.ts';
import type { Game } from '../mush/server/index.ts';
import { broadcast } from '../mush/world/notify.ts';
import { type Places, protectOutput, withOutput } from './keeping.ts';
import { mushKindOf } from './mush-kinds.ts';
import { type MushOpener, type MushSettings, offerModules, openMushWorld, withScriptsRun } from './open-mush.ts';
import { noteOrigin } from './origin.ts';

export interface Keeping extends MushSettings, Places {}

export interface KeptGame {
  /** Its scripts have been run, and its keeper saves it if there is anywhere to. */
  readonly game: Game;
  /** Saves it for the last time. While that fails, `shouldRetry` is asked; then it rejects. */
  finish(shouldRetry?: (error: Error) => Promise<boolean>): Promise<void>;
}

function startStore(game: Game, claim: Claim): Store {
  const { world, scheduler } = game;
  const store = new Store(claim, new MushJournal(game, claim.isNew), (line) => world.log(line));
  store.onTrouble = (cause) => {
    const news = cause === null ? 'The database is being saved again.' : 'ERROR! Database save failed!';
    broadcast(world, `GAME: ${news}`, ({ privileged }) => privileged);
  };
  scheduler.afterTurn(() => store.offer(performance.now()));
  store.start();
  return store;
}

async function openInStore(
  file: string,
  path: string | undefined,
  settings: MushSettings,
  open: MushOpener,
  watched: string | undefined,
): Promise<{ game: Game; store: Store }> {
  const claim = await Claim.take(file, 'mush', settings.log);
  try {
    const { config, log, allowsOutbound } = settings;
    log?.(claim.isNew ? `LOADING: ${path ?? 'a fresh game'}, for the new store ${file}` : `LOADING: the store ${file}`);
    const forStore = { config, log, allowsOutbound, ...rememberedIn(settings) };
    const opened = await (claim.isNew ? open(path, settings) : openMushWorld(file, forStore));
    claim.remember(opened.remembered);
    const files = appliedFilesOf(opened.game.world);
    if (claim.isNew && path !== undefined && mushKindOf(path) === 'tree')
      files.replace(path, sourcePaths(path).map(readSource), [opened.game.world.objects.length - 1]);
    noteOrigin(claim, path, [watched, files.folder], log);
    const game = withScriptsRun(opened);
    if (!claim.isNew && path !== undefined && mushKindOf(path) === 'compiled') await offerModules(game, path);
    return { game, store: startStore(game, claim) };
  } catch (error) {
    await claim.release();
    throw error;
  }
}

/** With `store`, the game in that file, which is made from `path` if it is new. */
export function openGame(
  path: string | undefined,
  { output, store: file, watch, sameWorld = false, ...settings }: Keeping,
  open: MushOpener = openMushWorld,
): Promise<KeptGame> {
  return withOutput({ output, store: file }, settings.log, async (outputFile) => {
    if (file === undefined) settings.log?.(`LOADING: ${path ?? 'a fresh game'}`);
    const { game, store } =
      file === undefined
        ? { game: withScriptsRun(await open(path, settings)), store: undefined }
        : await openInStore(file, path, settings, open, watch);
    appliedFilesOf(game.world).isVouchedFor = sameWorld;
    protectOutput(outputFile, path, store);
    return keep(game, store, outputFile);
  });
}

function keep(game: Game, store: Store | undefined, output: OutputFile | undefined): KeptGame {
  const writeOutput = (): void => {
    if (output === undefined) return;
    output.replace(() => writeFlatfile(output.path, game.world));
    game.world.log(`DUMPING on ${output.path} finished`, 'check');
  };
  // @dump runs in the middle of an action list, and the store saves by itself when that has ended.
  const checkStore = (): null => {
    if (store?.failure) throw new Error(store.failure);
    return null;
  };
  if (output !== undefined || store) {
    game.keeper.save = () => {
      writeOutput();
      checkStore();
    };
  }
  if (output !== undefined) {
    const { world } = game;
    const finished = (): null => {
      world.log(`DUMPING on ${output.path} finished`, 'check');
      return checkStore();
    };
    game.keeper.saveMeanwhile = () => {
      const steps = (write: (chunk: Uint8Array) => void) => checkpointSteps(output.path, world, write);
      const content = { objects: world.objects.length, steps, enter: () => world.enter() };
      return output.replaceInSlices(content)?.then(() => void finished()) ?? finished();
    };
  }
  async function finish(shouldRetry?: (error: Error) => Promise<boolean>): Promise<void> {
    try {
      await Promise.resolve(store?.flush()).finally(writeOutput);
    } catch (error) {
      if (!(await shouldRetry?.(error as Error))) throw error;
      await finish(shouldRetry);
    } finally {
      await store?.close();
      output?.release();
    }
  }
  return { game, finish };
}
