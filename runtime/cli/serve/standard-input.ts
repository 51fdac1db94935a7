import type { Interface } from 'node:readline';
import { toByteString } from '../../moo/values/strings.ts';

/** Lines of standard input, as bytes. It is not touched until a line is wanted. */
export class StandardInput {
  private opened: Promise<[Interface, AsyncIterator<string>]> | null = null;

  /** Null at the end. */
  async readLine(prompt = ''): Promise<string | null> {
    this.opened ??= import('node:readline').then(({ createInterface }) => {
      const reader = createInterface({ input: process.stdin, terminal: false });
      return [reader, reader[Symbol.asyncIterator]()];
    });
    if (process.stdin.isTTY) process.stdout.write(prompt);
    const next = await (await this.opened)[1].next();
    return next.done ? null : toByteString(next.value);
  }

  close(): void {
    this.opened?.then(([reader]) => reader.close());
  }
}
