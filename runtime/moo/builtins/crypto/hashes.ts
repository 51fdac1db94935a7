/** Digests and HMACs, of a string, of the bytes of a binary string, or of any value's literal. */
import { createHash, createHmac, type Hash, type Hmac } from 'node:crypto';
import { bytesOf } from '../../../host/text/world-text.ts';
import {
  binaryArgument,
  E_INVARG,
  foldCase,
  isTrue,
  noteWork,
  raise,
  toLiteral,
  type Value,
} from '../../values/index.ts';
import { builtin } from '../declare.ts';

const HASHES = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'ripemd160'];
const HMACS = ['sha1', 'sha256'];

const SUBJECTS = [
  { prefix: 'string', param: 'str text', noun: 'a string', subjectBytes: (text: Value) => bytesOf(text as string) },
  {
    prefix: 'binary',
    param: 'str binary',
    noun: "a binary string's bytes",
    subjectBytes: (text: Value) => binaryArgument(text as string),
  },
  {
    prefix: 'value',
    param: 'any value',
    noun: "a value's literal",
    subjectBytes: (value: Value) => bytesOf(toLiteral(value)),
  },
] as const;

function oneOf(known: string[], algorithm = 'sha256'): string {
  const name = foldCase(algorithm);
  return known.includes(name) ? name : raise(E_INVARG);
}

function digest(hash: Hash | Hmac, bytes: string, asBinary: Value = 0): string {
  noteWork(bytes.length + 1024);
  const hex = hash.update(bytes, 'latin1').digest('hex').toUpperCase();
  return isTrue(asBinary) ? hex.replace(/../g, '~$&') : hex;
}

export const hashBuiltins = SUBJECTS.flatMap(({ prefix, param, noun, subjectBytes }) => [
  builtin({
    name: `${prefix}_hash`,
    params: [param, 'str algorithm?', 'any asBinary?'],
    returns: 'str',
    summary: `The digest of ${noun} in hexadecimal: sha256, or another of ${HASHES.join(', ')}.`,
    run: (_frame, subject, algorithm, asBinary) =>
      digest(createHash(oneOf(HASHES, algorithm)), subjectBytes(subject), asBinary),
  }),
  builtin({
    name: `${prefix}_hmac`,
    params: [param, 'str key', 'str algorithm?', 'any asBinary?'],
    returns: 'str',
    summary: `The HMAC of ${noun}, by sha256 or sha1. The key is a binary string.`,
    run(_frame, subject, key, algorithm, asBinary) {
      const hmac = createHmac(oneOf(HMACS, algorithm), Buffer.from(binaryArgument(key), 'latin1'));
      return digest(hmac, subjectBytes(subject), asBinary);
    },
  }),
]);
