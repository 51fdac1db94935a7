/** V8's settings for a MUSH, which is mostly the server's own commands and functions, each run now and then. */
import { setFlagsFromString } from 'node:v8';
import type { Tuning } from '../../mush/server/warm-up/index.ts';
import { tuneForSoftcode as tuneForAnyMush } from './tune-v8.ts';

/** How much a function must run before it is optimised. Node 20's V8 counts bytes of code, and later ones count calls. */
const THRESHOLDS =
  Number.parseInt(process.versions.node, 10) <= 20
    ? { low: ['--interrupt-budget=1000'], usual: ['--interrupt-budget=25000'] }
    : {
        low: [
          '--invocation-count-for-maglev=10',
          '--invocation-count-for-turbofan=50',
          '--minimum-invocations-after-ic-update=10',
        ],
        usual: [
          '--invocation-count-for-maglev=400',
          '--invocation-count-for-turbofan=3000',
          '--minimum-invocations-after-ic-update=500',
        ],
      };

function set(flags: readonly string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}

const switching =
  (during: readonly string[], after: readonly string[]) =>
  <Result>(work: () => Result): Result => {
    set(during);
    try {
      return work();
    } finally {
      set(after);
    }
  };

export function tuneForSoftcode(): Tuning {
  tuneForAnyMush();
  set([
    // Softcode is thousands of small functions that call a few large ones, and V8 would copy the large into them all.
    '--max-inlined-bytecode-size-cumulative=500',

    // Little that a command makes outlives it. A larger nursery would only be fresh memory to fault in during play.
    '--semi-space-growth-factor=1',
    ...THRESHOLDS.usual,
  ]);

  return {
    compilingAtOnce: switching(['--no-lazy'], ['--lazy']),
    learningAtOnce: switching(['--no-lazy-feedback-allocation'], ['--lazy-feedback-allocation']),
    optimisingSoon: switching(THRESHOLDS.low, THRESHOLDS.usual),
  };
}
