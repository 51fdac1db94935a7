/** Unix password hashes: DES, MD5, SHA-256, SHA-512 and bcrypt. */
import * as crypto from 'node:crypto';
import desCrypt from 'unix-crypt-td-js';
import { runOnThread } from '../../../host/background.ts';
import { bytesOf } from '../../../host/text/world-text.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { E_INVARG, E_PERM, fromBinary, noteWork, raise } from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';
import { builtin } from '../declare.ts';
import { bcryptDigest, bcryptJob } from './bcrypt.ts';
import { CRYPT_DIGITS, cryptDigits, type DigestJob, printDigest, stretch } from './digest-crypt.ts';
import { awaitHash } from './slow-hash.ts';

/** The start of a salt. `cost` is 0 when it states none. */
interface Scheme {
  readonly algorithm: DigestJob['algorithm'] | 'bcrypt' | 'des';
  readonly tag: string;
  readonly cost: number;
  readonly rest: string;
}

const DEFAULT_ROUNDS = 5000;
const QUICK_ROUNDS = 50000;
const DEFAULT_BCRYPT_COST = 5;
const QUICK_BCRYPT_COST = 10;
/** The cost of MD5-crypt and SHA-crypt grows with the password, so C's library refuses long ones. */
const LONGEST_PASSWORD = 511;
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const BCRYPT_DIGITS = `./${BASE64_DIGITS.slice(0, -2)}`;

/** What C's `crypt` gives for a salt that it cannot use: never equal to that salt. */
const refusal = (salt: string): string => (salt.startsWith('*0') ? '*1' : '*0');

const respell = (text: string, from: string, to: string): string =>
  text.replace(/./g, (digit) => to[from.indexOf(digit)] ?? '');

const bcryptDigits = (bytes: Uint8Array): string =>
  respell(Buffer.from(bytes).toString('base64'), BASE64_DIGITS, BCRYPT_DIGITS);

/** Null when the cost is malformed or out of range. */
function parseScheme(salt: string): Scheme | null {
  const tag = /^\$(?:[156]|2[abxy])\$/.exec(salt)?.[0];
  if (tag === undefined) return { algorithm: 'des', tag: '', cost: 0, rest: salt };
  const after = salt.slice(tag.length);
  if (tag === '$1$') return { algorithm: 'md5', tag, cost: 0, rest: after };
  const algorithm = tag === '$5$' ? 'sha256' : tag === '$6$' ? 'sha512' : 'bcrypt';
  const isBcrypt = algorithm === 'bcrypt';
  if (isBcrypt ? !after.includes('$') : !after.startsWith('rounds=') || !after.includes('$'))
    return { algorithm, tag, cost: 0, rest: after };
  const stated = (isBcrypt ? /^(\d+)\$([^$]*)$/ : /^rounds=(\d+)\$(.*)$/s).exec(after);
  const cost = Number(stated?.[1]);
  const isInRange = isBcrypt ? cost >= 4 && cost <= 31 && after.length > 2 : cost >= 1000 && cost <= 999999999;
  return stated !== null && isInRange ? { algorithm, tag, cost, rest: stated[2] } : null;
}

function prefixOf({ algorithm, tag, cost }: Scheme): string {
  if (algorithm === 'bcrypt') return `${tag}${`${cost || DEFAULT_BCRYPT_COST}`.padStart(2, '0')}$`;
  return cost > 0 ? `${tag}rounds=${cost}$` : tag;
}

function isPrefix({ algorithm, rest }: Scheme): boolean {
  return algorithm === 'des' ? /^$|^[./A-Za-z\d]{2}/.test(rest) : algorithm === 'md5' || !rest.includes('$');
}

function makeSalt(scheme: Scheme, random: Buffer): string {
  const { algorithm, tag } = scheme;
  if (random.length < (algorithm === 'bcrypt' ? 16 : algorithm === 'des' ? 2 : 3) || /2[bx]/.test(tag)) raise(E_INVARG);
  if (algorithm === 'des') return CRYPT_DIGITS[random[0] & 63] + CRYPT_DIGITS[random[1] & 63];
  if (algorithm === 'bcrypt') return prefixOf(scheme) + bcryptDigits(random.subarray(0, 16));
  const used = Math.min(random.length - (random.length % 3), algorithm === 'md5' ? 6 : 12);
  return prefixOf(scheme) + cryptDigits([...random.subarray(0, used)]);
}

function bcrypt(frame: Frame, password: string, salt: string, scheme: Scheme): Outcome {
  const fields = /^\$2(.)\$\d\d\$([./A-Za-z\d]{22})/.exec(salt);
  if (fields === null) return scheme.tag === '$2b$' ? refusal(salt) : raise(E_INVARG);
  const saltBytes = Buffer.from(respell(fields[2], BCRYPT_DIGITS, BASE64_DIGITS), 'base64');
  const job = bcryptJob(fields[1], password, saltBytes, scheme.cost);
  const print = (digest: Uint8Array) =>
    prefixOf(scheme) + bcryptDigits(saltBytes) + bcryptDigits(digest.subarray(0, 23));
  if (scheme.cost <= QUICK_BCRYPT_COST) return print(bcryptDigest(crypto, job));
  return awaitHash(frame, false, (signal) => runOnThread(bcryptDigest, 'node:crypto', job, signal).then(print));
}

function crypt(frame: Frame, password: string, salt: string): Outcome {
  const scheme = parseScheme(salt) ?? raise(E_INVARG, 'Invalid salt', salt);
  const { algorithm, cost, rest } = scheme;
  if (cost !== (algorithm === 'bcrypt' ? DEFAULT_BCRYPT_COST : 0) && !isWizard(frame.programmer)) {
    raise(E_PERM, 'Cannot specify non-default strength', cost);
  }
  noteWork(Number.POSITIVE_INFINITY);
  if (algorithm === 'bcrypt') return bcrypt(frame, password, salt, scheme);
  if (password.length > LONGEST_PASSWORD || /[^"-~]|[*:;\\]/.test(salt)) return refusal(salt);
  // DES uses the low seven bits of the first eight bytes.
  if (algorithm === 'des')
    return /^[./A-Za-z\d]{2}/.test(salt) ? desCrypt(password.slice(0, 8), salt.slice(0, 2)) : refusal(salt);
  const isMd5 = algorithm === 'md5';
  const job = {
    algorithm,
    password,
    salt: rest.split('$', 1)[0].slice(0, isMd5 ? 8 : 16),
    rounds: isMd5 ? 1000 : cost || DEFAULT_ROUNDS,
  };
  const print = (digest: string) => `${prefixOf(scheme)}${job.salt}$${printDigest(algorithm, digest)}`;
  if (cost <= QUICK_ROUNDS) return print(stretch(crypto, job));
  return awaitHash(frame, false, (signal) => runOnThread(stretch, 'node:crypto', job, signal).then(print));
}

export const cryptBuiltins = [
  builtin({
    name: 'salt',
    params: ['str prefix', 'str randomness'],
    returns: 'str',
    summary:
      'A salt for `crypt`, from a binary string of random bytes. The prefix is `""` (DES), `"$1$"` (MD5), ' +
      '`"$5$"` or `"$6$"` (SHA, perhaps with `rounds=N$`), or `"$2a$"` (bcrypt, perhaps with `NN$`).',
    run(_frame, prefix, randomness) {
      const scheme = parseScheme(prefix);
      if (scheme === null || !isPrefix(scheme)) raise(E_INVARG, 'Invalid prefix', prefix);
      noteWork(randomness.length);
      const random = fromBinary(randomness) ?? raise(E_INVARG, 'Invalid binary input', randomness);
      return makeSalt(scheme, Buffer.from(random, 'latin1'));
    },
  }),
  builtin({
    name: 'crypt',
    params: ['str password', 'str salt?'],
    returns: 'str',
    waits: true,
    summary: 'Hashes a password by the method that the salt names. Only a wizard may choose the cost.',
    run(frame, password, salt) {
      const chosen = salt !== undefined && salt.length >= 2 ? salt : cryptDigits([...crypto.randomBytes(2)]);
      return crypt(frame, bytesOf(password), bytesOf(chosen));
    },
  }),
];
