import { worldEncoding } from '../../../host/text/world-text.ts';

const CHUNK = 1 << 16;

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** Writes what a `Scanner` reads, and hands it on in chunks. */
export class Printer {
  private pending = '';

  constructor(private readonly write: (chunk: Buffer) => void) {}

  line(text: string | number): void {
    this.pending += `${text}\n`;
    if (this.pending.length > CHUNK) this.flush();
  }

  /** `label` carries its own indentation. */
  field(label: string, value: string | number): void {
    this.line(`${label} ${typeof value === 'string' ? quoted(value) : value}`);
  }

  dbref(label: string, id: number): void {
    this.line(`${label} #${id}`);
  }

  /** What has been printed already. */
  bytes(chunk: Buffer): void {
    if (this.pending !== '') this.flush();
    this.write(chunk);
  }

  flush(): void {
    this.write(Buffer.from(this.pending, worldEncoding()));
    this.pending = '';
  }
}

export function printed(print: (out: Printer) => void): Buffer {
  const chunks: Buffer[] = [];
  const out = new Printer((chunk) => chunks.push(chunk));
  print(out);
  out.flush();
  return Buffer.concat(chunks);
}
