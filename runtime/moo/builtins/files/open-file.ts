import { closeSync, constants, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { checkStringLength, pace } from '../../values/index.ts';
import { FILE_WORK } from './access.ts';

const { O_APPEND, O_CREAT, O_NONBLOCK, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } = constants;
const BLOCK_BYTES = 16384;
const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);

/** `r`, `w` or `a`; `+` for both directions; text or binary; flushing or not. */
export const OPEN_MODE = /^[rwa][-+][tb][fn]$/;

/** A file with a position, read and written as byte strings. Reads are buffered; writes never are, so none is lost. */
export class OpenFile {
  readonly descriptor: number;
  readonly isReadable: boolean;
  readonly isWritable: boolean;
  readonly isBinary: boolean;
  position = 0;
  /** Whether a read has met the end since the last seek. */
  hitEnd = false;
  /** What stands in the file from `position` on, as far as it has been read. */
  private ahead = '';

  constructor(
    path: Buffer,
    readonly name: string,
    readonly mode: string,
  ) {
    this.isReadable = mode[0] === 'r' || mode[1] === '+';
    this.isWritable = mode[0] !== 'r' || mode[1] === '+';
    this.isBinary = mode[2] === 'b';
    const access = mode[1] === '+' ? O_RDWR : this.isReadable ? O_RDONLY : O_WRONLY;
    const creation = mode[0] === 'r' ? 0 : O_CREAT | (mode[0] === 'w' ? O_TRUNC : O_APPEND);
    // Opening a named pipe would otherwise wait for its other end.
    this.descriptor = openSync(path, access | creation | O_NONBLOCK);
    if (mode.startsWith('a-')) this.position = this.size;
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  seek(position: number): void {
    this.position = position;
    this.ahead = '';
    this.hitEnd = false;
  }

  /** Fewer bytes at the end of the file. */
  read(count: number): string {
    let bytes = '';
    while (bytes.length < count && this.fill()) {
      bytes += this.consume(Math.min(count - bytes.length, this.ahead.length));
      checkStringLength(bytes.length);
    }
    return bytes;
  }

  /** With its newline, if it has one; empty at the end of the file. */
  readLine(): string {
    let line = '';
    while (this.fill()) {
      const end = this.ahead.indexOf('\n') + 1;
      line += this.consume(end || this.ahead.length);
      checkStringLength(line.length);
      if (end > 0) break;
    }
    return line;
  }

  write(bytes: string): void {
    pace(bytes.length + FILE_WORK);
    const appends = this.mode[0] === 'a';
    const buffer = Buffer.from(bytes, 'latin1');
    this.ahead = '';
    for (let done = 0; done < buffer.length; ) {
      done += writeSync(this.descriptor, buffer, done, buffer.length - done, appends ? null : this.position + done);
    }
    this.position = appends ? this.size : this.position + buffer.length;
  }

  flush(): void {
    this.ahead = '';
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private fill(): boolean {
    if (this.ahead === '') {
      pace(BLOCK_BYTES);
      this.ahead = block.toString('latin1', 0, readSync(this.descriptor, block, 0, BLOCK_BYTES, this.position));
      this.hitEnd = this.ahead === '';
    }
    return this.ahead !== '';
  }

  private consume(count: number): string {
    const bytes = this.ahead.slice(0, count);
    this.ahead = this.ahead.slice(count);
    this.position += count;
    return bytes;
  }
}
