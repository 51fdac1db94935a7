import { randomBytes, randomFillSync } from 'node:crypto';
import { binaryResult, E_INVARG, type Int, intFromBig, raise } from '../values/index.ts';
import { MOST_INT } from '../values/number-text.ts';
import { builtin } from './declare.ts';
import { realResult } from './numbers.ts';

const MOST_RANDOM_BYTES = 10000;
const WORD = 2 ** 32;

/** Filled by the system's generator, so that players cannot work out the next number from earlier ones. */
const pool = new Uint32Array(2048);
let unused = 0;

function randomWord(): number {
  if (unused === 0) unused = randomFillSync(pool).length;
  return pool[--unused];
}

/** Words from the uneven remainder at the top are drawn again, so every result is equally likely. */
function randomBelow(count: number): number {
  const share = Math.floor(WORD / count);
  for (;;) {
    const drawn = Math.floor(randomWord() / share);
    if (drawn < count) return drawn;
  }
}

function randomWide(least: bigint, most: bigint): Int {
  const count = most - least + 1n;
  const share = 2n ** 64n / count;
  for (;;) {
    const drawn = ((BigInt(randomWord()) << 32n) | BigInt(randomWord())) / share;
    if (drawn < count) return intFromBig(least + drawn);
  }
}

export const randomBuiltins = [
  builtin({
    name: 'random',
    params: ['int first?', 'int last?'],
    returns: 'int',
    summary: 'A random integer from `first` to `last`; with one argument, from 1 to that; with none, any positive one.',
    run(_frame, first, last) {
      const least = last === undefined ? 1 : (first as Int);
      const most = last ?? first ?? MOST_INT;
      if (most < least) raise(E_INVARG);
      if (typeof least === 'number' && typeof most === 'number' && most - least < WORD) {
        return least + randomBelow(most - least + 1);
      }
      return randomWide(BigInt(least), BigInt(most));
    },
  }),
  builtin({
    name: 'frandom',
    params: ['float first', 'float last?'],
    returns: 'float',
    summary: 'A random float from `first` to `last`; with one argument, from 0.0 to that.',
    run(_frame, first, last) {
      const least = last === undefined ? 0 : first.value;
      const fraction = (randomWord() + randomWord() / WORD) / WORD;
      return realResult(least + fraction * ((last ?? first).value - least));
    },
  }),
  builtin({
    name: 'random_bytes',
    params: ['int count'],
    returns: 'str',
    summary: `Up to ${MOST_RANDOM_BYTES} random bytes, fit for keys, as a binary string.`,
    run(_frame, count) {
      if (count < 0 || count > MOST_RANDOM_BYTES) raise(E_INVARG, 'Invalid count', count);
      return binaryResult(randomBytes(Number(count)).toString('latin1'));
    },
  }),
  builtin({
    name: 'reseed_random',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Discards the random numbers that were drawn ahead from the system.',
    run() {
      unused = 0;
      return 0;
    },
  }),
];
