import { AsyncLocalStorage } from 'node:async_hooks';
import type { Feature } from '../feature.ts';

/** What `--plugin` adds to every game of the process. */
export const processPlugins: Feature[] = [];

/** One for each game that is being opened with a plugin of its own. Several may be opening at once. */
const openings = new Set<AsyncLocalStorage<Feature>>();

/** Gives the game that `open` makes this plugin too, whatever form its world is in. */
export async function withPlugin<Result>(plugin: Feature | undefined, open: () => Promise<Result>): Promise<Result> {
  if (plugin === undefined) return open();
  const opening = new AsyncLocalStorage<Feature>();
  openings.add(opening);
  try {
    return await opening.run(plugin, open);
  } finally {
    openings.delete(opening);
    // While it is enabled, every promise of the process costs more.
    opening.disable();
  }
}

/** The plugins for a game that is being made. */
export const currentPlugins = (): Feature[] => [
  ...processPlugins,
  ...[...openings].flatMap((opening) => opening.getStore() ?? []),
];
