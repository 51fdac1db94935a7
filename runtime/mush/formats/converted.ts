/** What `--unicode` can make ambiguous in a MUSH. */
import { excerpt, noteDoubt } from '../../host/text/conversion.ts';
import type { World } from '../world/world.ts';

/** Two names may have differed only in their encoding, or in the case of letters that were bytes. */
export function noteSharedNames(world: World): void {
  for (const player of world.objects) {
    const holder = player.type === 'player' ? world.player(player.name) : undefined;
    if (holder === undefined || holder === player) continue;
    noteDoubt(`#${player.id}`, `the name ${excerpt(player.name)} equals that of #${holder.id} now; rename one`);
  }
}
