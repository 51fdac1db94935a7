/**
 * Reads the parts of an HTTP/1 message from a socket, as bytes in strings. Node's own parser refuses much that libcurl
 * and PennMUSH take, and worlds talk to old scripts and small devices that rely on that.
 */
import type { Readable } from 'node:stream';
import { Failures, TooLarge, TransferError } from './failures.ts';

export type Field = readonly [name: string, value: string];

export interface Body {
  readonly bytes: string;
  /** Whether there was more than was wanted. */
  readonly isCut: boolean;
}

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const LONGEST_LINE = 100 * 1024;
const MOST_HEAD_BYTES = 256 * 1024;

export const valuesOf = (fields: readonly Field[], lowerName: string): string[] =>
  fields.filter(([name]) => name.toLowerCase() === lowerName).map(([, value]) => value);

/** The items of a header that is a list, in lower case. */
export const itemsOf = (fields: readonly Field[], lowerName: string): string[] =>
  valuesOf(fields, lowerName).flatMap((value) => value.toLowerCase().match(/[^\s,]+/g) ?? []);

/** The last that is given counts. One too great to hold is no length at all. */
export function lengthOf(fields: readonly Field[]): number | undefined {
  const lengths = valuesOf(fields, 'content-length').map((value) => Number(/^\+?\d+/.exec(value)?.[0]));
  if (lengths.some(Number.isNaN)) throw new TransferError(Failures.weird);
  return lengths.findLast(Number.isSafeInteger);
}

export const isChunked = (fields: readonly Field[]): boolean =>
  itemsOf(fields, 'transfer-encoding').includes('chunked');

const withoutBlanks = (text: string): string => text.replace(/^[ \t]+|(?<![ \t\r\n])[ \t\r\n]+$|^[\r\n]+$/g, '');

export class MessageReader {
  /** The first lines and the headers that have been read, as they were sent. */
  heads = '';
  private unread = '';
  private readonly pieces: AsyncIterator<Buffer>;

  constructor(socket: Readable) {
    this.pieces = socket.iterator({ destroyOnReturn: false });
  }

  /** The next bytes, left unread. There are fewer only at the end. */
  async peek(count: number): Promise<string> {
    while (this.unread.length < count && (await this.fill()));
    return this.unread.slice(0, count);
  }

  /** A line of the head, with its ending. Undefined at the end of the input. */
  async headLine(): Promise<string | undefined> {
    const line = await this.line();
    this.heads += line ?? '';
    if (this.heads.length > MOST_HEAD_BYTES) throw new TooLarge();
    return line;
  }

  /** The headers, up to an empty line or the end of the input. A line that begins with a blank continues the last. */
  async fields(): Promise<Field[]> {
    const fields: [string, string][] = [];
    for (let line = await this.headLine(); line && !/^[\r\n]/.test(line); line = await this.headLine()) {
      const last = /^[ \t]/.test(line) ? fields.at(-1) : undefined;
      const colon = line.indexOf(':');
      if (line.includes('\0') || (last === undefined && colon < 0)) throw new TransferError(Failures.weird);
      if (last) last[1] += ` ${withoutBlanks(line)}`;
      else fields.push([line.slice(0, colon), withoutBlanks(line.slice(colon + 1))]);
    }
    return fields;
  }

  /** Reads so many bytes, or without a length until the end of the input. */
  async plainBody(length: number | undefined, mostBytes: number): Promise<Body> {
    const wanted = Math.min(length ?? Number.POSITIVE_INFINITY, mostBytes + 1);
    const bytes = await this.peek(wanted);
    this.unread = this.unread.slice(wanted);
    if (length !== undefined && bytes.length < wanted) throw new TransferError(Failures.partial);
    return { bytes: bytes.slice(0, mostBytes), isCut: bytes.length > mostBytes };
  }

  async chunkedBody(mostBytes: number): Promise<Body> {
    let bytes = '';
    for (;;) {
      const size = Number.parseInt(/^[\da-f]{1,16}(?![\da-f])/i.exec(await this.bodyLine())?.[0] ?? '', 16);
      if (Number.isNaN(size)) throw new TransferError(Failures.receiving);
      if (size === 0) break;
      const chunk = await this.plainBody(size, mostBytes - bytes.length);
      bytes += chunk.bytes;
      if (chunk.isCut) return { bytes, isCut: true };
      if (!/^\r*\n/.test(await this.bodyLine())) throw new TransferError(Failures.receiving);
    }
    // Trailing headers are of no use to anyone here.
    while (!/^\r?\n/.test(await this.bodyLine()));
    return { bytes, isCut: false };
  }

  /** Leaves the socket to others. */
  async release(): Promise<void> {
    await this.pieces.return?.();
  }

  private async bodyLine(): Promise<string> {
    const line = await this.line();
    if (line === undefined) throw new TransferError(Failures.partial);
    return line;
  }

  private async line(): Promise<string | undefined> {
    for (let searched = 0; ; ) {
      const end = this.unread.indexOf('\n', searched) + 1;
      searched = end || this.unread.length;
      if (searched > LONGEST_LINE) throw new TooLarge();
      if (end > 0) {
        const line = this.unread.slice(0, end);
        this.unread = this.unread.slice(end);
        return line;
      }
      if (!(await this.fill())) return undefined;
    }
  }

  private async fill(): Promise<boolean> {
    const { done, value } = await this.pieces.next();
    if (!done) this.unread += value.toString('latin1');
    return !done;
  }
}
