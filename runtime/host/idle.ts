import { performance } from 'node:perf_hooks';
import type { Scheduler } from './scheduler.ts';

/** How long idle work goes on before sockets and timers get a turn. */
const SLICE_MS = 4;
/** A world that has worked for longer than a slice since the last one is busy, and is left alone for this long. */
const BUSY_PAUSE_MS = 200;

/** A step may yield a promise, which is waited for. */
export type IdleWork<Result = void> = Generator<Promise<unknown> | undefined, Result, undefined>;

/** Does `work` in the gaps between a world's tasks. It never keeps the process alive, and ends with the scheduler. */
export function whenIdle(scheduler: Scheduler, work: IdleWork, onFault: (fault: unknown) => void): void {
  let worked = scheduler.workedMs;
  const slice = (): void => {
    if (scheduler.isStopped) return void work.return();
    const isBusy = scheduler.workedMs - worked > SLICE_MS;
    worked = scheduler.workedMs;
    if (isBusy) return void setTimeout(slice, BUSY_PAUSE_MS).unref();
    try {
      for (const end = performance.now() + SLICE_MS; performance.now() < end; ) {
        const { done, value } = work.next();
        if (done) return;
        if (value) return void value.then(slice, onFault);
      }
      setImmediate(slice);
    } catch (fault) {
      onFault(fault);
    }
  };
  setTimeout(slice).unref();
}
