import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import type { Builtin } from './declare.ts';

const registered = new Map<string, Builtin>();
const variantsByKey = new Map<string, Builtin>();

/** Every builtin, by its name in lower case. `all.ts` fills it; keeping that apart avoids import cycles. */
export const builtins: ReadonlyMap<string, Builtin> = registered;

export function register(family: readonly Builtin[]): void {
  for (const entry of family) registered.set(entry.name, entry);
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
