/** What the database and the player hear of a task that failed or lagged. */
import { Float, isTrue, listOf, NOTHING, toLiteral, type Value } from '../values/index.ts';
import type { Job } from './lanes.ts';
import type { Task, TaskResult } from './task.ts';
import { stackList, tracebackLines, wholeTrace } from './traceback.ts';
import type { Turns } from './turns.ts';

/** The traceback of a task that ended badly; empty for any other result. */
export function failureLines(result: TaskResult): string[] {
  if (result.kind === 'raised') return tracebackLines(result.trace, result.error.message);
  if (result.kind === 'faulted') return tracebackLines(result.trace, 'Internal server error');
  if (result.kind !== 'aborted' || result.reason === 'killed') return [];
  return tracebackLines(result.trace, `Task ran out of ${result.reason}`);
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
  const lines = failureLines(result);
  if (lines.length === 0) return;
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
