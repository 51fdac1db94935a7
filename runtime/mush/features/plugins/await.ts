/** Softcode cannot wait inside an expression, so the result of a plugin's async function goes to queued actions. */

import { evaluate } from '../../eval/evaluate.ts';
import { type Call, commandGroup } from '../../game/declare.ts';
import { newEntry, scopeWithin } from '../../game/queue/entry.ts';
import { clip } from '../../values/value.ts';

const NEEDS_AWAIT = '#-1 THIS FUNCTION NEEDS @AWAIT';
const NO_ANSWER = '#-1 NO ANSWER';
/** The actions run in the end even if the promise never settles, or the game is restarted meanwhile. */
const PATIENCE_MS = 300_000;

/** Starts a call. Its promise never rejects. */
type Start = () => Promise<string>;

/** The async calls in the expression of the @await that is running, if one is. */
let offers: Start[] | undefined;

/** Gives what an async function evaluates to. If that is all that @await's expression gives, @await starts the call. */
export function offerToAwait(start: Start): string {
  offers?.push(start);
  return NEEDS_AWAIT;
}

function evaluateWithOffers({ task, left }: Call): [text: string, offered: Start[]] {
  const outer = offers;
  const offered: Start[] = [];
  offers = offered;
  try {
    return [evaluate(task.frame, left), offered];
  } finally {
    offers = outer;
  }
}

function awaitResult(call: Call): string | undefined {
  const { queue, scheduler } = call.game;
  if (!call.hasRight) return 'What should be done with the result?';
  const [text, offered] = evaluateWithOffers(call);
  const isAsync = offered.length > 0;
  if (isAsync && (offered.length > 1 || text !== NEEDS_AWAIT))
    return '@await takes one call of an async function, with nothing around it.';
  const args = [isAsync ? NO_ANSWER : text];
  const { frame, enactor } = call.task;
  const scope = scopeWithin(frame, frame.evaluation.registers.copy());
  scope.args = args;
  const job = queue.add(
    newEntry(call.who, enactor, call.right, scope, call.rightCode),
    isAsync ? Date.now() + PATIENCE_MS : undefined,
  );
  if (job === undefined || !isAsync) return undefined;
  const deliver = (result: string): void => {
    if (queue.jobs.get(job.pid) !== job) return;
    args[0] = clip(result);
    queue.release(job);
  };
  offered[0]().then((result) => scheduler.defer(() => deliver(result)));
  return undefined;
}

export const awaitCommands = commandGroup('Plugins', {
  '@await': {
    usage: 'function(arguments)=actions',
    summary: "Calls a plugin's async function, and queues the actions with its result as %0.",
    left: 'raw',
    right: 'action',
    run: awaitResult,
  },
});
