import type { Builtin } from './declare.ts';

const registered = new Map<string, Builtin>();

/** Every builtin, by its name in lower case. `all.ts` fills it; keeping that apart avoids import cycles. */
export const builtins: ReadonlyMap<string, Builtin> = registered;

export function register(family: readonly Builtin[]): void {
  for (const entry of family) registered.set(entry.name, entry);
}

export function findBuiltin(name: string): Builtin | undefined {
  return registered.get(name);
}
