import { OLDER_BUILTINS } from '../../../compiler/moo/older/builtin-names.ts';
import type { OlderServer } from '../../../compiler/moo/older/language.ts';

/** For a builtin or a built-in property, the later builtins that do or tell the same. */
const NEWER_WAYS = new Map(
  Object.entries({
    chparent: ['chparents'],
    create: ['recreate'],
    parent: ['parents', 'ancestors', 'isa'],
    children: ['descendants'],
    location: ['locations'],
    owner: ['owned_objects'],
  }),
);

/** A core cannot have protected a builtin that its server lacked, so such a one is protected along with its forerunner. */
export function withNewerWays(protectedNames: readonly string[], server: OlderServer | undefined): string[] {
  const newer = server === undefined ? [] : protectedNames.flatMap((name) => NEWER_WAYS.get(name) ?? []);
  return [...protectedNames, ...newer.filter((name) => !OLDER_BUILTINS[server as OlderServer].includes(name))];
}
