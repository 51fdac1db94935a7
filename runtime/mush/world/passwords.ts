/** Passwords are stored as PennMUSH stores them, and every form that it has ever stored is accepted. */
import { createHash, randomInt, timingSafeEqual } from 'node:crypto';
import desCrypt from 'unix-crypt-td-js';
import { isLatin1 } from '../../host/text/utf8.ts';
import { bytesOf } from '../../host/text/world-text.ts';
import { md4, sha0 } from '../values/legacy-hashes.ts';
import type { MushObject } from './object.ts';
import { now } from './text.ts';

const ATTRIBUTE = 'XYXXY';
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

export const randomWord = (length: number): string =>
  Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

function digest(algorithm: string, text: string): Buffer | undefined {
  const bytes = Buffer.from(text, 'latin1');
  if (/^sha0?$/i.test(algorithm)) return sha0(bytes);
  if (/^md4$/i.test(algorithm)) return md4(bytes);
  try {
    return createHash(algorithm).update(bytes).digest();
  } catch {
    return undefined;
  }
}

function same(stored: string, computed: string | undefined): boolean {
  return (
    stored.length === computed?.length &&
    timingSafeEqual(Buffer.from(stored, 'latin1'), Buffer.from(computed, 'latin1'))
  );
}

export function setPassword(player: MushObject, password: string): void {
  const salt = randomWord(2);
  const bytes = bytesOf(password, player.world.isUnicode);
  player.world.putAttribute(
    player,
    ATTRIBUTE,
    `2:sha512:${salt}${digest('sha512', salt + bytes)?.toString('hex')}:${now()}`,
  );
}

/** `XX` and two words of SHA-0, in the byte order of the machine that stored them; or crypt(3) with the salt `XX`. */
function oldForms(password: string): string[] {
  const hash = sha0(Buffer.from(password, 'latin1'));
  return [
    `XX${hash.readUInt32BE(0)}${hash.readUInt32BE(4)}`,
    `XX${hash.readUInt32LE(0)}${hash.readUInt32LE(4)}`,
    desCrypt(password, 'XX'),
  ];
}

function matches(stored: string, password: string): boolean {
  const [, version, algorithm, hash] = /^([12]):(\w+):([0-9a-zA-Z]+):\d+/.exec(stored) ?? [];
  if (version) {
    const salt = hash.slice(0, version === '2' ? 2 : 0);
    return same(hash.slice(salt.length), digest(algorithm, salt + password)?.toString('hex'));
  }
  // Databases converted from TinyMUX.
  const mux = /^\$(\w+)\$([^$]*)\$(.+)$/.exec(stored);
  if (mux) return same(mux[3], digest(mux[1], mux[2] + password)?.toString('base64'));
  if (stored.startsWith('XX')) return oldForms(password).some((form) => same(stored, form));
  // The oldest games kept passwords as they were typed. A hash must never pass for one.
  return password.length >= 4 && !/^(?:\$|\d+:\w+:)/.test(stored) && same(stored, password);
}

/** A player who has no password accepts any. One that is stored in an old form is stored anew once it has been given. */
export function checkPassword(player: MushObject, password: string): boolean {
  const stored = player.attributes.get(ATTRIBUTE)?.value;
  if (stored === undefined) return true;
  // A password may have been set in Latin-1, before the game had `--unicode`.
  const forms = new Set([bytesOf(password, player.world.isUnicode), password]);
  const right = [...forms].some((form) => isLatin1(form) && matches(stored, form));
  if (right && !stored.startsWith('2:')) setPassword(player, password);
  return right;
}
