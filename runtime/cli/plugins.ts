/** Loads the files of `--plugin`, for every world that the command then opens. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../host/read-text.ts';
import type { MooBuiltins } from '../library/plugins/builtins.ts';
import { PluginError } from '../library/plugins/definition.ts';
import type { MushFunctions } from '../library/plugins/functions.ts';

interface Plugin {
  readonly builtins?: MooBuiltins;
  readonly functions?: MushFunctions;
}

async function importPlugin(file: string): Promise<Plugin> {
  if (!existsSync(file)) throw new InputError(file, null, 'there is no such file');
  const url = pathToFileURL(resolve(file)).href;
  const module = await import(url).catch((error: Error) => {
    const line = error.stack?.split(`${url}:`)[1]?.match(/^\d+/);
    throw new InputError(file, line ? Number(line[0]) : null, `the plugin cannot be loaded: ${error}`);
  });
  const { builtins = module.default?.builtins, functions = module.default?.functions } = module;
  if (builtins === undefined && functions === undefined)
    throw new InputError(file, null, 'a plugin exports `builtins` for a MOO, `functions` for a MUSH, or both');
  return { builtins, functions };
}

async function addBuiltins(entries: MooBuiltins): Promise<void> {
  const { builtinsOf } = await import('../library/plugins/builtins.ts');
  const { processPlugins } = await import('../moo/builtins/registry.ts');
  for (const added of builtinsOf(entries)) processPlugins.set(added.name, added);
}

async function addFunctions(entries: MushFunctions): Promise<void> {
  const { featureOf } = await import('../library/plugins/functions.ts');
  const { processPlugins } = await import('../mush/features/plugins/process.ts');
  processPlugins.push(featureOf(entries));
}

export async function loadPlugins(files: readonly string[]): Promise<void> {
  for (const file of new Set(files)) {
    const { builtins, functions } = await importPlugin(file);
    try {
      if (builtins !== undefined) await addBuiltins(builtins);
      if (functions !== undefined) await addFunctions(functions);
    } catch (error) {
      throw error instanceof PluginError ? new InputError(file, null, error.message) : error;
    }
  }
}

/** A plugin that is only for the other language was given by mistake. */
export async function requireExport(files: readonly string[], name: keyof Plugin): Promise<void> {
  for (const file of files) {
    if ((await importPlugin(file))[name] !== undefined) continue;
    throw new InputError(
      file,
      null,
      `it exports no \`${name}\`, which are what a ${name === 'builtins' ? 'MOO' : 'MUSH'} takes`,
    );
  }
}
