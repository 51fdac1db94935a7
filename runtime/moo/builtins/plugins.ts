/**
 * The builtins that plugins add. A call of one compiles as `call_function("name", …)`, as that of an unknown
 * builtin does, so compiled code and saved tasks are the same with the plugin and without it.
 */
import { perWorld } from '../../host/per-world.ts';
import type { World } from '../world/world.ts';
import type { Builtin } from './declare.ts';
import { findBuiltin, processPlugins } from './registry.ts';

/** By name. */
export const pluginsOf = perWorld(() => new Map(processPlugins));

export function findCallable(world: World, name: string): Builtin | undefined {
  return findBuiltin(name, world.older) ?? pluginsOf(world).get(name);
}
