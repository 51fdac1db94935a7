import { existsSync, realpathSync, statSync } from 'node:fs';
import { appliedFilesOf } from '../../host/applied-files.ts';
import { CommandError } from '../../host/command-error.ts';
import { type Remembered, rememberedIn, rememberInFolder } from '../../host/remembered.ts';
import { worldEncoding } from '../../host/text/world-text.ts';
import { asWriteError } from '../../host/write-atomically.ts';
import { writeOlderTextdump } from '../../moo/formats/older/write.ts';
import { logBrokenVerbs } from '../../moo/formats/textdump/obstacles.ts';
import { writeTextdump } from '../../moo/formats/textdump/write.ts';
import { addPackages } from '../../moo/formats/tree/packages.ts';
import { writeTree } from '../../moo/formats/tree/write.ts';
import { findWizard } from '../../moo/server/console.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import { type MooWorld, openWorld } from '../../worlds/open-world.ts';
import { checkExportTarget, replaceFile } from './target.ts';

export interface ExportFlags extends Remembered {
  readonly output: string;
  readonly format?: string;
  readonly force?: boolean;
  readonly addStdlib?: boolean;
  readonly mail?: string;
  readonly chat?: string;
}

/** Gives a summary of what it wrote. */
function exportMoo(opened: MooWorld, path: string, { output, format = 'tree', addStdlib, force }: ExportFlags): string {
  const { world } = opened;
  const older = format === 'lambdamoo' || format === 'stunt' ? format : undefined;
  if (format !== 'tree' && format !== 'textdump' && older === undefined)
    throw new CommandError(`a MOO cannot be written as a ${format}`);
  appliedFilesOf(world).isVouchedFor = force ?? false;
  if (addStdlib) {
    const wizard = findWizard(world);
    if (wizard === undefined) throw new CommandError('the world has no wizard to own the standard library');
    const kept = addPackages(world, wizard, path);
    if (kept.length > 0) {
      process.stderr.write(`The world keeps its own ${kept.join(', ')}. Every package is also under $stdlib.\n`);
    }
  }
  const activity = { ...opened.capture(), connections: opened.connections };
  if (older !== undefined) {
    return replaceFile(output, force, () => {
      for (const omission of writeOlderTextdump(output, world, activity, older)) process.stderr.write(`${omission}\n`);
    });
  }
  if (format === 'textdump') {
    logBrokenVerbs(world);
    return replaceFile(output, force, () => writeTextdump(output, world, activity));
  }
  const { objects, written, removed } = writeTree(output, world, activity);
  rememberInFolder(output, world.settings);
  return `Exported ${objects} objects to ${output} (files: ${written.length} written, ${removed.length} removed)`;
}

function defaultFormat(path: string | undefined, output: string): string {
  if (!/\.db$/i.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory()) return 'tree';
  return mushKindOf(path) ? 'flatfile' : 'textdump';
}

export async function exportWorld(path: string | undefined, given: ExportFlags): Promise<void> {
  const { output } = given;
  const flags = { ...given, format: given.format ?? defaultFormat(path, output) };
  if (path !== undefined && [path, output].every(existsSync) && realpathSync(path) === realpathSync(output)) {
    throw new CommandError(`WORLD is never written: choose an output other than ${path}`);
  }
  await checkExportTarget(output, flags.format, mushKindOf(path) !== undefined);
  if (path !== undefined && mushKindOf(path)) {
    if (flags.addStdlib) throw new CommandError('--add-stdlib is for a MOO, and this is a MUSH');
    const { exportMush } = await import('./mush.ts');
    process.stdout.write(`${await exportMush(path, output, flags.format, flags)}\n`);
    return;
  }
  const log = (line: string): unknown =>
    line.startsWith('*** ') && process.stderr.write(`${line.slice(4)}\n`, worldEncoding());
  const opened = await openWorld(path, { ...rememberedIn(flags), log });
  try {
    process.stdout.write(`${exportMoo(opened, path ?? 'the default core', flags)}\n`);
  } catch (error) {
    throw asWriteError(output, error);
  }
}
