/** V8's settings for a MUSH, which is mostly the server's own commands and functions, each run now and then. */
import type { Tuning } from '../../mush/server/warm-up/index.ts';
import { REHEARSED } from '../../mush/server/warm-up/rehearsal-script.ts';
import { COUNTS_BYTES, optimise, optimiseAfter, setFlags, tuneForAnyWorld, watchFromCall } from './tune-v8.ts';
import { freezeYoungGeneration } from './young-generation.ts';

function beUsual(): void {
  optimise('all');
  optimiseAfter(25_000, 1000);
  watchFromCall(8);
  if (!COUNTS_BYTES) setFlags('--minimum-invocations-after-ic-update=200');
}

function beHasty(which: Parameters<typeof optimise>[0]): void {
  optimise(which);
  optimiseAfter(1000, 50);
  watchFromCall(1);
  if (!COUNTS_BYTES) setFlags('--minimum-invocations-after-ic-update=10');
}

const between =
  (before: () => void, after: () => void) =>
  <Result>(work: () => Result): Result => {
    before();
    try {
      return work();
    } finally {
      after();
    }
  };

export function tuneForSoftcode(): Tuning {
  tuneForAnyWorld();
  // Softcode is thousands of small functions that call a few large ones, and V8 would copy the large into them all.
  setFlags('--max-inlined-bytecode-size-cumulative=500');
  // Little that a command makes outlives it. A larger nursery would only be fresh memory to fault in during play.
  freezeYoungGeneration();
  beUsual();
  return {
    compilingAtOnce: between(
      () => setFlags('--no-lazy'),
      () => setFlags('--lazy'),
    ),
    learning: between(() => beHasty('none'), beUsual),
    // The rehearsal's own commands are of no use to the game.
    optimisingSoon: between(() => beHasty({ allBut: REHEARSED }), beUsual),
  };
}
