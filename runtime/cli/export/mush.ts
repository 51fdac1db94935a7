import { appliedFilesOf } from '../../host/applied-files.ts';
import { CommandError } from '../../host/command-error.ts';
import { rememberInFolder } from '../../host/remembered.ts';
import { asWriteError } from '../../host/write-atomically.ts';
import { writeFlatfile } from '../../mush/formats/flatfile/write.ts';
import { writeTree } from '../../mush/formats/tree/write.ts';
import { logProblems, type MushSettings, openMushWorld, withScriptsRun } from '../../worlds/open-mush.ts';
import { replaceFile } from './target.ts';

/** Gives a summary of what it wrote. */
export async function exportMush(
  path: string,
  output: string,
  format = 'tree',
  { force = false, ...settings }: MushSettings & { readonly force?: boolean } = {},
): Promise<string> {
  if (format !== 'tree' && format !== 'flatfile') throw new CommandError(`a MUSH cannot be written as a ${format}`);
  const opened = await openMushWorld(path, { ...settings, log: logProblems });
  const { world, scheduler } = withScriptsRun(opened);
  scheduler.stop();
  try {
    if (format === 'flatfile') return replaceFile(output, force, () => writeFlatfile(output, world));
    appliedFilesOf(world).isVouchedFor = force;
    const { objects, written, removed } = writeTree(output, world);
    rememberInFolder(output, opened.remembered);
    return `Exported ${objects} objects to ${output} (files: ${written.length} written, ${removed.length} removed)`;
  } catch (error) {
    throw asWriteError(output, error);
  }
}
