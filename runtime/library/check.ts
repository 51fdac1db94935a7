import type { LocatedDiagnostic } from '../../compiler/emit/diagnostics.ts';
import type { Remembered } from '../host/remembered.ts';
import { worldPlugins } from '../moo/builtins/registry.ts';
import { withPlugin } from '../mush/features/plugins/process.ts';
import { checkWorld as check } from '../worlds/check/check-world.ts';
import { builtinsOf, type MooBuiltins } from './plugins/builtins.ts';
import { featureOf, type MushFunctions } from './plugins/functions.ts';

export interface CheckOptions extends Remembered {
  /** The plugins that the code may call, as for `openMoo` and `openMush`. */
  readonly builtins?: MooBuiltins;
  readonly functions?: MushFunctions;
}

/** The errors and likely mistakes in a WORLD or in one file of source, in either language. Nothing is run. */
export async function checkWorld(path: string, options: CheckOptions = {}): Promise<LocatedDiagnostic[]> {
  const { builtins = {}, functions, ...settings } = options;
  const added = builtinsOf(builtins);
  worldPlugins.add(added);
  try {
    return await withPlugin(functions && featureOf(functions), () => check(path, settings));
  } finally {
    worldPlugins.delete(added);
  }
}
