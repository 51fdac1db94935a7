/** Naming and restricting softcode functions. */
import type { Restriction } from '../eval/declare.ts';
import type { FunctionEntry, FunctionTable } from '../eval/function-table.ts';
import { upper, words } from '../world/text.ts';

/** In the order and the spelling in which they are shown. */
export const RESTRICTIONS = words(
  'Nobody NoGagged NoFixed NoGuest Admin Wizard God NoSideFX LogArgs LogName NoParse Localize Userfn Literal Deprecated',
);

export const isFunctionName = (name: string): boolean => /^(?![":;\\\]#&])(?=.*[A-Z])[!-~]{1,63}$/.test(upper(name));

/** Applies a list such as `wizard !nobody`, and says whether that changed anything. */
export function restrictFunction(table: FunctionTable, entry: FunctionEntry, list: string): boolean {
  let changed = false;
  for (const word of words(list.toLowerCase())) {
    const [restriction, on] = [word.replace(/^!/, '') as Restriction, word[0] !== '!'];
    if (
      !RESTRICTIONS.some((known) => known.toLowerCase() === restriction) ||
      entry.restrictions.has(restriction) === on ||
      // A built-in function is written for one kind of argument.
      (!entry.user && (restriction === 'noparse' || restriction === 'literal'))
    )
      continue;
    table.restrict(entry, restriction, on);
    changed = true;
  }
  return changed;
}
