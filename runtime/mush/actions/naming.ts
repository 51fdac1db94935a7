/** Reading a new name and its aliases. */
import { isObjectName, isPlayerName } from '../world/names.ts';
import type { MushObject, ObjectType } from '../world/object.ts';

interface Naming {
  readonly name: string;
  /** Present if the text had a `;`; empty to remove the aliases. */
  readonly aliases?: readonly string[];
}

/** Reads `name;alias;alias` for exits and players, and a plain name for the rest. Undefined if any part will not do. */
export function readNaming(who: MushObject, text: string, type: ObjectType, player?: MushObject): Naming | undefined {
  const allowed = (name: string): boolean =>
    type === 'player' ? isPlayerName(who.world, name, who, player) : isObjectName(who.world, name, type);
  const quoted = type === 'player' ? /^"([^"]*)/.exec(text)?.[1] : undefined;
  const [name, ...rest] =
    quoted === undefined && (type === 'player' || type === 'exit') ? text.split(';') : [quoted ?? text];
  const aliases = rest.map((alias) => alias.trimStart());
  if (aliases.at(-1) === '') aliases.pop();
  return allowed(name) && aliases.every(allowed) ? { name, aliases: rest.length > 0 ? aliases : undefined } : undefined;
}
