import { performance } from 'node:perf_hooks';
import type { Scheduler } from './scheduler.ts';

/** The world must have had nothing to do for this long. */
const QUIET_MS = 10;
/** A command that arrives meanwhile waits about this long at most. */
const SLICE_MS = 3;

/** Work that only makes later commands faster. It is done in slices while the world is idle, and keeps no process alive. */
export class IdleWork {
  private timer: NodeJS.Timeout | undefined = undefined;
  private wasBusy = false;
  private isStopped = false;

  /** `step` does a little, and says whether there may be more. */
  constructor(
    scheduler: Scheduler,
    private readonly step: () => boolean,
  ) {
    scheduler.afterTurn(() => {
      this.wasBusy = true;
    });
  }

  /** Call when there is something new to do. */
  wake(delay = QUIET_MS): void {
    if (!this.isStopped) this.timer ??= setTimeout(() => this.runSlice(), delay).unref();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private runSlice(): void {
    this.timer = undefined;
    if (this.wasBusy) {
      this.wasBusy = false;
      this.wake();
      return;
    }
    const deadline = performance.now() + SLICE_MS;
    while (this.step()) {
      if (performance.now() < deadline) continue;
      this.wake(0);
      return;
    }
  }
}
