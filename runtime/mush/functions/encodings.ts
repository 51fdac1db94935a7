import { createRequire } from 'node:module';
import { bytesOf, textOf, worldEncoding, worldText } from '../../host/text/world-text.ts';
import { group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { fail } from '../values/errors.ts';
import { md4, sha0 } from '../values/legacy-hashes.ts';
import { joinList } from '../values/lists.ts';
import { MarkedText } from '../values/marked-text.ts';
import { stripMarkup } from '../values/markup.ts';
import { hideUnprintable } from '../values/text-operations.ts';
import { isTrue } from '../values/value.ts';
import { splitOnce } from '../world/text.ts';
import { define, definePlain, GREEDY } from './define.ts';

type Crypto = typeof import('node:crypto');

const INVALID_ARGUMENT = '#-1 INVALID ARGUMENT';
const UNSUPPORTED = '#-1 UNSUPPORTED DIGEST TYPE';
const CONVERSION_ERROR = '#-1 CONVERSION ERROR';

const bytes = (text: string): Buffer => Buffer.from(text, worldEncoding());

let loaded: { crypto: Crypto; algorithms: Set<string> } | undefined;

/** Loaded on first use, which keeps it out of start-up. */
function hashing(): NonNullable<typeof loaded> {
  if (!loaded) {
    const crypto: Crypto = createRequire(import.meta.url)('node:crypto');
    loaded = { crypto, algorithms: new Set(crypto.getHashes().map((name) => name.toLowerCase())) };
  }
  return loaded;
}

function digest(frame: Frame, algorithm: string, text: string): string {
  const { crypto, algorithms } = hashing();
  if (algorithm === 'md4') return md4(bytes(text)).toString('hex');
  if (algorithms.has(algorithm)) return crypto.createHash(algorithm).update(text, worldEncoding()).digest('hex');
  return algorithm === 'sha' && frame.world.config.spec_results ? sha0(bytes(text)).toString('hex') : UNSUPPORTED;
}

/** Colour may come out of an encoded text, but no other markup and no control characters. */
function decode64(text: string): string {
  if (!/^[A-Za-z\d+/]*={0,2}$/.test(text)) return '';
  const decoded = textOf(Buffer.from(text.slice(0, text.length - (text.length % 4)), 'base64').toString('latin1'));
  return decoded.replace(
    /(\x02c[hifunxrgybcmwXRGYBCMW/a]*\x03)|[\0-\x1f\x7f-\x9f]/g,
    (character, color?: string) => color ?? (character === '\x02' ? fail(CONVERSION_ERROR) : '?'),
  );
}

const printableAscii = (text: string): string => text.replace(/[^ -~]/g, '');

/** A Vigenère cipher over printable ASCII. It drops every other character, but with `--unicode` only the controls. */
function cipher(text: string, password: string, direction: 1 | -1): string {
  const key = printableAscii(stripMarkup(password));
  if (key === '') return text;
  const marked = MarkedText.parse(text);
  const shifted = bytes(worldText.isUnicode ? marked.text.replace(/\p{Cc}/gu, '') : printableAscii(marked.text));
  for (let at = 0; at < shifted.length; at++) {
    if (shifted[at] > 0x7f) continue;
    shifted[at] = ((shifted[at] - 32 + direction * (key.charCodeAt(at % key.length) - 32) + 95) % 95) + 32;
  }
  return marked.withText(shifted.toString(worldEncoding())).slice();
}

const escapedByte = (_escape: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));

const urlDecode = (text: string): string =>
  hideUnprintable(textOf(bytesOf(text).replace(/%([\da-f]{2})/gi, escapedByte)));

const percentEncoded = (byte: string): string => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`;

/** `encodeURIComponent` is quick, but would spell accented letters in UTF-8, and leaves five marks alone. */
const urlEncode = (text: string): string =>
  /[^\0-\x7f]/.test(text)
    ? bytesOf(text).replace(/[^\w.~-]/g, percentEncoded)
    : encodeURIComponent(text).replace(/[!'()*]/g, percentEncoded);

export const encodings = group('Digests and encodings', {
  digest: define(
    'algorithm[, text]',
    'A hash in hexadecimal. `digest(list)` names the algorithms.',
    (frame, algorithm, text) => {
      if (text !== undefined) return digest(frame, algorithm.toLowerCase(), text);
      const names = [...hashing().algorithms, 'md4'].filter((name) => !/rsa|ssl|^r\w*md$|^rmd/.test(name));
      return algorithm === 'list' ? names.sort().join(' ').toUpperCase() : INVALID_ARGUMENT;
    },
    GREEDY,
  ),
  sha0: define('text', 'The SHA-0 hash, for old code that stored one.', (_, text) => sha0(bytes(text)).toString('hex')),
  hmac: define(
    'algorithm, key, text[, encoding]',
    'A keyed hash, in `base16` or `base64`.',
    (_, algorithm, key, text, encoding = 'base16') => {
      if (!/^base(?:16|64)$/i.test(encoding)) return INVALID_ARGUMENT;
      const { crypto, algorithms } = hashing();
      if (!algorithms.has(algorithm.toLowerCase()) || /^shake/i.test(algorithm)) return UNSUPPORTED;
      return crypto
        .createHmac(algorithm, bytes(key))
        .update(text, worldEncoding())
        .digest(encoding.endsWith('64') ? 'base64' : 'hex');
    },
  ),
  encode64: define('text', 'The text in base 64.', (_, text) => bytes(text).toString('base64'), GREEDY),
  decode64: define('text', 'Decodes base 64.', (_, text) => decode64(text), GREEDY),
  encrypt: define(
    'text, password[, encode]',
    'Obscures text with a weak cipher; `encode` gives base 64.',
    (_, text, password, encode = '') => {
      const secret = cipher(text, password, 1);
      return isTrue(encode) ? bytes(secret).toString('base64') : secret;
    },
  ),
  decrypt: define('text, password[, encoded]', 'Undoes `encrypt`.', (_, text, password, encoded = '') =>
    cipher(isTrue(encoded) ? decode64(text) : text, password, -1),
  ),
  urlencode: definePlain('text', 'Percent-encodes text for a URL.', (_, text) => urlEncode(text), GREEDY),
  urldecode: definePlain('text', 'Undoes `urlencode`.', (_, text) => urlDecode(text), GREEDY),
  formdecode: definePlain(
    'form[, field[, separator]]',
    "The values of a form's field, or the names of its fields.",
    (_, form, field, separator) => {
      const pairs = (form.match(/[^&]*&|[^&]+/g) ?? []).map((pair) => urlDecode(pair.replace(/&$/, '')));
      if (!field)
        return joinList(
          pairs.map((pair) => splitOnce(pair, '=')[0]),
          separator,
        );
      return joinList(
        pairs.filter((pair) => pair.startsWith(`${field}=`)).map((pair) => pair.slice(field.length + 1)),
        separator,
      );
    },
  ),
});
