/** Digests that old softcode asks for and OpenSSL no longer provides. */

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Runs `compress` on each block of the padded message, adding its result to the state. */
function hashBlocks(
  message: Buffer,
  initial: number[],
  littleEndian: boolean,
  compress: (words: number[], state: number[]) => number[],
): Buffer {
  const padded = new Uint8Array(Math.ceil((message.length + 9) / 64) * 64);
  padded.set(message);
  padded[message.length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setBigUint64(padded.length - 8, BigInt(message.length * 8), littleEndian);
  let state = initial;
  for (let start = 0; start < padded.length; start += 64) {
    const words = Array.from({ length: 16 }, (_, index) => view.getInt32(start + index * 4, littleEndian));
    const mixed = compress(words, state);
    state = state.map((word, index) => (word + mixed[index]) | 0);
  }
  for (const [index, word] of state.entries()) view.setInt32(index * 4, word, littleEndian);
  return Buffer.from(padded.subarray(0, state.length * 4));
}

const INITIAL_STATE = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

const choose = (x: number, y: number, z: number): number => (x & y) | (~x & z);
const majority = (x: number, y: number, z: number): number => (x & y) | (x & z) | (y & z);
const parity = (x: number, y: number, z: number): number => x ^ y ^ z;

const SHA_ROUNDS = [
  { mix: choose, constant: 0x5a827999 },
  { mix: parity, constant: 0x6ed9eba1 },
  { mix: majority, constant: 0x8f1bbcdc },
  { mix: parity, constant: 0xca62c1d6 },
];

/** SHA as first published in FIPS 180: SHA-1 without the rotation in its message schedule. */
export function sha0(message: Buffer): Buffer {
  return hashBlocks(message, INITIAL_STATE, false, (words, [a, b, c, d, e]) => {
    for (let step = 0; step < 80; step++) {
      if (step >= 16) words[step] = words[step - 3] ^ words[step - 8] ^ words[step - 14] ^ words[step - 16];
      const { mix, constant } = SHA_ROUNDS[Math.floor(step / 20)];
      [a, b, c, d, e] = [(rotate(a, 5) + mix(b, c, d) + e + words[step] + constant) | 0, a, rotate(b, 30), c, d];
    }
    return [a, b, c, d, e];
  });
}

const MD4_ROUNDS = [
  { mix: choose, constant: 0, shifts: [3, 7, 11, 19], order: '0123456789abcdef' },
  { mix: majority, constant: 0x5a827999, shifts: [3, 5, 9, 13], order: '048c159d26ae37bf' },
  { mix: parity, constant: 0x6ed9eba1, shifts: [3, 9, 11, 15], order: '084c2a6e195d3b7f' },
];

/** RFC 1320. */
export function md4(message: Buffer): Buffer {
  return hashBlocks(message, INITIAL_STATE.slice(0, 4), true, (words, [a, b, c, d]) => {
    for (const { mix, constant, shifts, order } of MD4_ROUNDS) {
      for (let step = 0; step < 16; step++) {
        const sum = (a + mix(b, c, d) + words[Number.parseInt(order[step], 16)] + constant) | 0;
        [a, b, c, d] = [d, rotate(sum, shifts[step % 4]), b, c];
      }
    }
    return [a, b, c, d];
  });
}
