/** The module that ties a compiled folder together, in either language. */
import * as b from '../../compiler/emit/builders.ts';
import { print } from '../../compiler/emit/print.ts';
import { template } from '../../compiler/emit/template.ts';
import { isCompiledFolder } from './compiled-folder.ts';
import type { FolderWriter } from './folder-writer.ts';

const openingModule = template(`
  import { fileURLToPath } from "node:url";
  const folder = fileURLToPath(new URL(".", import.meta.url));
  export const open = (options) => OPEN(folder, options);
  export const modules = new Map(MODULES.map((name) => [name, () => import(new URL(PREFIX + name + ".mjs", import.meta.url).href)]));
`);

/**
 * `index.mjs` exports `open(options)`, which gives the library's world, and `modules`, which import the objects' code.
 * They are imported only on demand, so that a folder still opens under a release with other helpers.
 */
export function writeOpeningModule(writer: FolderWriter, opener: string, subfolder: string, names: string[]): void {
  const holes = { OPEN: b.id(opener), MODULES: b.array(names.map(b.literal)), PREFIX: b.literal(`./${subfolder}/`) };
  writer.write('index.mjs', print(b.program([b.importNames([opener], 'stampede-moo'), ...openingModule(holes)])));
  // Format 1 had this module. In a folder that was not compiled before, a file of that name is someone else's.
  if (isCompiledFolder(writer.folder)) writer.sweep('.', /^runtime\.mjs$/);
}
