import { IdleWork } from '../../../host/idle-work.ts';
import type { Game } from '../../game/game.ts';
import { useSettings } from '../../values/settings.ts';
import { CompilingAhead } from './compiling-ahead.ts';
import { rehearse } from './rehearsal.ts';

/** Has a served game use its idle moments to get ready: first its own softcode, then the server itself. */
export function warmUp(game: Game): void {
  const { world, scheduler } = game;
  const ahead = new CompilingAhead(game);
  const rehearsal = rehearse();
  const work = new IdleWork(scheduler, () => {
    try {
      return ahead.step() || !rehearsal.next().done;
    } catch (fault) {
      game.softcode.reportFault(fault);
      return true;
    } finally {
      world.enter();
      useSettings(world.config);
    }
  });
  world.onValue = (object, attribute) => {
    if (ahead.note(object, attribute)) work.wake();
  };
  scheduler.afterTurn(() => {
    if (ahead.isStale) work.wake();
  });
  world.events.once('stopped', () => work.stop());
  work.wake();
}
