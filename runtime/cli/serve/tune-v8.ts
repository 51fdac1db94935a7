/** V8's defaults suit a few hot loops on many cores. A world is thousands of lukewarm functions, often on one core. */
import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Node 20's V8 counts the bytes of a function that have run. Later ones count its calls, and have a middle tier. */
export const COUNTS_BYTES = Number.parseInt(process.versions.node, 10) <= 20;

/** Node starts its main thread, a timer's thread and then these, in which V8 optimises code. */
const FIRST_HELPER_THREAD = 2;
const HELPER_THREADS = 4;
/** Together they then get under half of a core that the world also wants, where they took four fifths. */
const HELPER_NICENESS = 9;

/** On one core, optimising is best done in the pauses between players' commands. Only Linux lets threads differ so. */
function favourTheMainThread(): void {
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

export function setFlags(...flags: string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}

/** How much a function must run before V8 considers optimising it. */
export function optimiseAfter(bytes: number, calls: number): void {
  if (COUNTS_BYTES) setFlags(`--interrupt-budget=${Math.round(bytes)}`);
  else setFlags(`--invocation-count-for-turbofan=${Math.round(calls)}`);
}

/** From which call V8 notes what a function meets. By default it is about the eighth. */
export function watchFromCall(call: 1 | 8): void {
  if (COUNTS_BYTES) setFlags(`--interrupt-budget-factor-for-feedback-allocation=${call}`);
  else setFlags(`--invocation-count-for-feedback-allocation=${call}`);
}

/** Which functions may be optimised. `allBut` is how the names of the others begin. */
export function optimise(which: 'all' | 'none' | { readonly allBut: string }): void {
  const filter = which === 'all' ? '*' : which === 'none' ? '~' : `-${which.allBut}*`;
  setFlags(`--turbo-filter=${filter}`);
}

export function tuneForAnyWorld(): void {
  // Peeling doubles each loop for the optimiser to work through.
  setFlags('--no-turbo-loop-peeling');
  // V8 would drop the bytecode of whatever has not run lately, which is most of a world.
  setFlags('--no-flush-bytecode');
  // The middle tier compiles all code once more on its way up, for up to 100 MB and no gain.
  if (!COUNTS_BYTES) setFlags('--no-maglev');
  favourTheMainThread();
}
