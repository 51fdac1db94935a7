/** bcrypt over bytes. The libraries take UTF-8 text or lack the `$2x$` variant, so they refuse some stored passwords. */

export interface BcryptJob {
  /** Blowfish's starting state: 18 subkeys, then four tables of 256 words. */
  readonly state: Int32Array;
  /** 18 words. */
  readonly key: number[];
  /** 4 words. */
  readonly salt: number[];
  readonly cost: number;
}

const SUBKEYS = 18;
const STATE_WORDS = SUBKEYS + 1024;

let piWords: Int32Array | undefined;

/** The starting state is the fraction of pi, here by Machin's formula. */
function fractionOfPi(): Int32Array {
  const one = 1n << BigInt(32 * (STATE_WORDS + 1));
  const arcCotangent = (x: bigint): bigint => {
    let sum = 0n;
    for (let term = one / x, divisor = 1n; term !== 0n; term /= -x * x, divisor += 2n) sum += term / divisor;
    return sum;
  };
  const digits = (16n * arcCotangent(5n) - 4n * arcCotangent(239n)).toString(16).slice(1);
  return Int32Array.from({ length: STATE_WORDS }, (_unused, i) => Number.parseInt(digits.slice(8 * i, 8 * i + 8), 16));
}

const wordsOf = (bytes: Int8Array | Uint8Array): number[] =>
  Array.from({ length: bytes.length / 4 }, (_unused, i) =>
    [...bytes.subarray(4 * i, 4 * i + 4)].reduce((word, byte) => (word << 8) | byte, 0),
  );

/**
 * Early versions read the bytes above 127 as negative. `$2x$` keeps that mistake; `$2a$` does not, and changes a
 * bit where the mistake would have made two passwords alike.
 */
export function bcryptJob(variant: string, password: string, salt: Uint8Array, cost: number): BcryptJob {
  piWords ??= fractionOfPi();
  const bytes = Buffer.alloc(4 * SUBKEYS, `${password.slice(0, 4 * SUBKEYS)}\0`, 'latin1');
  const [right, mistaken] = [wordsOf(bytes), wordsOf(new Int8Array(bytes))];
  const state = piWords.slice();
  const hidesMistake =
    bytes.some((byte, i) => byte > 127 && i % 4 > 0) && right.every((word, i) => word === mistaken[i]);
  if (variant === 'a' && hidesMistake) state[0] ^= 0x10000;
  return { state, key: variant === 'x' ? mistaken : right, salt: wordsOf(salt), cost };
}

/** Gives 24 bytes. It can run on a thread, so it uses nothing from outside. */
export function bcryptDigest(_library: unknown, { state, key, salt, cost }: BcryptJob): Uint8Array {
  const block = new Int32Array(2);
  const scramble = (x: number) =>
    (((state[18 + (x >>> 24)] + state[274 + ((x >>> 16) & 255)]) ^ state[530 + ((x >>> 8) & 255)]) +
      state[786 + (x & 255)]) |
    0;
  const encrypt = () => {
    let left = block[0] ^ state[0];
    let right = block[1];
    for (let round = 1; round < 17; round += 2) {
      right ^= scramble(left) ^ state[round];
      left ^= scramble(right) ^ state[round + 1];
    }
    block[0] = right ^ state[17];
    block[1] = left;
  };
  const expand = (words: number[], isSalted: boolean) => {
    for (let i = 0; i < 18; i++) state[i] ^= words[i % words.length];
    block.fill(0);
    for (let i = 0; i < state.length; i += 2) {
      if (isSalted) {
        block[0] ^= salt[i & 2];
        block[1] ^= salt[(i & 2) + 1];
      }
      encrypt();
      state[i] = block[0];
      state[i + 1] = block[1];
    }
  };
  expand(key, true);
  for (let round = 0; round < 2 ** cost; round++) {
    expand(key, false);
    expand(salt, false);
  }
  const text = Buffer.from('OrpheanBeholderScryDoubt');
  for (let at = 0; at < text.length; at += 8) {
    block.set([text.readInt32BE(at), text.readInt32BE(at + 4)]);
    for (let round = 0; round < 64; round++) encrypt();
    text.writeInt32BE(block[0], at);
    text.writeInt32BE(block[1], at + 4);
  }
  return text;
}
