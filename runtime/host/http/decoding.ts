/** Undoes the compression of a body. */
import { promisify } from 'node:util';
import { Failures, TooLarge, TransferError } from './failures.ts';

export const ACCEPTED_ENCODINGS = 'deflate, gzip, br';
const MOST_ENCODINGS = 5;

async function decodeOnce(bytes: Buffer, encoding: string, maxOutputLength: number): Promise<Buffer> {
  const zlib = await import('node:zlib');
  // A stream that stops short gives what it has.
  const options = { maxOutputLength, finishFlush: zlib.constants.Z_SYNC_FLUSH };
  switch (encoding) {
    case 'identity':
    case 'none':
    case 'chunked':
      return bytes;
    case 'gzip':
    case 'x-gzip':
      return promisify(zlib.unzip)(bytes, options);
    case 'deflate': {
      // Some servers leave out the two bytes of zlib's header.
      const hasHeader = bytes.length > 1 && (bytes[0] & 15) === 8 && bytes.readUInt16BE() % 31 === 0;
      return promisify(hasHeader ? zlib.inflate : zlib.inflateRaw)(bytes, options);
    }
    case 'br':
      return promisify(zlib.brotliDecompress)(bytes, {
        ...options,
        finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH,
      });
    default:
      throw new TransferError(Failures.encoding);
  }
}

/** `encodings` are in the order in which they were applied. */
export async function decoded(body: string, encodings: readonly string[], mostBytes: number): Promise<string> {
  if (body === '' || encodings.length === 0) return body;
  if (encodings.length > MOST_ENCODINGS) throw new TransferError(Failures.encoding);
  let bytes: Buffer = Buffer.from(body, 'latin1');
  try {
    for (const encoding of encodings.toReversed()) bytes = await decodeOnce(bytes, encoding, mostBytes);
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? new TooLarge() : new TransferError(Failures.encoding);
  }
  return bytes.toString('latin1');
}
