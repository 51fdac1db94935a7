import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * Gives the modules in a compiled folder's `subfolder` by name. Where Node can, each is loaded when it is first asked
 * for, so that starting costs nothing for the rest. `giveUp` is told why one cannot be loaded.
 */
export async function lazyModules<Module>(
  folder: string,
  subfolder: string,
  giveUp: (reason: string) => null,
): Promise<(name: string) => Module | null> {
  const index = resolve(folder, 'index.mjs');
  const unloadable = (path: string, error: unknown): null =>
    giveUp(`${path} cannot be loaded (${String(error).split('\n')[0]})`);
  if (!process.features.require_module) {
    const all: { modules: ReadonlyMap<string, Module> } | null = await import(pathToFileURL(index).href).catch(
      (error: unknown) => unloadable(index, error),
    );
    return (name) => all?.modules.get(name) ?? null;
  }
  const require = createRequire(index);
  const loaded = new Map<string, Module | null>();
  return (name) => {
    if (!loaded.has(name)) {
      const path = resolve(folder, subfolder, `${name}.mjs`);
      try {
        loaded.set(name, require(path));
      } catch (error) {
        loaded.set(name, unloadable(path, error));
      }
    }
    return loaded.get(name) ?? null;
  };
}
