/** MD5-crypt and SHA-crypt (`$1$`, `$5$`, `$6$`), over bytes. */
import type * as NodeCrypto from 'node:crypto';

export const CRYPT_DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

export interface DigestJob {
  readonly algorithm: 'md5' | 'sha256' | 'sha512';
  readonly password: string;
  readonly salt: string;
  readonly rounds: number;
}

/** Gives the final digest as a byte string. It can run on a thread, so it uses nothing from outside. */
export function stretch(crypto: typeof NodeCrypto, { algorithm, password, salt, rounds }: DigestJob): string {
  const digest = (bytes: string) => crypto.createHash(algorithm).update(bytes, 'latin1').digest('binary');
  const cycled = (bytes: string, length: number) => ''.padEnd(length, bytes);
  const isMd5 = algorithm === 'md5';
  const alternate = digest(password + salt + password);
  let opening = password + (isMd5 ? '$1$' : '') + salt + cycled(alternate, password.length);
  const [forZero, forOne] = isMd5 ? [password[0], '\0'] : [password, alternate];
  for (let bits = password.length; bits > 0; bits >>= 1) opening += bits & 1 ? forOne : forZero;
  let state = digest(opening);
  const key = isMd5 ? password : cycled(digest(password.repeat(password.length)), password.length);
  const seasoning = isMd5 ? salt : cycled(digest(salt.repeat(16 + state.charCodeAt(0))), salt.length);
  for (let round = 0; round < rounds; round++) {
    const middle = (round % 3 ? seasoning : '') + (round % 7 ? key : '');
    state = digest(round & 1 ? key + middle + state : state + middle + key);
  }
  return state;
}

/** Six bits to a digit, the lowest first. */
export function cryptDigits(bytes: readonly number[]): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += 3) {
    const group = bytes.slice(i, i + 3);
    const bits = group.reduceRight((sum, byte) => sum * 256 + byte);
    for (let digit = 0; digit <= group.length; digit++) text += CRYPT_DIGITS[(bits >> (6 * digit)) & 63];
  }
  return text;
}

/** SHA-crypt takes a byte from each third of the digest at a time, starting from a different third each time. */
function interleaved(third: number, turn: number, rest: number[]): number[] {
  const groups = Array.from({ length: third }, (_unused, i) => [2, 1, 0].map((k) => i + third * ((k + turn * i) % 3)));
  return [...groups.flat(), ...rest];
}

const BYTE_ORDERS = {
  md5: [12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11],
  sha256: interleaved(10, 2, [30, 31]),
  sha512: interleaved(21, 1, [63]),
};

export function printDigest(algorithm: DigestJob['algorithm'], digest: string): string {
  return cryptDigits(BYTE_ORDERS[algorithm].map((position) => digest.charCodeAt(position)));
}
