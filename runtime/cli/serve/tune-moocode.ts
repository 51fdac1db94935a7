/** V8's settings for a served MOO. */
import { REHEARSED, type Stage } from '../../worlds/rehearsal/rehearse.ts';
import { COUNTS_BYTES, optimise, optimiseAfter, setFlags, tuneForAnyWorld, watchFromCall } from './tune-v8.ts';

const USUAL_BYTES = 66 * 1024;
const USUAL_CALLS = 1000;
/** How many times sooner than usual the rehearsal has a function optimised. */
const LEARNING_HASTE = 8;
const MOST_HASTE = 128;

export function tuneForMoocode(): void {
  tuneForAnyWorld();
  // Verbs gain from having the operators' short paths copied into them, and little from anything longer.
  setFlags('--max-inlined-bytecode-size=150', '--reserve-inline-budget-scale-factor=0.5');
  // Verbs are long, and V8 would wait many times longer before it optimised a long function.
  if (COUNTS_BYTES) setFlags('--bytecode-size-allowance-per-tick=2000');
  optimiseAfter(USUAL_BYTES, USUAL_CALLS);
}

/**
 * Nothing is optimised until V8 has seen every path. Then the haste doubles with each round, so that the hottest
 * functions are queued first. The rehearsed verbs are left out, since they would absorb the helpers that they call.
 */
export function tuneForRehearsal(stage: Stage): void {
  const haste = stage === null ? 1 : Math.min(LEARNING_HASTE * 2 ** stage, MOST_HASTE);
  optimise(stage === null ? 'all' : stage === 0 ? 'none' : { allBut: REHEARSED });
  optimiseAfter(USUAL_BYTES / haste, USUAL_CALLS / haste);
  watchFromCall(stage === null ? 8 : 1);
}
