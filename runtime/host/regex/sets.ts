/** A set of characters, one bit for each byte. Bit 256 stands for all above the bytes; see `Alphabet` for more. */
export type CharacterSet = bigint;

export const WIDE = 256;

export function range(first: number, last: number): CharacterSet {
  return first > last ? 0n : (2n << BigInt(last)) - (1n << BigInt(first));
}

export function single(code: number): CharacterSet {
  return 1n << BigInt(Math.min(code, WIDE));
}

/** From pairs of first and last characters. */
export function ranges(pairs: string): CharacterSet {
  let set = 0n;
  for (let i = 0; i < pairs.length; i += 2) set |= range(pairs.charCodeAt(i), pairs.charCodeAt(i + 1));
  return set;
}

export const ANYTHING = range(0, WIDE);
export const NEWLINE = single(10);
export const UPPER = ranges('AZ');
export const LOWER = ranges('az');
export const DIGIT = ranges('09');
export const ALPHANUMERIC = UPPER | LOWER | DIGIT;

export function complement(set: CharacterSet): CharacterSet {
  return ANYTHING ^ set;
}

/** Adds the other case of each ASCII letter. */
export function bothCases(set: CharacterSet): CharacterSet {
  return set | ((set & UPPER) << 32n) | ((set & LOWER) >> 32n);
}

/** Writes 1 at `offset + code` for each member. */
export function fillTable(set: CharacterSet, table: Uint8Array, offset: number): void {
  for (let rest = set & ANYTHING, base = offset; rest > 0n; rest >>= 32n, base += 32) {
    for (let word = Number(rest & 0xffffffffn) | 0; word !== 0; word &= word - 1) {
      table[base + 31 - Math.clz32(word & -word)] = 1;
    }
  }
}
