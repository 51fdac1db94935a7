import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import { builtinResumptions } from '../tasks/frame.ts';
import { vocabulary } from '../world/program.ts';
import type { Builtin } from './declare.ts';

const registered = new Map<string, Builtin>();
const variantsByKey = new Map<string, Builtin>();

/** Every builtin, by its name in lower case. `all.ts` fills it; keeping that apart avoids import cycles. */
export const builtins: ReadonlyMap<string, Builtin> = registered;

export function register(family: readonly Builtin[]): void {
  for (const entry of family) {
    registered.set(entry.name, entry);
    if (entry.resume) builtinResumptions.set(entry.name, entry.resume);
  }
}

/** Gives a builtin the form that it had on an older server. */
export function registerVariant(server: OlderServer, variant: Builtin): void {
  const keyed = { ...variant, key: `${server} ${variant.name}`, variants: {} };
  (registered.get(variant.name) as Builtin).variants[server] = keyed;
  variantsByKey.set(keyed.key, keyed);
}

export function findBuiltin(name: string, server?: OlderServer): Builtin | undefined {
  const usual = registered.get(name);
  return (server && usual?.variants[server]) ?? usual;
}

/** Finds what compiled code asks for. */
export function builtinByKey(key: string): Builtin | undefined {
  return registered.get(key) ?? variantsByKey.get(key);
}

/** What `--plugin` adds to every world of the process. */
export const processPlugins = new Map<string, Builtin>();

/** What the library has added to each world that is open. The parser has no world, so it accepts the names of all. */
export const worldPlugins = new Set<readonly Builtin[]>();

export function isPlugin(name: string): boolean {
  return processPlugins.has(name) || [...worldPlugins].some((added) => added.some((entry) => entry.name === name));
}

vocabulary.isBuiltin = (name) => registered.has(name);
vocabulary.isPlugin = isPlugin;

/** The builtins with those of all plugins, for tools that read code without a world. */
export function knownBuiltins(): ReadonlyMap<string, Builtin> {
  const added = [...processPlugins.values(), ...[...worldPlugins].flat()];
  return added.length === 0 ? builtins : new Map([...builtins, ...added.map((entry) => [entry.name, entry] as const)]);
}
