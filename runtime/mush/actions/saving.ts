/** Saving the game at the request of a command or a timer. */
import type { Game } from '../game/game.ts';
import { broadcast } from '../world/notify.ts';
import { now } from '../world/text.ts';

/** Saves the database, and says whether that worked. Wizards hear of a failure. */
export function saveGame(game: Game): boolean {
  const { world } = game;
  try {
    game.keeper.save?.();
    game.lastSave = now();
    world.engine.event('DUMP`COMPLETE', undefined, world.config.dump_complete, '0');
    return true;
  } catch (error) {
    world.log(`The database was not saved: ${(error as Error).message}`);
    broadcast(world, 'GAME: ERROR! Database save failed!', ({ privileged }) => privileged);
    return false;
  }
}
