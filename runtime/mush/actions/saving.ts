/** Saving the game at the request of a command or a timer. */
import type { Game } from '../game/game.ts';
import { broadcast } from '../world/notify.ts';
import { now } from '../world/text.ts';

const FAILED = 'GAME: ERROR! Database save failed!';

/**
 * Saves the database. Wizards hear of a failure, and `onSaved` of success. Where PennMUSH would save in a process of its
 * own (`forking`), a large game goes on meanwhile, and players get no notice beforehand. False if it has failed already.
 */
export function saveGame(game: Game, forking = game.world.config.forking_dump, onSaved = (): void => {}): boolean {
  const { world, keeper, scheduler } = game;
  const wasForking = forking ? '1' : '0';
  const fail = ({ message }: Error): void => {
    world.log(`The database was not saved: ${message}`);
    world.engine.event('DUMP`ERROR', undefined, FAILED, wasForking, `PERROR ${message}`);
    broadcast(world, FAILED, ({ privileged }) => privileged);
  };
  const announce = (): void => {
    world.engine.event('DUMP`COMPLETE', undefined, world.config.dump_complete, wasForking);
    broadcast(world, world.config.dump_complete);
  };
  const succeed = (): void => {
    game.lastSave = now();
    if (forking) scheduler.defer(announce);
    else announce();
    onSaved();
  };
  if (!forking) broadcast(world, world.config.dump_message);
  let saving: Promise<void> | null = null;
  try {
    if (forking && keeper.saveMeanwhile) saving = keeper.saveMeanwhile();
    else keeper.save?.();
  } catch (error) {
    fail(error as Error);
    return false;
  }
  if (saving === null) succeed();
  saving?.then(
    () => scheduler.defer(succeed),
    (error: Error) => scheduler.defer(() => fail(error)),
  );
  return true;
}
