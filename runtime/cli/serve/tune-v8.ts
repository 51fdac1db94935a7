import { setFlagsFromString } from 'node:v8';

/**
 * Softcode is thousands of small functions that each call a few large ones. By default V8 copies the large into the
 * small, and on one core spends longer optimising than the code ever takes to run.
 */
export function tuneForSoftcode(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  setFlagsFromString('--no-turbo-loop-peeling');
}
