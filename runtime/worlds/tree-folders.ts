/** A tree is read at every depth, so a folder that is written must not lie inside a tree or around one. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isHidden } from '../host/hidden-names.ts';
import { isDatabase } from '../host/overwriting.ts';
import { realTarget } from '../host/real-target.ts';
import { CONSTANTS_FILE } from '../moo/formats/tree/files.ts';
import { TABLES_FILE } from '../mush/formats/tree/files.ts';

/** Whether the folder has the file that `export` puts at the top of a whole tree. */
export const isExportedTree = (folder: string): boolean =>
  existsSync(join(folder, CONSTANTS_FILE)) || isDatabase(join(folder, TABLES_FILE));

/** The tree that would take the files in `folder` for its own. */
export function treeAround(folder: string): string | undefined {
  for (let inner = realTarget(folder); dirname(inner) !== inner; inner = dirname(inner)) {
    if (isHidden(basename(inner))) return undefined;
    if (isExportedTree(dirname(inner))) return dirname(inner);
  }
  return undefined;
}

/** A tree whose top is somewhere below `folder`. */
export function treeInside(folder: string): string | undefined {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isDirectory() || isHidden(entry.name)) continue;
    const inner = join(folder, entry.name);
    const found = isExportedTree(inner) ? inner : treeInside(inner);
    if (found !== undefined) return found;
  }
  return undefined;
}
