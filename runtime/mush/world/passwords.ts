import { createHash, randomInt, timingSafeEqual } from 'node:crypto';
import type { MushObject } from './object.ts';
import { now } from './text.ts';

const ATTRIBUTE = 'XYXXY';
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

export const randomWord = (length: number): string =>
  Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

const salted = (salt: string, password: string): string =>
  salt +
  createHash('sha512')
    .update(salt + password, 'latin1')
    .digest('hex');

export function setPassword(player: MushObject, password: string): void {
  player.world.putAttribute(player, ATTRIBUTE, `2:sha512:${salted(randomWord(2), password)}:${now()}`);
}

/** A player who has no password accepts any. */
export function checkPassword(player: MushObject, password: string): boolean {
  const stored = player.attributes.get(ATTRIBUTE)?.value;
  if (stored === undefined) return true;
  const hash = /^2:sha512:(\w{130}):/.exec(stored)?.[1];
  return hash !== undefined && timingSafeEqual(Buffer.from(hash), Buffer.from(salted(hash.slice(0, 2), password)));
}
