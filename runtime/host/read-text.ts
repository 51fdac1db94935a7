/** Undoes what editors, archivers and other systems do to a text file, so that readers see only bytes and line feeds. */
import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** A file that cannot be used. The message names the file, the line when there is one, and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly file: string,
    readonly line: number | null,
    readonly reason: string,
  ) {
    super(`${file}${line === null ? '' : `:${line}`}: ${reason}`);
  }
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const MOST_UNPACKED_BYTES = 2 ** 31 - 1;

/** By their first bytes: what we can name but not read. */
const OTHER_PACKINGS: readonly (readonly [RegExp, string])[] = [
  [/^BZh[1-9]1AY&SY/, 'compressed with bzip2; unpack it first'],
  [/^\xfd7zXZ\x00/, 'compressed with xz; unpack it first'],
  [/^\x28\xb5\x2f\xfd/, 'compressed with zstd; unpack it first'],
  [/^\x1f\x9d/, 'compressed with compress; unpack it first'],
  [/^PK\x03\x04/, 'a zip archive; unpack it first'],
  [/^[\s\S]{257}ustar(\x0000| {2}\x00)/, 'a tar archive; unpack it first'],
  [/^(\xff\xfe\x00\x00|\x00\x00\xfe\xff)/, 'in UTF-32; convert it to UTF-8 first'],
];

/**
 * Unpacks gzip, turns UTF-16 into UTF-8, drops a byte order mark, and turns CRLF or CR into LF when lines end so.
 * Blanks that have been added to every line are removed. Any other file comes back as it is, whatever its encoding.
 */
export function decodeText(bytes: Buffer, name: string): Buffer {
  const unpacked = bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, name) : bytes;
  const start = unpacked.toString('latin1', 0, 265);
  const packing = OTHER_PACKINGS.find(([magic]) => magic.test(start));
  if (packing) throw new InputError(name, null, `the file is ${packing[1]}`);
  const text = fromUtf16(unpacked, start, name) ?? unpacked;
  return withoutPadding(withLineFeeds(text.toString('latin1', 0, 3) === '\xef\xbb\xbf' ? text.subarray(3) : text));
}

const READ_FAILURES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EACCES', 'permission to read it is denied'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ENOTDIR', 'this path uses a file as if it were a folder'],
  ['ELOOP', 'its symbolic links lead in a circle'],
  ['ENAMETOOLONG', 'the name is too long'],
]);

export function readText(path: string): Buffer {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(path, null, READ_FAILURES.get(code ?? '') ?? message);
  }
  return decodeText(bytes, path);
}

function gunzip(bytes: Buffer, name: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_UNPACKED_BYTES });
  } catch (error) {
    throw new InputError(name, null, `the file is gzip that cannot be unpacked: ${(error as Error).message}`);
  }
}

function fromUtf16(bytes: Buffer, start: string, name: string): Buffer | null {
  const isLittleEndian = /^(\xff\xfe|([^\x00]\x00){4})/.test(start);
  if (!isLittleEndian && !/^(\xfe\xff|(\x00[^\x00]){4})/.test(start)) return null;
  if (bytes.length % 2 !== 0) throw new InputError(name, null, 'the file is UTF-16 that ends inside a character');
  if (bytes.length / 2 > constants.MAX_STRING_LENGTH) {
    throw new InputError(name, null, 'the file is too large to convert from UTF-16; convert it to UTF-8 first');
  }
  return Buffer.from((isLittleEndian ? bytes : Buffer.from(bytes).swap16()).toString('utf16le'), 'utf8');
}

function withLineFeeds(bytes: Buffer): Buffer {
  if (!bytes.includes(LINE_FEED))
    return Buffer.from(bytes.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte)));
  if (bytes[bytes.indexOf(LINE_FEED) - 1] !== CARRIAGE_RETURN) return bytes;
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== CARRIAGE_RETURN || bytes[i + 1] !== LINE_FEED) result[length++] = bytes[i];
  }
  return result.subarray(0, length);
}

/** A string in a database may end in blanks, so only what all lines share can be told from content. */
function withoutPadding(bytes: Buffer): Buffer {
  const firstEnd = bytes.indexOf(LINE_FEED);
  const padding = /[ \t]*$/.exec(bytes.toString('latin1', Math.max(firstEnd - 200, 0), Math.max(firstEnd, 0)))?.[0];
  if (!padding || firstEnd === bytes.length - 1) return bytes;
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(LINE_FEED, start);
    if (end < 0) end = bytes.length;
    const isPadded = bytes.toString('latin1', Math.max(start, end - padding.length), end) === padding;
    if (!isPadded && end > start && end < bytes.length) return bytes;
    length += bytes.copy(result, length, start, isPadded ? end - padding.length : end);
    if (end < bytes.length) result[length++] = LINE_FEED;
  }
  return result.subarray(0, length);
}

/** Turns the system's refusal of a file into an `InputError`. Any other error is given back as it is. */
export function asInputError(error: unknown): unknown {
  const { path, code = '', message } = error as NodeJS.ErrnoException;
  return typeof path === 'string' ? new InputError(path, null, READ_FAILURES.get(code) ?? message) : error;
}

/** Runs `action`, and adds to `errors` an `InputError` that it throws, or a file that the system refuses it. */
export function collectInputError(errors: InputError[], action: () => void): void {
  try {
    action();
  } catch (error) {
    const named = asInputError(error);
    if (!(named instanceof InputError)) throw error;
    errors.push(named);
  }
}
