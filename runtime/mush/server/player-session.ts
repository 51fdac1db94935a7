import type { Connection } from '../../host/net/connection.ts';
import type { Game } from '../game/game.ts';
import { stripAccents } from '../values/accents.ts';
import { render } from '../values/render.ts';
import type { MushObject } from '../world/object.ts';
import type { ColorStyle, Session } from '../world/session.ts';
import { now } from '../world/text.ts';
import { configure, type SessionOptions } from './session-options.ts';
import { GO_AHEAD, LineReader, TELNET_GREETING } from './telnet.ts';
import { TypedLines } from './typed-lines.ts';

/** What the server does with a connection's lines, and when it ends. */
export interface SessionHandler {
  line(session: PlayerSession, line: string): void;
  closing(session: PlayerSession, reason: string): void;
}

/** No more is read until this much has been handled. */
const BURST_BYTES = 16 * 1024;
const OUTPUT_LIMIT = 1024 * 1024;
/** Anyone can open many connections, so those that have not logged in get less. */
const STRANGER_OUTPUT_LIMIT = 64 * 1024;

/** A network connection to a game. */
export class PlayerSession implements Session {
  readonly host: string;
  readonly address: string;
  readonly secure: boolean;
  player: MushObject | undefined;
  connectedAt = now();
  lastActive = now();
  commandCount = 0;
  bytesReceived = 0;
  bytesSent = 0;
  hidden = false;
  telnet = false;
  width = 78;
  height = 24;
  terminal = 'unknown';
  readonly options: SessionOptions = {
    colorStyle: undefined,
    stripAccents: false,
    promptNewlines: true,
    prefix: '',
    suffix: '',
  };
  private readonly input = new TypedLines();
  private scheduled = false;
  private closed = false;

  constructor(
    readonly game: Game,
    private readonly connection: Connection,
    readonly descriptor: number,
    private readonly handler: SessionHandler,
  ) {
    this.host = this.address = connection.remote.address;
    this.secure = connection.secure;
    const reader = new LineReader(this, () => game.world.config.buffer_length);
    connection.overflowNotice = () => '\r\n<Output Flushed>\x1b[0m\r\n';
    connection.onData = (bytes) => {
      this.bytesReceived += bytes.length;
      this.input.receive(bytes, (piece) => reader.read(piece));
      if (this.input.bytes > BURST_BYTES) connection.pause();
      if (this.input.bytes > BURST_BYTES && !this.player && !game.world.holdings.admits(false)) this.drop();
      this.wake();
    };
    connection.onClose = () => this.wake();
    this.writeBytes(TELNET_GREETING);
  }

  get colorStyle(): ColorStyle {
    const { player } = this;
    if (this.options.colorStyle || !player) return this.options.colorStyle ?? '16color';
    return player.is('XTERM256') ? 'xterm256' : player.is('COLOR') ? '16color' : player.is('ANSI') ? 'hilite' : 'plain';
  }

  configure(name?: string, value?: string): string {
    return configure(this, name, value);
  }

  send(text: string, ending: 'line' | 'prompt' = 'line'): void {
    let bytes = render(text, this.colorStyle);
    if (/[\r\n\x80-\xff]/.test(bytes)) {
      if (this.options.stripAccents || this.player?.is('NOACCENTS')) bytes = stripAccents(bytes);
      bytes = bytes.replace(/\r?\n|\r/g, (end) => (end === '\r' ? '' : '\r\n'));
      if (this.telnet) bytes = bytes.replaceAll('\xff', '\xff\xff');
    }
    if (ending === 'prompt' && this.telnet)
      this.writeBytes(bytes + GO_AHEAD + (this.options.promptNewlines ? '\r\n' : ''));
    else if (bytes !== '') this.writeBytes(`${bytes}\r\n`);
  }

  writeBytes(bytes: string): void {
    this.bytesSent += bytes.length;
    const { buffer_length } = this.game.world.config;
    this.connection.outputLimit = this.player ? Math.max(OUTPUT_LIMIT, buffer_length * 4) : STRANGER_OUTPUT_LIMIT;
    this.connection.write(bytes);
  }

  close(reason: string): void {
    if (this.closed) return;
    this.closed = true;
    this.input.clear();
    this.handler.closing(this, reason);
    this.connection.close();
  }

  private drop(): void {
    this.input.clear();
    this.connection.close();
  }

  private wake(): void {
    if (this.scheduled || this.closed) return;
    this.scheduled = true;
    this.game.scheduler.defer(() => this.runBurst());
  }

  private runBurst(): void {
    try {
      this.input.run(this.game, (line) => this.handler.line(this, line));
    } finally {
      this.scheduled = false;
      if (this.input.isWaiting) this.wake();
      else if (this.connection.closed) this.close('socket error');
      else this.connection.resume();
    }
  }
}
