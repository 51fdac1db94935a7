/** V8's defaults suit a few hot loops on many cores. A world is thousands of lukewarm functions, often on one core. */
import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Node starts its main thread, a timer's thread and then these, in which V8 optimises code. */
const FIRST_HELPER_THREAD = 2;
const HELPER_THREADS = 4;
/** Together they then get under half of a core that the world also wants, where they took four fifths. */
const HELPER_NICENESS = 9;

/** On one core, optimising is best done in the pauses between players' commands. Only Linux lets threads differ so. */
export function favourTheMainThread(): void {
  if (availableParallelism() > 1) return;
  setFlagsFromString('--no-parallel-scavenge');
  if (process.platform !== 'linux') return;
  try {
    const threads = readdirSync('/proc/self/task')
      .map(Number)
      .sort((a, b) => a - b);
    const niceness = Math.min(getPriority() + HELPER_NICENESS, 19);
    for (const thread of threads.slice(FIRST_HELPER_THREAD, FIRST_HELPER_THREAD + HELPER_THREADS))
      setPriority(thread, niceness);
  } catch {
    // A sandbox may hide the threads or refuse, and the server is then merely slower to warm up.
  }
}
