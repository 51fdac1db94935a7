import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CommandError } from '../../host/command-error.ts';
import { isCompiledFolder } from '../../host/compiled-folder.ts';
import { haveSameBytes, keepCopy } from '../../host/kept-copies.ts';
import { checkReplaceable, isDatabase } from '../../host/overwriting.ts';
import { realTarget } from '../../host/real-target.ts';
import { asWriteError } from '../../host/write-atomically.ts';
import { CHAT_FILE, MAIL_FILE, TABLES_FILE } from '../../mush/formats/tree/files.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import { isMooTree } from '../../worlds/open-world.ts';
import { treeAround, treeInside } from '../../worlds/tree-folders.ts';

function checkNotNested(output: string): void {
  if (isMooTree(output) || mushKindOf(output) === 'tree') return;
  const outer = treeAround(output);
  if (outer !== undefined)
    throw new CommandError(`${output} is inside the source tree ${outer}, which would then not load; choose another`);
  const inner = existsSync(output) ? treeInside(output) : undefined;
  if (inner !== undefined)
    throw new CommandError(`${output} holds the source tree ${inner}; name that tree, or a new folder`);
}

/** Until a folder is a MUSH's tree, the files that have the names of its databases are something else. */
function checkDatabaseNames(output: string): void {
  if (isDatabase(join(output, TABLES_FILE))) return;
  const taken = [TABLES_FILE, MAIL_FILE, CHAT_FILE].find((name) => existsSync(join(output, name)));
  if (taken) throw new CommandError(`${output} is not an exported tree, and its ${taken} would be overwritten`);
}

/** Refuses an `output` that exists and cannot be overwritten in this format. */
export async function checkExportTarget(output: string, format: string, isMush: boolean): Promise<void> {
  await checkReplaceable(output, 'an export');
  const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder === (format !== 'tree'))
    throw new CommandError(`${output} is a ${isFolder ? 'folder' : 'file'}, and a ${format} is not`);
  if (isFolder && isCompiledFolder(output)) throw new CommandError(`${output} is a compiled folder; choose another`);
  if (isFolder && (isMush ? isMooTree(output) : readdirSync(output).includes(TABLES_FILE)))
    throw new CommandError(`${output} is the tree of a ${isMush ? 'MOO' : 'MUSH'}; choose another folder`);
  if (format !== 'tree') return;
  checkNotNested(output);
  if (isMush) checkDatabaseNames(output);
}

/** Runs `write`, which replaces the file `output`, and keeps what that held unless `force`. Gives a summary. */
export function replaceFile(output: string, force: boolean | undefined, write: () => void): string {
  const old = statSync(output, { throwIfNoEntry: false });
  let kept: string | undefined;
  try {
    kept = !force && old?.isFile() && old.size > 0 ? keepCopy(realTarget(output)) : undefined;
    write();
  } catch (error) {
    throw asWriteError(output, error);
  } finally {
    if (kept !== undefined && haveSameBytes(kept, output)) rmSync(kept);
  }
  const note =
    kept !== undefined && existsSync(kept) ? `; what it held is kept as ${kept} (--force keeps nothing)` : '';
  return `Wrote ${output}${note}`;
}
