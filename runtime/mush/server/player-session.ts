import type { Connection } from '../../host/net/connection.ts';
import { gathering } from '../../host/net/gathering.ts';
import { escapeTelnet, GO_AHEAD, IAC, TelnetDecoder } from '../../host/net/telnet.ts';
import { truncated } from '../../host/text/code-points.ts';
import type { Game } from '../game/game.ts';
import { stripAccents } from '../values/accents.ts';
import { textFormOf } from '../values/encoding.ts';
import { render } from '../values/render.ts';
import type { MushObject } from '../world/object.ts';
import type { ColorStyle, Session } from '../world/session.ts';
import { now } from '../world/text.ts';
import { asPrompt, outOfBandMessage, renderWithChannels } from './channels.ts';
import { negotiate, sendGmcp, TELNET_GREETING, type TelnetPeer, USUAL_HEIGHT, USUAL_WIDTH } from './negotiation.ts';
import { configure, type SessionOptions } from './session-options.ts';
import { TypedLines } from './typed-lines.ts';

/** What the server does with a connection's lines, and when it ends. */
export interface SessionHandler {
  line(session: PlayerSession, line: string): void;
  closing(session: PlayerSession, reason: string, cause: MushObject | undefined): void;
  describeGame(): [string, string][];
}

/** No more is read until this much has been handled. */
const BURST_BYTES = 16 * 1024;
/** In bytes of UTF-8. A line is cut to the game's length once it has been decoded. */
const LONGEST_CHARACTER = 4;
const OUTPUT_LIMIT = 1024 * 1024;
/** Anyone can open many connections, so those that have not logged in get less. */
const STRANGER_OUTPUT_LIMIT = 64 * 1024;

/** Markup, line breaks and whatever is not ASCII. */
const NOT_AS_IT_IS = /[^\t -~]/;
const RETURN_OR_NOT_ASCII = /[^\0-\f\x0e-\x7f]/;

/** For text without carriage returns. `replaceAll` would leave compiled code for V8's runtime. */
function withReturns(text: string): string {
  let result = '';
  let copied = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', copied)) {
    result += `${text.slice(copied, at)}\r\n`;
    copied = at + 1;
  }
  return copied === 0 ? text : result + text.slice(copied);
}

/** A network connection to a game. */
export class PlayerSession implements Session, TelnetPeer {
  host: string;
  readonly address: string;
  readonly secure: boolean;
  readonly webSocket: boolean;
  player: MushObject | undefined = undefined;
  connectedAt = now();
  lastActive = now();
  commandCount = 0;
  bytesReceived = 0;
  bytesSent = 0;
  hidden = false;
  telnet = false;
  gmcp = false;
  width = USUAL_WIDTH;
  height = USUAL_HEIGHT;
  terminal = 'unknown';
  readonly options: SessionOptions = {
    colorStyle: undefined,
    stripAccents: false,
    promptNewlines: true,
    prefix: '',
    suffix: '',
  };
  /** Whether it speaks PennMUSH's WebSocket protocol, which has no telnet in it. */
  private readonly hasChannels: boolean;
  private readonly decoder = new TelnetDecoder({
    keepsByte255: true,
    line: (bytes) => this.addLine(bytes),
    command: (bytes) => negotiate(this, bytes),
  });
  /** The lines that the bytes being decoded have completed. */
  private completed: string[] = [];
  private readonly input = new TypedLines();
  /** It may still be reading, so the lines that it sent are answered first. */
  private peerHasFinished = false;
  private scheduled = false;
  private hasBegun = false;
  private closed = false;

  constructor(
    readonly game: Game,
    readonly connection: Connection,
    readonly descriptor: number,
    private readonly handler: SessionHandler,
  ) {
    this.host = this.address = connection.remote.address;
    this.secure = connection.secure;
    this.hasChannels = connection.transport.kind === 'channels';
    this.webSocket = this.hasChannels || connection.transport.kind === 'websocket';
    this.options.promptNewlines = !this.hasChannels;
    connection.textForm = textFormOf(game.world.isUnicode);
    game.world.enter();
    connection.overflowNotice = () => '\r\n<Output Flushed>\x1b[0m\r\n';
    connection.onData = (bytes) => {
      this.bytesReceived += bytes.length;
      this.input.receive(bytes, (piece) => this.linesIn(piece));
      if (this.input.bytes > BURST_BYTES) connection.pause();
      if (this.input.bytes > BURST_BYTES && !this.player && !game.world.holdings.admits(false)) this.drop();
      this.wake();
    };
    connection.expectsMore = () => this.input.isWaiting || game.queue.isNextFor(this.player);
    connection.onClose = connection.onEnd = () => {
      this.peerHasFinished = true;
      this.wake();
    };
    if (!this.hasChannels) this.writeBytes(TELNET_GREETING);
  }

  get isClosed(): boolean {
    return this.closed;
  }

  /** Lets its lines run. Until then they wait. */
  begin(): void {
    this.hasBegun = true;
    this.wake();
  }

  get colorStyle(): ColorStyle {
    const { player } = this;
    return this.options.colorStyle ?? player?.colorStyle ?? '16color';
  }

  configure(name?: string, value?: string): string {
    return configure(this, name, value);
  }

  send(text: string, ending: 'line' | 'prompt' = 'line'): void {
    if (ending === 'line' && !this.hasChannels && !NOT_AS_IT_IS.test(text)) {
      if (text !== '') this.writeBytes(`${text}\r\n`);
      return;
    }
    const bytes = this.bytesOf(text);
    if (ending === 'prompt' && (this.telnet || this.hasChannels)) {
      const prompt = this.hasChannels ? asPrompt(bytes) : bytes + IAC + GO_AHEAD;
      this.writeBytes(this.options.promptNewlines ? `${prompt}\r\n` : prompt);
    } else if (bytes !== '') this.writeBytes(`${bytes}\r\n`);
  }

  /** Sends a reply between the lines of OUTPUTPREFIX and OUTPUTSUFFIX. */
  sendFramed(text: string): void {
    for (const part of [this.options.prefix, text, this.options.suffix]) this.send(part);
  }

  /** `send` sends nothing for an empty text. */
  skipLine(): void {
    this.writeBytes('\r\n');
  }

  sendOutOfBand(name: string, json: string | undefined): boolean {
    if (this.gmcp) {
      if (name !== '') sendGmcp(this, json === undefined ? name : `${name} ${json}`);
      return true;
    }
    if (!this.hasChannels || json === undefined) return false;
    this.writeBytes(this.connection.encode(outOfBandMessage(name, json)));
    return true;
  }

  describeGame(): [string, string][] {
    return this.handler.describeGame();
  }

  writeBytes(bytes: string): void {
    this.bytesSent += bytes.length;
    const { buffer_length } = this.game.world.config;
    this.connection.outputLimit = this.player ? Math.max(OUTPUT_LIMIT, buffer_length * 4) : STRANGER_OUTPUT_LIMIT;
    this.connection.write(bytes);
  }

  close(reason: string, cause?: MushObject): void {
    if (this.closed) return;
    this.closed = true;
    this.input.clear();
    this.handler.closing(this, reason, cause);
    if (this.gmcp) sendGmcp(this, 'Core.Goodbye');
    this.connection.close();
  }

  private linesIn(bytes: string): string[] {
    this.completed = [];
    this.decoder.longest = this.game.world.config.buffer_length * LONGEST_CHARACTER;
    this.decoder.feed(bytes);
    return this.completed;
  }

  private addLine(bytes: string): void {
    const line = this.connection.decode(bytes, (notice) => this.send(notice));
    if (line !== '') this.completed.push(truncated(line, this.game.world.config.buffer_length));
  }

  /** Marked-up text, as this client must be sent it. */
  private bytesOf(marked: string): string {
    if (!this.hasChannels && !RETURN_OR_NOT_ASCII.test(marked)) return render(withReturns(marked), this.colorStyle);
    const rendered = (this.hasChannels ? renderWithChannels : render)(marked, this.colorStyle);

    const text = this.options.stripAccents || this.player?.is('NOACCENTS') ? stripAccents(rendered) : rendered;
    const bytes = this.connection.encode(text.replace(/\r?\n|\r/g, (end) => (end === '\r' ? '' : '\r\n')));
    return this.telnet ? escapeTelnet(bytes) : bytes;
  }

  private drop(): void {
    this.input.clear();
    this.connection.close();
  }

  private wake(): void {
    if (this.scheduled || this.closed || !this.hasBegun) return;
    this.scheduled = true;
    this.game.scheduler.defer(() => this.runBurst());
  }

  private runBurst(): void {
    try {
      this.input.run(this.game, (line) => {
        gathering.sendOverdue(performance.now());
        this.handler.line(this, line);
      });
    } finally {
      this.scheduled = false;
      gathering.reviewSoon();
      if (this.input.isWaiting) this.wake();
      else if (this.peerHasFinished || this.connection.closed)
        this.close(this.connection.socket?.errored ? 'socket error' : 'disconnect', this.player);
      else this.connection.resume();
    }
  }
}
