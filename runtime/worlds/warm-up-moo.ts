import { IdleWork } from '../host/idle-work.ts';
import { isInspected } from '../host/load-code.ts';
import { prepareVerbs } from '../moo/code/preparation.ts';
import type { World } from '../moo/world/world.ts';
import { keepMooSpecimens } from './moo-specimens.ts';
import { type Audience, rehearse } from './rehearsal/rehearse.ts';

/** A world with fewer verbs than this is warm soon enough by itself. */
const VERBS_WORTH_A_REHEARSAL = 300;

function* stepsFor(world: World, audience: Audience): Generator<Promise<void> | undefined> {
  keepMooSpecimens(world);
  const prepared = yield* prepareVerbs(world);
  if (prepared >= VERBS_WORTH_A_REHEARSAL && !isInspected()) yield* rehearse(audience);
}

/** Has a served MOO use its idle moments to get ready: first its own verbs, then the server itself. Gives a way to stop. */
export function warmUp(world: World, audience: Audience = {}): () => void {
  const steps = stepsFor(world, audience);
  const logFault = (fault: unknown): void => void world.tasks.turns.logFault(fault);
  const work: IdleWork = new IdleWork(world.tasks.scheduler, () => {
    try {
      const { done, value: waiting } = steps.next();
      waiting?.then(() => work.wake(0), logFault);
      return !done && waiting === undefined;
    } catch (fault) {
      logFault(fault);
      return false;
    }
  });
  work.wake();
  return () => {
    work.stop();
    steps.return(undefined);
  };
}
