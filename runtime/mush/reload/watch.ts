import { checkWatchable, describeDifferences, type FolderWatch, watchFolder } from '../../host/watch.ts';
import type { Game } from '../server/index.ts';
import { describeReload, TreeReloader } from './reload.ts';

/** Keeps the game in step with a source tree. */
export function watchTree(game: Game, folder: string): Promise<FolderWatch> {
  checkWatchable(folder);
  const reloader = new TreeReloader(game, folder);
  const { world, scheduler } = game;
  const reload = (): void => {
    for (const line of describeReload(reloader.reload())) world.log(line);
  };
  if (reloader.differing.length > 0) world.log(describeDifferences(reloader.differing, 'the game', 'places'));
  scheduler.defer(reload);
  return watchFolder(
    folder,
    () => scheduler.defer(reload),
    (error) => world.log(`*** WATCH: ${error.message}`),
  );
}
