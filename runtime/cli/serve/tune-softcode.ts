/** V8's settings for a MUSH, which is mostly the server's own commands and functions, each run now and then. */

import { setFlagsFromString } from 'node:v8';
import type { Tuning } from '../../mush/server/warm-up/index.ts';
import { REHEARSED } from '../../mush/server/warm-up/rehearsal-script.ts';
import { favourTheMainThread } from './tune-v8.ts';

/** Node 20's V8 counts the bytes of a function that have run, and later ones count its calls. */
const COUNTS_BYTES = Number.parseInt(process.versions.node, 10) <= 20;

/** How much a function must run before it is optimised. */
const USUAL_THRESHOLDS = COUNTS_BYTES
  ? ['--interrupt-budget=25000']
  : ['--invocation-count-for-turbofan=1000', '--minimum-invocations-after-ic-update=200'];
const LOW_THRESHOLDS = COUNTS_BYTES
  ? ['--interrupt-budget=1000']
  : ['--invocation-count-for-turbofan=50', '--minimum-invocations-after-ic-update=10'];

/** From this call on, V8 notes what a function meets, and no longer interprets it. */
const watchingFromCall = (call: number): string =>
  COUNTS_BYTES
    ? `--interrupt-budget-factor-for-feedback-allocation=${call}`
    : `--invocation-count-for-feedback-allocation=${call}`;

const USUAL = [...USUAL_THRESHOLDS, watchingFromCall(8), '--turbo-filter=*'];
const HASTY = [...LOW_THRESHOLDS, watchingFromCall(1)];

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
  set([
    // Softcode is thousands of small functions that call a few large ones, and V8 would copy the large into them all.
    '--max-inlined-bytecode-size-cumulative=500',
    '--no-turbo-loop-peeling',
    // Little that a command makes outlives it. A larger nursery would only be fresh memory to fault in during play.
    '--semi-space-growth-factor=1',
    // V8 would drop the bytecode of whatever has not run lately, which is most of a game.
    '--no-flush-bytecode',
    ...USUAL,
  ]);
  // The middle tier gains nothing here, and costs up to 100 MB.
  if (!COUNTS_BYTES) set(['--no-maglev']);
  favourTheMainThread();

  return {
    compilingAtOnce: switching(['--no-lazy'], ['--lazy']),
    learning: switching([...HASTY, '--turbo-filter=~'], USUAL),
    // The rehearsal's own commands are of no use to the game.
    optimisingSoon: switching([...HASTY, `--turbo-filter=-${REHEARSED}*`], USUAL),
  };
}
