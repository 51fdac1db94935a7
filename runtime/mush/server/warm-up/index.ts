import { IdleWork } from '../../../host/idle-work.ts';
import type { Game } from '../../game/game.ts';
import { useSettings } from '../../values/settings.ts';
import { CompilingAhead } from './compiling-ahead.ts';
import { Schedule, type Tuning } from './schedule.ts';

export type { Tuning };

/** Has a served game use its idle moments to get ready: first its own softcode, then the server itself. */
export function warmUp(game: Game, tuning: Tuning): void {
  const { world, scheduler, queue } = game;
  const ahead = new CompilingAhead(game);
  const schedule = new Schedule(tuning);
  const work: IdleWork = new IdleWork(scheduler, () => {
    try {
      if (ahead.hasWork) {
        tuning.compilingAtOnce(() => ahead.step());
        return true;
      }
      schedule.rehearse()?.then(() => work.wake(0));
      return false;
    } catch (fault) {
      game.softcode.reportFault(fault);
      return ahead.hasWork;
    } finally {
      world.enter();
      useSettings(world.config);
    }
  });
  world.onValue = (object, attribute) => {
    if (ahead.note(object, attribute)) work.wake();
  };
  scheduler.afterTurn(() => {
    if (schedule.notePlay(queue.runs) || ahead.isStale) work.wake();
  });
  world.events.once('stopped', () => work.stop());
  work.wake();
}
