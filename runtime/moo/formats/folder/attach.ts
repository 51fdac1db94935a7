import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { lazyModules, readModule, runModuleFunction } from '../../../host/module-text.ts';
import { RELEASE } from '../../../host/version.ts';
import * as abi from '../../code/abi.ts';
import type { CodeFactory, CompiledModule } from '../../code/precompiled.ts';
import { Program } from '../../world/program.ts';
import type { World } from '../../world/world.ts';
import { type MooManifest, moduleNameOf, OBJECTS_FOLDER, RESUMABLE_FOLDER } from './manifest.ts';

export type ModuleLoader = (name: string) => CompiledModule | null;

/** Gives each verb its place in the sources, its dialect, and the way to its compiled code. */
export function attachModules(world: World, manifest: MooManifest, load: ModuleLoader, folder?: string): void {
  const extended = new Map(manifest.extended.map(({ module, verb, source }) => [`${module} ${verb}`, source]));
  for (const record of [...world.records(), ...world.anonymous]) {
    if (record.verbs.length === 0) continue;
    const name = moduleNameOf(record);
    const file = folder === undefined ? undefined : resolve(folder, OBJECTS_FOLDER, `${name}.moo`);
    const module = (): CompiledModule | null => load(name);
    for (const [position, verb] of record.verbs.entries()) {
      if (verb.program === null) continue;
      const line = manifest.lines[name]?.[position];
      const origin = file && line ? { file, line } : undefined;
      const source = extended.get(`${name} ${position}`);
      const { options } = verb.program;
      verb.program = new Program(
        source ?? verb.program.source,
        source === undefined ? { ...options, origin } : { dialect: 'extended', origin },
      );
      verb.program.module = module;
    }
  }
}

/** A module is loaded when one of its verbs is first needed, so that starting costs nothing for the rest. */
export function moduleLoader(folder: string, manifest: MooManifest, log: (line: string) => void): ModuleLoader {
  const giveUp = (reason: string): void => log(`### ${reason}; those verbs are compiled again from their sources.`);
  if (manifest.abi !== abi.ABI_VERSION || manifest.release !== RELEASE) {
    giveUp(`The modules in ${folder} are for another version of Stampede (${manifest.release})`);
    return () => null;
  }
  const objects = resolve(folder, OBJECTS_FOLDER);
  const load = lazyModules<CompiledModule>(
    (name) => readModule(objects, name),
    abi,
    (name, reason) => giveUp(`${resolve(objects, `${name}.mjs`)} cannot be loaded (${reason})`),
  );
  const openedAt = Date.now();
  const resumables = resolve(folder, RESUMABLE_FOLDER);
  const findResumable = (module: string, factory: string): CodeFactory | null => {
    try {
      // The folder may have been compiled again since, for other protected builtins or by another release.
      const path = resolve(resumables, `${module}.mjs`);
      return Math.floor(statSync(path).mtimeMs) > openedAt ? null : runModuleFunction(path, factory, abi);
    } catch {
      return null;
    }
  };
  return (name) => {
    const module = load(name);
    if (module !== null) module.findResumable ??= (factory) => findResumable(name, factory);
    return module;
  };
}
