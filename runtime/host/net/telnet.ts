/** Telnet's framing. What a command means is for each kind of world to say. */

export const IAC = '\xff';
export const DONT = '\xfe';
export const DO = '\xfd';
export const WONT = '\xfc';
export const WILL = '\xfb';
export const SUBNEGOTIATION = '\xfa';
export const GO_AHEAD = '\xf9';
export const ARE_YOU_THERE = '\xf6';
export const NO_OPERATION = '\xf1';
const SUBNEGOTIATION_END = '\xf0';

export const TelnetOption = {
  echo: '\x01',
  suppressGoAhead: '\x03',
  terminalType: '\x18',
  windowSize: '\x1f',
  lineMode: '\x22',
  charset: '\x2a',
  mssp: '\x46',
  gmcp: '\xc9',
} as const;

/** One whole command in bytes that are being sent. A subnegotiation without an end takes the rest. */
export const TELNET_COMMAND =
  /(\xff(?:\xfa[^\xff]*(?:\xff[^\xf0][^\xff]*)*(?:\xff\xf0|\xff?$)|[\xfb-\xfe].|[\xef-\xf9]))/s;

export const escapeTelnet = (bytes: string): string => bytes.replaceAll(IAC, IAC + IAC);

export const subnegotiation = (option: string, data: string): string =>
  IAC + SUBNEGOTIATION + option + escapeTelnet(data) + IAC + SUBNEGOTIATION_END;

/** What a whole subnegotiation carries after its option. */
export const dataOf = (command: string): string => command.slice(3, -2).replaceAll(IAC + IAC, IAC);

/** A slice of received bytes keeps its whole packet in memory, and a copy does not. */
const detached = (slice: string): string => Buffer.from(slice, 'latin1').toString('latin1');

/** Anything that is not simply part of a line. Bytes above ASCII are kept, so UTF-8 arrives intact. */
const SPECIAL = /[^\t\x20-\x7e\x80-\xfe]/g;
const LAST_CHARACTER = /(?:[\xc2-\xf4][\x80-\xbf]{1,3}|.)$/s;

export interface TelnetHandler {
  line(bytes: string): void;
  /** Gets each whole command as it was sent, starting with IAC. */
  command(bytes: string): void;
  /** Whether a doubled IAC stands for the byte 255. ToastStunt drops it. */
  readonly keepsByte255: boolean;
}

/** Turns a stream of bytes into lines and telnet commands. It applies backspaces, and drops other controls but tab. */
export class TelnetDecoder {
  /** A longer line is cut, and a longer command is dropped. */
  longest = Number.POSITIVE_INFINITY;
  /** The line so far, in pieces so that a backspace never copies a long one. */
  private pieces: string[] = [];
  private lineBytes = 0;
  /** The telnet command so far; empty outside one. */
  private command = '';
  /** What came before that, if it is long. */
  private commandStart = '';
  private state: 'verb' | 'option' | 'data' | 'escape' = 'verb';
  private afterReturn = false;

  constructor(private readonly handler: TelnetHandler) {}

  /** The size of what is not yet complete. */
  get pendingBytes(): number {
    return this.lineBytes + this.commandStart.length + this.command.length;
  }

  /** Gives up the unfinished line, for a connection that has turned binary. */
  takePartial(): string {
    const text = this.pieces.length === 1 ? this.pieces[0] : this.pieces.join('');
    this.pieces = [];
    this.lineBytes = 0;
    this.afterReturn = false;
    return text;
  }

  feed(bytes: string): void {
    for (let position = 0; position < bytes.length; position++) {
      if (this.command !== '') {
        this.continueCommand(bytes[position]);
        continue;
      }
      SPECIAL.lastIndex = position;
      const end = SPECIAL.test(bytes) ? SPECIAL.lastIndex - 1 : bytes.length;
      if (end > position) this.addText(bytes.slice(position, end), end === bytes.length);
      position = end;
      if (end < bytes.length) this.control(bytes[end]);
    }
  }

  private addText(slice: string, endsPacket: boolean): void {
    this.afterReturn = false;
    const room = this.longest - this.lineBytes;
    if (room <= 0) return;
    const kept = slice.length > room ? slice.slice(0, room) : slice;
    const last = this.pieces.length - 1;
    const text = last < 0 && !endsPacket ? kept : detached(kept);
    // Joining short pieces keeps a character that was split between packets in one piece.
    if (last >= 0 && this.pieces[last].length < 256) this.pieces[last] += text;
    else this.pieces.push(text);
    this.lineBytes += text.length;
  }

  private control(byte: string): void {
    if (byte === IAC) {
      this.command = IAC;
      this.state = 'verb';
      return;
    }
    if (byte === '\r' || (byte === '\n' && !this.afterReturn)) this.handler.line(this.takePartial());
    else if (byte === '\b' || byte === '\x7f') this.erase();
    this.afterReturn = byte === '\r';
  }

  private erase(): void {
    const piece = this.pieces.pop();
    if (piece === undefined) return;
    const erased = LAST_CHARACTER.exec(piece.slice(-4))?.[0].length ?? 1;
    if (piece.length > erased) this.pieces.push(piece.slice(0, -erased));
    this.lineBytes -= erased;
  }

  private continueCommand(byte: string): void {
    const { state } = this;
    // V8 keeps 32 bytes for each `+`, so a long command's tail is copied out now and then.
    if (this.command.length === 512) {
      if (this.commandStart.length <= this.longest) this.commandStart += detached(this.command);
      this.command = '';
    }
    this.command += byte;
    if (state === 'data') this.state = byte === IAC ? 'escape' : 'data';
    else if (state === 'escape' && byte !== SUBNEGOTIATION_END) this.state = 'data';
    else if (state === 'verb' && byte === SUBNEGOTIATION) this.state = 'data';
    else if (state === 'verb' && byte >= WILL && byte !== IAC) this.state = 'option';
    else this.finishCommand();
  }

  private finishCommand(): void {
    const command = this.commandStart + this.command;
    this.commandStart = this.command = '';
    if (command !== IAC + IAC) {
      if (command.length <= this.longest) this.handler.command(command);
    } else if (this.handler.keepsByte255) this.addText(IAC, false);
  }
}
