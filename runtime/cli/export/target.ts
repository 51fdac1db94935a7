import { statSync } from 'node:fs';
import { CommandError } from '../../host/command-error.ts';
import { isCompiledFolder } from '../../host/compiled-folder.ts';

/** Refuses an `output` that exists and cannot be overwritten in this format. */
export function checkExportTarget(output: string, format: string): void {
  const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder === (format !== 'tree'))
    throw new CommandError(`${output} is a ${isFolder ? 'folder' : 'file'}, and a ${format} is not`);
  if (isFolder && isCompiledFolder(output)) throw new CommandError(`${output} is a compiled folder; choose another`);
}
