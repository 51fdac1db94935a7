/** Reading a game with `--unicode` from a form that may have been saved without it. */
import { excerpt, isConverting, loading, noteDoubt } from '../../host/text/conversion.ts';
import type { World } from '../world/world.ts';

/** Two names may have differed only in their encoding, or in the case of letters that were bytes. */
function noteSharedNames(world: World): void {
  for (const player of world.objects) {
    const holder = player.type === 'player' ? world.player(player.name) : undefined;
    if (holder === undefined || holder === player) continue;
    noteDoubt(`#${player.id}`, `the name ${excerpt(player.name)} equals that of #${holder.id} now; rename one`);
  }
}

const converted = new WeakSet<World>();

/** Whether it was read from a form that has its text as it was before. */
export const wasConverted = (world: World): boolean => converted.has(world);

/** Runs `read`, and reports to the game's log on the text that it converts. `isUnicode` is what the form remembers. */
export function converting<Result>(world: World, read: () => Result, isUnicode = false): Result {
  if (!world.isUnicode || isUnicode || isConverting()) return read();
  const log = (line: string): void => world.log(line.replace('***', '###'));
  return loading({ unicode: true, isConverting: true, log }, () => {
    const isFirstPart = world.objects.length === 0;
    const result = read();
    if (isFirstPart) {
      noteSharedNames(world);
      converted.add(world);
    }
    return result;
  });
}
