import { timingSafeEqual } from 'node:crypto';
import type * as HashWasm from 'hash-wasm';
import { locatePackage, runOnThread } from '../../../host/background.ts';
import { worldEncoding } from '../../../host/text/world-text.ts';
import { E_INVIND } from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { errorMap } from '../error-map.ts';
import { awaitHash } from './slow-hash.ts';

interface Parameters {
  readonly password: Uint8Array;
  readonly salt: Uint8Array;
  readonly iterations: number;
  /** In KiB. */
  readonly memorySize: number;
  readonly parallelism: number;
  readonly hashLength: number;
}

const MOST_MEMORY = 2 ** 20;
const QUICK_WORK = 2 ** 16;
const ENCODED = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$([A-Za-z\d+/]+)\$([A-Za-z\d+/]+)$/;

const argon2id = (hashes: typeof HashWasm, parameters: Parameters) =>
  hashes.argon2id({ ...parameters, outputType: 'binary' });

/** Without the package on disk, the bundled copy runs on the main thread. */
async function derive(parameters: Parameters, signal: AbortSignal): Promise<Uint8Array> {
  const path = locatePackage('hash-wasm');
  return path === undefined
    ? argon2id(await import('hash-wasm'), parameters)
    : runOnThread(argon2id, path, parameters, signal);
}

const isQuick = ({ iterations, memorySize }: Parameters): boolean => iterations * memorySize <= QUICK_WORK;

const unpadded = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64').replaceAll('=', '');

/** In the words of the reference implementation. */
function faultOf({ password, salt, iterations, memorySize, parallelism, hashLength }: Parameters): string | undefined {
  if (hashLength < 4) return 'Output is too short';
  if (salt.length < 8) return 'Salt is too short';
  if (memorySize > MOST_MEMORY || memorySize < 0) return 'Memory allocation error';
  if (memorySize < 8 * Math.max(parallelism, 1)) return 'Memory cost is too small';
  if (iterations < 1) return 'Time cost is too small';
  if (iterations >= 2 ** 32) return 'Time cost is too large';
  if (parallelism < 1) return 'Too few lanes';
  return password.length === 0 ? 'Password is too short' : undefined;
}

export const argon2Builtins = [
  builtin({
    name: 'argon2',
    params: ['str password', 'str salt', 'int iterations?', 'int kibibytes?', 'int lanes?'],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    summary: 'Hashes a password with Argon2id (by default 3 iterations, 4096 KiB, 1 lane), or gives an error map.',
    run(frame, password, salt, iterations, kibibytes, lanes) {
      const parameters = {
        password: Buffer.from(password, worldEncoding()),
        salt: Buffer.from(salt, worldEncoding()),
        iterations: Number(iterations ?? 3),
        memorySize: Number(kibibytes ?? 4096),
        parallelism: Number(lanes ?? 1),
        hashLength: 32,
      };
      const fault = faultOf(parameters);
      if (fault !== undefined) return errorMap(E_INVIND, fault);
      return awaitHash(frame, isQuick(parameters), async (signal) => {
        const hash = await derive(parameters, signal);
        const costs = `m=${parameters.memorySize},t=${parameters.iterations},p=${parameters.parallelism}`;
        return `$argon2id$v=19$${costs}$${unpadded(parameters.salt)}$${unpadded(hash)}`;
      });
    },
  }),
  builtin({
    name: 'argon2_verify',
    params: ['str hash', 'str password'],
    returns: 'count',
    waits: true,
    wizardOnly: true,
    summary: 'Whether the password gives that result of `argon2`.',
    run(frame, encoded, password) {
      const fields = ENCODED.exec(encoded);
      if (fields === null) return 0;
      const [memorySize, iterations, parallelism] = fields.slice(1, 4).map(Number);
      const [salt, hash] = fields.slice(4).map((text) => Buffer.from(text, 'base64'));
      const parameters = {
        password: Buffer.from(password, worldEncoding()),
        salt,
        iterations,
        memorySize,
        parallelism,
        hashLength: hash.length,
      };
      if (faultOf(parameters) !== undefined) return 0;
      return awaitHash(frame, isQuick(parameters), async (signal) =>
        Number(timingSafeEqual(await derive(parameters, signal), hash)),
      );
    },
  }),
];
