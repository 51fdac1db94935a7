/** Import this before any compiled module: it is where they find the runtime. */
import { SOFTCODE_ABI_VERSION } from '../../../../compiler/softcode/version.ts';
import * as abi from '../../eval/abi.ts';
import type { CompiledText } from '../../eval/code-store.ts';
import type { Game } from '../../game/game.ts';
import { lineage } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';

export const RUNTIME_KEY = `stampede.softcode.runtime.${SOFTCODE_ABI_VERSION}`;

(globalThis as Record<symbol, unknown>)[Symbol.for(RUNTIME_KEY)] = abi;

export interface CompiledModule {
  readonly abi: number;
  readonly texts: readonly CompiledText[];
}

/** Has the game use a module's code wherever it meets the same text. A module of another version is ignored. */
export function useModule(game: Game, module: CompiledModule | null | undefined): void {
  if (module?.abi === SOFTCODE_ABI_VERSION) game.softcode.code.preload(module.texts);
}

/** `load` is asked for an object's module, by its number, when the object or a child of it first runs any code. */
export function attachModules(game: Game, load: (name: string) => CompiledModule | null | undefined): void {
  const asked = new Set<MushObject>();
  game.softcode.code.loadModulesOf = (executor) => {
    for (const holder of lineage(executor)) {
      if (asked.has(holder)) continue;
      asked.add(holder);
      useModule(game, load(`${holder.id}`));
    }
  };
}
