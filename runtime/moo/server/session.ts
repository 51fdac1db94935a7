import { nowInSeconds } from '../../host/clocks.ts';
import type { Connection } from '../../host/net/connection.ts';
import { TelnetDecoder } from '../../host/net/telnet.ts';
import { asciiOnly } from '../../host/text/wire.ts';
import { textOf } from '../../host/text/world-text.ts';
import { toBinary } from '../values/binary.ts';
import { List, type Obj, toArray } from '../values/index.ts';
import { type Inbox, kindOf } from './inbox.ts';
import type { LineKind } from './line-queue.ts';

/** One end of a connection. The name is the address unless a lookup found better. */
export interface Place {
  name: string;
  address: string;
  port: number;
}

export interface Origin {
  readonly listener: Obj;
  readonly printsMessages: boolean;
  readonly outbound: boolean;
  readonly local: Place;
  readonly remote: Place;
}

/** What the server says unless `$server_options` has a property of that name. */
const MESSAGES = {
  boot_msg: ['*** Disconnected ***'],
  connect_msg: ['*** Connected ***'],
  create_msg: ['*** Created ***'],
  recycle_msg: ['*** Recycled ***'],
  redirect_from_msg: ['*** Redirecting connection to new port ***'],
  redirect_to_msg: ['*** Redirecting old connection to this port ***'],
  server_full_msg: [
    '*** Sorry, but the server cannot accept any more connections right now.',
    '*** Please try again later.',
  ],
  timeout_msg: ['*** Timed-out waiting for login. ***'],
};

export type MessageName = keyof typeof MESSAGES;

const LONGEST_LINE = 5 * 1024 * 1024;
/** Anyone can open many connections, so those that have not logged in get less. */
const LONGEST_STRANGER_LINE = 128 * 1024;

/** Input is decoded this much at a time, so that little is queued beyond the inbox's limit. */
const PORTION_BYTES = 4096;
const MOST_BACKLOG_BYTES = 16384;

function overflowNotice(count: number): string {
  const lost = count === 1 ? '1 line of output to you has' : `${count} lines of output to you have`;
  return `\r\n>> Network buffer overflow: ${lost} been lost <<\r\n`;
}

/** An open connection, and the player that it stands for: a negative number until it logs in. */
export class Session {
  /** In seconds; 0 until it logs in. */
  loginTime = 0;
  lastActivity = nowInSeconds();
  /** It has been booted, and is closed when the running task ends. */
  leaving = false;
  binary = false;
  clientEchoes = true;
  keepAlive = { enabled: 0, idle: 300, interval: 120, count: 5 };
  /** Bytes that have arrived and are not yet decoded. */
  private backlog = '';
  private peerHasFinished = false;
  private isDecodingSoon = false;
  /** The telnet commands that arrive together reach the world as one line, out of band. Older cores expect none. */
  private commands = '';
  private readonly decoder = new TelnetDecoder({
    keepsByte255: false,
    line: (bytes) => {
      const line = this.inbox.server.world.settings.asciiInput ? asciiOnly(bytes) : this.connection.decode(bytes);
      this.deliver(line, kindOf(line));
    },
    command: (bytes) => {
      if (!this.inbox.server.world.older) this.commands += bytes;
    },
  });

  constructor(
    readonly connection: Connection,
    readonly inbox: Inbox,
    readonly origin: Origin,
  ) {
    connection.overflowNotice = overflowNotice;
    connection.textForm = inbox.server.world.settings.unicode ? 'unicode' : 'bytes';
    connection.expectsMore = () => inbox.lines.count > 0 && !inbox.holdsInput;
  }

  get player(): Obj {
    return this.inbox.player;
  }

  /** As the log has it. */
  get route(): string {
    const { local, remote, outbound } = this.origin;
    return `${describePlace(local)} ${outbound ? 'to' : 'from'} ${describePlace(remote)}`;
  }

  startReceiving(): void {
    const { connection } = this;
    connection.onData = (bytes) => {
      this.backlog += bytes;
      if (this.backlog.length > MOST_BACKLOG_BYTES) connection.pause();
      this.decodeSoon();
    };
    connection.onClose = connection.onEnd = () => {
      this.peerHasFinished = true;
      this.decodeSoon();
    };
    this.decodeSoon();
  }

  /** Deferring lets the tasks that were already ready go before the peer's reply to their output. */
  decodeSoon(): void {
    if (!this.isDecodingSoon) this.inbox.server.world.tasks.scheduler.defer(this.decode);
    this.isDecodingSoon = true;
  }

  /** See `Connection.write`. */
  write(bytes: string, keepOlder = false): boolean {
    this.connection.outputLimit = this.inbox.server.world.options.maxQueuedOutput;
    return this.connection.write(bytes, keepOlder);
  }

  /** As `write`, for the world's text. */
  writeText(text: string, keepOlder = false): boolean {
    return this.write(this.connection.encode(text), keepOlder);
  }

  announce(name: MessageName): void {
    if (!this.origin.printsMessages) return;
    const custom = this.inbox.server.world.options.get(name, this.origin.listener);
    const lines = custom === undefined ? MESSAGES[name] : custom instanceof List ? toArray(custom) : [custom];
    for (const line of lines) if (typeof line === 'string') this.writeText(`${line}\r\n`);
  }

  private readonly decode = (): void => {
    const { inbox, connection } = this;
    this.isDecodingSoon = false;
    if (inbox.session !== this) return;
    while (this.backlog !== '' && !inbox.paused) {
      const bytes = this.backlog.slice(0, PORTION_BYTES);
      this.backlog = this.backlog.slice(PORTION_BYTES);
      if (this.binary) this.deliver(textOf(this.decoder.takePartial()) + toBinary(bytes), 'plain');
      else this.decodeLines(bytes);
      this.checkLineLength();
    }
    if (connection.closed || (this.peerHasFinished && this.backlog === '')) {
      // The lines that the peer sent before it finished are handled first.
      this.backlog = '';
      inbox.linesBeforeEnd = Math.min(inbox.linesBeforeEnd, inbox.lines.count);
      inbox.wake();
    } else if (this.backlog === '') connection.resume();
  };

  private decodeLines(bytes: string): void {
    this.decoder.feed(bytes);
    if (this.commands !== '') this.deliver(toBinary(this.commands), 'out-of-band');
    this.commands = '';
  }

  private checkLineLength(): void {
    const isStranger = this.loginTime === 0 && !this.origin.outbound;
    const { world } = this.inbox.server;
    const { pendingBytes } = this.decoder;
    const isTooLong = pendingBytes >= (isStranger ? LONGEST_STRANGER_LINE : LONGEST_LINE);
    const held = pendingBytes + (isStranger ? this.backlog.length + this.inbox.lines.weight : 0);
    if (!isTooLong && (held < PORTION_BYTES || world.holdings.admits(false))) return;
    const cause = isTooLong ? 'exceeding MAX_LINE_BYTES' : 'sending much while memory is short';
    world.log(`*** Connection \`${this.origin.remote.name}\` closed for ${cause}!`);
    this.backlog = '';
    this.connection.close();
  }

  private deliver(text: string, kind: LineKind): void {
    this.lastActivity = nowInSeconds();
    this.inbox.receive(text, kind);
  }
}

export function describePlace({ name, address, port }: Place): string {
  return `${name} [${address}], port ${port}`;
}
