/** V8's settings for a served MOO. */
import { setFlagsFromString } from 'node:v8';
import { REHEARSED, type Stage } from '../../worlds/rehearsal/rehearse.ts';
import { favourTheMainThread } from './tune-v8.ts';

/** From Node 22, V8 has a middle tier, and counts a function's calls and not the bytes of it that have run. */
const HAS_MIDDLE_TIER = Number.parseInt(process.versions.node, 10) >= 22;

/** The calls, or else the bytes run, after which V8 considers a function. */
const USUAL_CALLS = 1000;
const USUAL_BUDGET = 66 * 1024;

function set(...flags: string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}

/** Has V8 optimise a function that many times sooner than a served world does. */
function setHaste(haste: number): void {
  if (HAS_MIDDLE_TIER) set(`--invocation-count-for-turbofan=${Math.round(USUAL_CALLS / haste)}`);
  else set(`--interrupt-budget=${Math.round(USUAL_BUDGET / haste)}`);
}

/** By default V8 notes what a function meets only from about its eighth call. */
function watchFromCall(call: 1 | 8): void {
  if (HAS_MIDDLE_TIER) set(`--invocation-count-for-feedback-allocation=${call}`);
  else {
    set(`--interrupt-budget-factor-for-feedback-allocation=${call}`);
    set(`--interrupt-budget-for-feedback-allocation=${call === 1 ? 50 : 940}`);
  }
}

/** Verbs gain from having the operators' short paths copied into them, and little from anything longer. */
export function tuneForMoocode(): void {
  set('--max-inlined-bytecode-size=150', '--reserve-inline-budget-scale-factor=0.5', '--no-turbo-loop-peeling');
  // The middle tier compiles every verb once more on its way up, for 100 MB and no gain.
  if (HAS_MIDDLE_TIER) set('--no-maglev');
  // Verbs are long, and V8 would wait many times longer before it optimised a long function.
  else set('--bytecode-size-allowance-per-tick=2000');
  setHaste(1);
  // V8 would drop the bytecode of whatever has not run lately, which is most of a world.
  set('--no-flush-bytecode');
  favourTheMainThread();
}

const LEARNING_HASTE = 8;
const MOST_HASTE = 128;

/**
 * Nothing is optimised until V8 has seen every path. Then the haste doubles with each round, so that the hottest
 * functions are queued first. The rehearsed verbs are left out, since they would absorb the helpers that they call.
 */
export function tuneForRehearsal(stage: Stage): void {
  if (stage === null) {
    set('--turbo-filter=*');
    setHaste(1);
    watchFromCall(8);
  } else {
    set(`--turbo-filter=${stage === 0 ? '~' : `-${REHEARSED}`}`);
    setHaste(Math.min(LEARNING_HASTE * 2 ** stage, MOST_HASTE));
    watchFromCall(1);
  }
}
