import { capitalAt } from '../values/capitals.ts';
import { remembering } from '../values/remembering.ts';
import { type Flag, type FlagTable, Perm } from './flag-table.ts';
import { type MushObject, Types } from './object.ts';
import { isTrusted, sameOwner, seesAll, seesConnected } from './permissions.ts';
import { abbreviates, upper } from './text.ts';

export type FlagKind = 'flags' | 'powers';

export function canSeeFlag(who: MushObject, thing: MushObject, flag: Flag): boolean {
  if (flag.key === 'CONNECTED') return seesConnected(who, thing);
  if (who.isGod) return true;
  if (flag.setBy & (Perm.dark | Perm.disabled)) return false;
  if (seesAll(who)) return true;
  return !(flag.setBy & Perm.mdark) && (!(flag.setBy & Perm.odark) || (sameOwner(who, thing) && !who.is('MISTRUST')));
}

/** The flags or powers of `thing` that `who` sees, in the order in which they are shown. */
export function visibleFlags(who: MushObject, thing: MushObject, kind: FlagKind = 'flags'): Flag[] {
  const table = thing.world[kind];
  const seen: Flag[] = [];
  for (const key of thing[kind]) {
    const flag = table.get(key);
    if (flag?.key === key && canSeeFlag(who, thing, flag)) seen.push(flag);
  }
  return seen.length > 1 ? seen.sort((a, b) => table.all.indexOf(a) - table.all.indexOf(b)) : seen;
}

export const flagNames = (who: MushObject, thing: MushObject, kind: FlagKind = 'flags'): string =>
  visibleFlags(who, thing, kind)
    .map(({ name }) => name)
    .join(' ');

/** The type's letter and then the flags' letters, as in `#1PWc`. */
export function flagLetters(who: MushObject, thing: MushObject): string {
  if (thing.type === 'garbage') return '';
  let letters = upper(thing.type[0]);
  for (const { letter } of visibleFlags(who, thing)) letters += letter;
  return letters;
}

/** Whether `who` sees that `thing` has the flag or power that a player would call `name`. */
export function seesFlag(who: MushObject, thing: MushObject, name: string, kind: FlagKind = 'flags'): boolean {
  const table: FlagTable = thing.world[kind];
  const flag = table.find(name, Types[thing.type]);
  return flag !== undefined && thing[kind].has(flag.key) && canSeeFlag(who, thing, flag);
}

/** Whether the flag's own permissions let `who` set or clear it on `thing`. */
export function flagPermits(who: MushObject, thing: MushObject, flag: Flag, on: boolean): boolean {
  const needed = on ? flag.setBy : flag.clearBy;
  if (needed & (Perm.internal | Perm.disabled) || !(flag.types & Types[thing.type])) return false;
  if (needed & Perm.trusted && !who.wizard && !(isTrusted(who) && sameOwner(who, thing))) return false;
  return (
    !(needed & Perm.wizard && !who.wizard) &&
    !(needed & Perm.royalty && !who.privileged) &&
    !(needed & Perm.god && !who.isGod)
  );
}

const itemsOf = (pattern: RegExp) =>
  remembering((list) =>
    (list.match(pattern) ?? []).map((item) => ({ name: item.replace(/^!/, ''), isNegated: item[0] === '!' })),
  );
const namesIn = itemsOf(/[^ ]+/g);
const lettersIn = itemsOf(/!?[^!]|!$/g);

function seesLetter(who: MushObject, thing: MushObject, letter: string, kind: FlagKind): boolean {
  const table = thing.world[kind];
  const isType = letter.charCodeAt(0) === capitalAt(thing.type, 0);
  // An object has far fewer flags than the game, so its own are asked first.
  let isPossible = isType;
  for (const key of thing[kind]) isPossible ||= table.get(key)?.letter === letter;
  const flag = isPossible ? table.findLetter(letter, Types[thing.type]) : undefined;
  return flag ? thing[kind].has(flag.key) && canSeeFlag(who, thing, flag) : isType;
}

/**
 * Tests each flag of a list for `who`: letters such as `Wc!D`, or with `byName`, words such as `wizard !dark`.
 * Types count as flags. Undefined if the list ends in `!`.
 */
export function testFlags(
  who: MushObject,
  thing: MushObject,
  list: string,
  byName: boolean,
  kind: FlagKind = 'flags',
): boolean[] | undefined {
  const items = byName ? namesIn(list) : lettersIn(list);
  if (items.some(({ name }) => name === '')) return undefined;
  return items.map(({ name, isNegated }) => {
    const present = byName
      ? seesFlag(who, thing, name, kind) || (kind === 'flags' && abbreviates(thing.type, name))
      : seesLetter(who, thing, name, kind);
    return present !== isNegated;
  });
}
