/** What is shared in listing the queue and starting it again. */
import type { Game } from '../game/game.ts';
import type { Job } from '../game/queue/queue.ts';

/** Whole seconds until a job is due. */
export const secondsLeft = ({ due }: Job): number | undefined =>
  due === undefined ? undefined : Math.ceil((due - Date.now()) / 1000);

/** Runs every object's @startup, giving each a little of the queue before the next. */
export function runStartups(game: Game): void {
  for (const object of game.world.objects) {
    game.startUp(object);
    game.queue.hurry(5);
  }
}
