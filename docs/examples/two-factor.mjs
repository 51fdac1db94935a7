// A plugin for both languages: the six-digit codes of an authenticator app (RFC 6238), for a second step at login.
//   stampede serve WORLD OUTPUT --plugin docs/examples/two-factor.mjs
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

const BASE_32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const STEP_MS = 30_000;

function keyOf(secret) {
  if (!/^[A-Z2-7]{16,128}$/.test(secret)) throw new Error('That is not a secret from totp_secret()');
  const bits = [...secret].map((letter) => BASE_32.indexOf(letter).toString(2).padStart(5, '0')).join('');
  return Buffer.from(bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)));
}

function codeAt(key, step) {
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(step));
  const digest = createHmac('sha1', key).update(counter).digest();
  const number = digest.readUInt32BE(digest.at(-1) & 15) & 0x7fffffff;
  return String(number % 1_000_000).padStart(6, '0');
}

export const builtins = {
  totp_secret: {
    params: [],
    access: 'anyone',
    summary: 'A new secret, to keep for a player and to type into their authenticator app.',
    run: () => Array.from(randomBytes(32), (byte) => BASE_32[byte % 32]).join(''),
  },
  totp_check: {
    params: ['str', 'str'],
    summary: 'Whether a code is right for a secret now, allowing for a clock that is 30 seconds off.',
    run(secret, code) {
      const key = keyOf(secret);
      const now = Math.floor(Date.now() / STEP_MS);
      const isRight = (step) => timingSafeEqual(Buffer.from(codeAt(key, step)), Buffer.from(code));
      return Number(/^\d{6}$/.test(code) && [now - 1, now, now + 1].some(isRight));
    },
  },
};

export const functions = builtins;
