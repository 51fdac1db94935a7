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

/** A body as it arrives. As a string, one that came in crumbs would take many times its length of the heap. */
class BodyBytes {
  private buffer = Buffer.alloc(0);
  private length = 0;

  constructor(private readonly mostBytes: number) {}

  /** It takes one byte too many, which shows that the body is cut. */
  get room(): number {
    return this.mostBytes + 1 - this.length;
  }

  add(piece: string): void {
    const needed = this.length + piece.length;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer, Buffer.alloc(needed)]);
    this.length += this.buffer.write(piece, this.length, 'latin1');
  }

  whole(): Body {
    return { bytes: this.buffer.toString('latin1', 0, Math.min(this.length, this.mostBytes)), isCut: this.room === 0 };
  }
}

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
    const body = new BodyBytes(mostBytes);
    await this.readInto(body, length);
    return body.whole();
  }

  async chunkedBody(mostBytes: number): Promise<Body> {
    const body = new BodyBytes(mostBytes);
    for (;;) {
      const size = Number.parseInt(/^[\da-f]{1,16}(?![\da-f])/i.exec(await this.bodyLine())?.[0] ?? '', 16);
      if (Number.isNaN(size)) throw new TransferError(Failures.receiving);
      if (size === 0) break;
      await this.readInto(body, size);
      if (body.room === 0) return body.whole();
      if (!/^\r*\n/.test(await this.bodyLine())) throw new TransferError(Failures.receiving);
    }
    // Trailing headers are of no use to anyone here.
    while (!/^\r?\n/.test(await this.bodyLine()));
    return body.whole();
  }

  /** Leaves the socket to others. */
  async release(): Promise<void> {
    await this.pieces.return?.();
  }

  private async readInto(body: BodyBytes, length: number | undefined): Promise<void> {
    let wanted = Math.min(length ?? Number.POSITIVE_INFINITY, body.room);
    while (wanted > 0 && (this.unread !== '' || (await this.fill()))) {
      const piece = this.unread.slice(0, wanted);
      this.unread = this.unread.slice(piece.length);
      body.add(piece);
      wanted -= piece.length;
    }
    if (length !== undefined && wanted > 0) throw new TransferError(Failures.partial);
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
