/** Gives a game the code of compiled modules, from a folder or a bundle. */
import { SOFTCODE_ABI_VERSION } from '../../../../compiler/softcode/version.ts';
import { lazyModules } from '../../../host/module-text.ts';
import * as abi from '../../eval/abi.ts';
import type { CompiledText } from '../../eval/code-store.ts';
import type { Game } from '../../game/game.ts';
import { lineage } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';

export const OBJECTS_FOLDER = 'objects';

export interface CompiledModule {
  readonly abi: number;
  readonly texts: readonly CompiledText[];
}

/** Has the game use a module's code wherever it meets the same text. A module of another version is ignored. */
export function useModule(game: Game, module: CompiledModule | null | undefined): void {
  if (module?.abi === SOFTCODE_ABI_VERSION) game.softcode.code.preload(module.texts);
}

/**
 * The scripts' modules are loaded at once, and an object's when it or a child of it first runs any code. `read` takes
 * a module's path in the folder without `.mjs`, and gives null for an object that has none.
 */
export function attachModules(
  game: Game,
  scripts: readonly string[],
  read: (name: string) => [text: string, url: string] | null,
): void {
  const load = lazyModules<CompiledModule>(read, abi, (name, reason) =>
    game.world.log(`### ${name}.mjs cannot be loaded (${reason}); that code is compiled again from its sources.`),
  );
  for (const script of scripts) useModule(game, load(`${script}.mush`));
  const asked = new Set<MushObject>();
  game.softcode.code.loadModulesOf = (executor) => {
    for (const holder of lineage(executor)) {
      if (asked.has(holder)) continue;
      asked.add(holder);
      useModule(game, load(`${OBJECTS_FOLDER}/${holder.id}`));
    }
  };
}
