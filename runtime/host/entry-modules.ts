/** The two modules that tie a compiled folder together, in either language. */
import * as b from '../../compiler/emit/builders.ts';
import { print } from '../../compiler/emit/print.ts';
import { template } from '../../compiler/emit/template.ts';
import type { FolderWriter } from './folder-writer.ts';

const runtimeModule = template(`
  const runtime = globalThis[Symbol.for(KEY)];
  if (runtime === undefined) throw new Error("These modules run inside Stampede: use stampede serve on this folder.");
  export default runtime;
`);

/** `runtime.mjs` hands on the entry point that the running server has put under the symbol `key`. */
export function writeRuntimeModule(writer: FolderWriter, key: string): void {
  writer.write('runtime.mjs', print(b.program(runtimeModule({ KEY: b.literal(key) }))));
}

/** `index.mjs` exports the modules of `subfolder` by name. */
export function writeIndexModule(writer: FolderWriter, subfolder: string, names: string[]): void {
  const local = (name: string): string => `object_${name}`;
  const entries = names.map((name) => b.array([b.literal(name), b.id(local(name))]));
  const imports = names.map((name) => b.importAll(local(name), `./${subfolder}/${name}.mjs`));
  writer.write(
    'index.mjs',
    print(b.program([...imports, b.exportNamed(b.constant('modules', b.construct('Map', b.array(entries))))])),
  );
}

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
}
