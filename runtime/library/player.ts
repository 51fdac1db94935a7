import { EventEmitter } from 'node:events';
import { Connection } from '../host/net/connection.ts';
import { MemoryTransport } from '../host/net/memory.ts';
import { TELNET_COMMAND } from '../host/net/telnet.ts';
import { decodeBytes, encodeUtf8 } from '../host/text/utf8.ts';

export interface ConnectOptions {
  /** Keeps the escape sequences for colour in the lines. */
  readonly color?: boolean;
}

/** A connection's place in its world. */
export interface Seat {
  /** Resolves when the world has acted on all that the connection has sent. */
  settled(): Promise<void>;
}

/** A program that only listens for events never reads, and must not fill the heap. */
const MOST_UNREAD = 10_000;
const TELNET_COMMANDS = new RegExp(TELNET_COMMAND, 'gs');
const COLOR = /\x1b\[[\d;:]*m/g;

/** A connection to a world without a socket. To the world it is like any other, and comes from 127.0.0.1. */
export class Player extends EventEmitter {
  private readonly transport = new MemoryTransport({
    received: (bytes) => this.receive(bytes),
    ended: () => this.end(),
  });
  private readonly connection = new Connection(this.transport);
  private readonly seat: Seat;
  private unfinished = '';
  /** The lines that no `type`, `until` or loop has taken yet. */
  private readonly unread: string[] = [];
  /** Collects the lines while `type` waits. */
  private reply: string[] | undefined;
  private lastTyping: Promise<unknown> = Promise.resolve();
  private readonly waiters: (() => void)[] = [];
  private hasEnded = false;

  /** Use the `connect` method of a world. */
  constructor(
    admit: (connection: Connection) => Seat,
    private readonly options: ConnectOptions,
  ) {
    super();
    this.seat = admit(this.connection);
  }

  get closed(): boolean {
    return this.hasEnded;
  }

  override on(event: 'line', listener: (line: string) => void): this;
  override on(event: 'close', listener: () => void): this;
  override on(event: string, listener: (line: string) => void): this {
    return super.on(event, listener);
  }

  /** Sends a line, or several that are joined by line feeds, and does not wait. */
  send(text: string): void {
    if (this.connection.closed) throw new Error('the connection is closed');
    this.transport.receiver?.received(`${encodeUtf8(text)}\n`);
  }

  /** Sends as `send` does, and resolves to the lines that arrive until the world has acted on it. */
  type(text: string): Promise<string[]> {
    const typing = this.lastTyping.then(async () => {
      const reply: string[] = [];
      this.send(text);
      this.reply = reply;
      await this.settled();
      this.reply = undefined;
      return reply;
    });
    this.lastTyping = typing.catch(() => {});
    return typing;
  }

  /** Resolves when the world has acted on all that was sent. A prompt that has not ended then counts as a line. */
  async settled(): Promise<void> {
    let isSettled = false;
    this.seat.settled().then(() => {
      isSettled = true;
      this.wake();
    });
    // A world that is closing hangs up, and then acts on nothing more.
    while (!isSettled && !this.hasEnded) await this.change();
    this.connection.flush();
    await Promise.resolve();
    this.endLine();
  }

  /** Resolves to the unread lines, up to the first that contains or matches `wanted`. Rejects if the connection ends. */
  async until(wanted: string | RegExp): Promise<string[]> {
    const fits = (line: string): boolean =>
      typeof wanted === 'string' ? line.includes(wanted) : line.search(wanted) >= 0;
    for (;;) {
      const found = this.unread.findIndex(fits);
      if (found >= 0) return this.unread.splice(0, found + 1);
      if (this.hasEnded) throw new Error(`the connection closed before a line with ${wanted}`);
      await this.change();
    }
  }

  /** Gives each unread line, and ends when the connection does. */
  async *[Symbol.asyncIterator](): AsyncGenerator<string, void> {
    while (this.unread.length > 0 || !this.hasEnded) {
      if (this.unread.length > 0) yield this.unread.shift() as string;
      else await this.change();
    }
  }

  /** Hangs up, and resolves when the world has been told. */
  async close(): Promise<void> {
    await this.lastTyping;
    this.transport.receiver?.finished();
    while (!this.hasEnded) await this.change();
  }

  private change(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }

  private receive(bytes: string): void {
    const lines = (this.unfinished + bytes.replace(TELNET_COMMANDS, '')).split(/\r?\n/);
    this.unfinished = lines.pop() as string;
    for (const line of lines) this.deliver(line);
  }

  private endLine(): void {
    const { unfinished } = this;
    this.unfinished = '';
    if (unfinished !== '') this.deliver(unfinished);
  }

  private deliver(bytes: string): void {
    const line = decodeBytes(this.options.color ? bytes : bytes.replace(COLOR, ''));
    if (this.reply) this.reply.push(line);
    else if (this.unread.push(line) > MOST_UNREAD) this.unread.shift();
    this.wake();
    this.emit('line', line);
  }

  private end(): void {
    this.endLine();
    this.hasEnded = true;
    this.wake();
    this.emit('close');
  }
}
