/** What the database and the player hear of a task that failed or lagged. */
import { Err, Float, isTrue, listOf, NOTHING, toLiteral, type Value } from '../values/index.ts';
import type { Job } from './lanes.ts';
import type { Task, TaskResult } from './task.ts';
import { stackList, type TraceEntry, tracebackLines, wholeTrace } from './traceback.ts';
import { logTraceback } from './traceback-log.ts';
import type { Turns } from './turns.ts';

function failureOf(result: TaskResult): [trace: readonly TraceEntry[], message: string] | null {
  if (result.kind === 'raised') return [result.trace, result.error.message];
  if (result.kind === 'faulted') return [result.trace, 'Internal server error'];
  if (result.kind !== 'aborted' || result.reason === 'killed') return null;
  return [result.trace, `Task ran out of ${result.reason}`];
}

/** The traceback of a task that ended badly; empty for any other result. */
export function failureLines(result: TaskResult): string[] {
  const failure = failureOf(result);
  return failure === null ? [] : tracebackLines(...failure);
}

/** Whether the handler took care of it. */
function* offer(turns: Turns, task: Task, name: string, args: Value[]): Job<boolean> {
  const handler = turns.prepare(
    { player: task.root.player, target: turns.world.system, name, args: listOf(args) },
    task.id,
  );
  if (handler === null) return false;
  handler.local = task.local;
  const result = yield* turns.run(handler, true, 0, false);
  return result.kind === 'parked' || (result.kind === 'returned' && isTrue(result.value));
}

export function* reportEnd(turns: Turns, task: Task, result: TaskResult, useHandlers: boolean): Job {
  const failure = failureOf(result);
  if (failure === null) return;
  // A code of the world's own, as `$refuse` raises, is no failure if the handler takes care of it.
  const mayBeSignal = result.kind === 'raised' && !(result.error.code instanceof Err);
  if (!mayBeSignal) logTraceback(turns.world, ...failure);
  const lines = tracebackLines(...failure);
  if (useHandlers && (result.kind === 'raised' || result.kind === 'aborted')) {
    const where = [stackList(result.trace, NOTHING, true), listOf([...lines])];
    const handled =
      result.kind === 'raised'
        ? offer(turns, task, 'handle_uncaught_error', [
            result.error.code,
            result.error.message,
            result.error.value,
            ...where,
          ])
        : offer(turns, task, 'handle_task_timeout', [result.reason, ...where]);
    if (yield* handled) return;
  }
  if (mayBeSignal) logTraceback(turns.world, ...failure);
  for (const line of lines) turns.tell(task.root.player, line);
}

export function* reportLag(turns: Turns, task: Task, result: TaskResult, seconds: number, useHandlers: boolean): Job {
  const { world } = turns;
  const threshold = world.options.float('task_lag_threshold', 5);
  if (seconds < threshold || threshold < 0.1) return;
  const { method, programmer, player } = task.top;
  world.log(`*** LAG: ${seconds.toFixed(6)} seconds caused by ${toLiteral(method.definer)}:${method.names}`);
  if (!useHandlers) return;
  const stack =
    result.kind === 'returned'
      ? listOf([NOTHING, method.names, NOTHING, method.definer, NOTHING, NOTHING])
      : stackList(result.kind === 'parked' ? wholeTrace(task.root) : result.trace, programmer, true);
  const args = listOf([stack, new Float(seconds)]);
  const handler = turns.prepare({ player, target: world.system, name: 'handle_lagging_task', args });
  if (handler !== null) yield* turns.run(handler, true, 0, false);
}
