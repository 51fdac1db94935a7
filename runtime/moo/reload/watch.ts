import { isCompiledFolder } from '../../host/compiled-folder.ts';
import { InputError } from '../../host/read-text.ts';
import { encodeUtf8 } from '../../host/text/utf8.ts';
import { checkWatchable, describeDifferences, type FolderWatch, watchFolder } from '../../host/watch.ts';
import type { World } from '../world/world.ts';
import { TreeReloader } from './reloader.ts';
import { describeReload, type ReloadReport } from './report.ts';

export function trackTree(world: World, folder: string): TreeReloader {
  checkWatchable(folder);
  if (isCompiledFolder(folder)) throw new InputError(folder, null, 'this is a compiled folder; watch its source tree');
  return new TreeReloader(world, folder);
}

/** Keeps the world in step with a source tree. Reports go to the log, and then to `onReload`. */
export async function watchTree(
  world: World,
  folder: string,
  onReload?: (report: ReloadReport) => void,
): Promise<FolderWatch> {
  const log = (line: string): void => world.log(world.settings.unicode ? line : encodeUtf8(line));
  const reloader = trackTree(world, folder);
  const { differing } = reloader;
  if (differing.length > 0) log(describeDifferences(differing, 'the world', 'of their verbs'));
  function reload(): undefined {
    const report = reloader.reload();
    const lines = describeReload(report);
    for (const line of lines) log(line);
    if (lines.length > 0) onReload?.(report);
  }
  const watch = await watchFolder(
    folder,
    () => world.tasks.later(reload),
    (error) => log(`*** WATCH: ${error.message}`),
  );
  log(`WATCH: applying what is saved in ${folder}`);
  world.tasks.later(reload);
  return watch;
}
