import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { processorMs } from './clocks.ts';

const LOOK_MS = 2;

/**
 * Waits for the threads in which V8 optimises code, which queue only a few functions and drop the rest. It settles once
 * the process has used little of the processor for a moment, or at `deadline`.
 */
export async function optimiserIdle(deadline: number): Promise<void> {
  while (performance.now() < deadline) {
    const before = processorMs();
    await sleep(LOOK_MS, undefined, { ref: false });
    if (processorMs() - before < LOOK_MS / 3) return;
  }
}
