import { Errors, fail } from '../../values/errors.ts';
import { parseInteger, smallInteger } from '../../values/numbers.ts';

/** A 64-bit integer: a `number` whenever it is small, as nearly all are. */
export type Wide = number | bigint;

function parseWide(text: string, lowest: bigint, error: string): Wide {
  const small = smallInteger(text);
  if (small > 0) return small;
  const value = /^[\t-\r ]*[+-]?\d+$/.test(text) ? BigInt(text) : BigInt(parseInteger(text) ?? fail(error));
  if ((lowest === 0n && text.includes('-')) || value < lowest || value - lowest >= 2n ** 64n) fail(error);
  return value === BigInt.asIntN(32, value) ? Number(value) : value;
}

/** Results are shown with a sign, even those of the operations that take none. */
export const showWide = (value: bigint): string => `${BigInt.asIntN(64, value)}`;

export const signed64 = (text: string): Wide => (text === '0' ? 0 : parseWide(text, -(2n ** 63n), Errors.integers));

export const unsigned64 = (text: string, error: string = Errors.positiveIntegers): Wide =>
  text === '0' ? 0 : parseWide(text, 0n, error);
