import { bytesOf } from '../../../host/text/world-text.ts';
import type { Int } from '../../values/index.ts';
import { escapeLine } from './format.ts';

const CHUNK_BYTES = 1 << 18;
const LINE_FEED = 10;
const ZERO = 48;
/** Below this, copying by hand is quicker than a call into Node. */
const SHORT_LINE = 24;
const LONG_TEXT = 1024;

/** Takes the next bytes of a file. The buffer is used again afterwards. */
export type Sink = (chunk: Buffer) => void;

/** Writes lines in chunks, so that a dump needs no memory in proportion to the world. */
export class LineWriter {
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private used = 0;

  constructor(private readonly sink: Sink) {}

  line(text: string): void {
    const line = bytesOf(text);
    const { chunk } = this;
    if (this.used + line.length >= CHUNK_BYTES) this.flush();
    if (line.length < SHORT_LINE) for (let i = 0; i < line.length; i++) chunk[this.used++] = line.charCodeAt(i);
    else if (line.length < CHUNK_BYTES) this.used += chunk.write(line, this.used, 'latin1');
    else this.sink(Buffer.from(line, 'latin1'));
    chunk[this.used++] = LINE_FEED;
  }

  /** The start of a line, which the next write goes on with. */
  words(words: string): void {
    this.line(words);
    this.used--;
  }

  /** A MOO string. */
  text(text: string): void {
    // Reading a joined string makes V8 copy it for good, unless it is read as part of another.
    if (text.length < LONG_TEXT) this.line(escapeLine(text));
    else this.line(escapeLine(`${text} `).slice(0, -1));
  }

  integer(value: Int): void {
    if (typeof value === 'number' && value >= 0 && value <= 9 && this.used + 2 <= CHUNK_BYTES) {
      this.chunk[this.used++] = ZERO + value;
      this.chunk[this.used++] = LINE_FEED;
    } else {
      this.line(`${value}`);
    }
  }

  /** A line that starts with a period would end the program, so it is given a space before it. */
  program(source: string): void {
    if (source !== '') this.line(source.replace(/\0|\x10\x1e/g, escapeLine).replace(/(^|\n)\./g, '$1 .'));
    this.line('.');
  }

  flush(): void {
    if (this.used > 0) this.sink(this.chunk.subarray(0, this.used));
    this.used = 0;
  }
}
