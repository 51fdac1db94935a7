/** Saving the game at the request of a command or a timer. */
import type { Game } from '../game/game.ts';
import { broadcast } from '../world/notify.ts';
import { now } from '../world/text.ts';

const FAILED = 'GAME: ERROR! Database save failed!';

/**
 * Saves the database, and says whether that worked. Wizards hear of a failure. PennMUSH may save in a process of its
 * own (`forking`), and then players get no notice beforehand, and hear of the end only after the running command.
 */
export function saveGame(game: Game, forking = game.world.config.forking_dump): boolean {
  const { world } = game;
  const wasForking = forking ? '1' : '0';
  if (!forking) broadcast(world, world.config.dump_message);
  try {
    game.keeper.save?.();
  } catch (error) {
    const { message } = error as Error;
    world.log(`The database was not saved: ${message}`);
    world.engine.event('DUMP`ERROR', undefined, FAILED, wasForking, `PERROR ${message}`);
    broadcast(world, FAILED, ({ privileged }) => privileged);
    return false;
  }
  game.lastSave = now();
  const announce = (): void => {
    world.engine.event('DUMP`COMPLETE', undefined, world.config.dump_complete, wasForking);
    broadcast(world, world.config.dump_complete);
  };
  if (forking) game.scheduler.defer(announce);
  else announce();
  return true;
}
