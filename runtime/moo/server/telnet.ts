import { detached } from '../../host/net/connection.ts';
import { toBinary } from '../values/binary.ts';

const IAC = '\xff';
const SUBNEGOTIATION = 0xfa;
const SUBNEGOTIATION_END = 0xf0;
const WILL = 0xfb;

export const ECHO_ON = '\xff\xfc\x01';
export const ECHO_OFF = '\xff\xfb\x01';

/** Anything that is not simply part of a line. Bytes above ASCII are kept, so UTF-8 arrives intact. */
const SPECIAL = /[^\t\x20-\x7e\x80-\xfe]/g;
const LAST_CHARACTER = /(?:[\xc2-\xf4][\x80-\xbf]{1,3}|.)$/s;

/** Turns a stream of bytes into lines and telnet commands. */
export class LineDecoder {
  /** The line so far, in pieces so that a backspace never copies a long one. */
  private pieces: string[] = [];
  private lineBytes = 0;
  /** The telnet command so far; empty outside one. */
  private command = '';
  /** What came before that, if it is long. */
  private commandStart = '';
  private state: 'verb' | 'option' | 'data' | 'escape' = 'verb';
  private afterReturn = false;

  /** `onCommands` gets a binary string. */
  constructor(
    private readonly onLine: (line: string) => void,
    private readonly onCommands: (commands: string) => void,
  ) {}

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
    let commands = '';
    for (let position = 0; position < bytes.length; position++) {
      if (this.command !== '') {
        commands += this.continueCommand(bytes[position]);
        continue;
      }
      SPECIAL.lastIndex = position;
      const end = SPECIAL.test(bytes) ? SPECIAL.lastIndex - 1 : bytes.length;
      if (end > position) this.addText(bytes.slice(position, end));
      position = end;
      if (end < bytes.length) this.control(bytes[end]);
    }
    if (commands !== '') this.onCommands(toBinary(commands));
  }

  private addText(slice: string): void {
    const last = this.pieces.length - 1;
    const text = last < 0 ? slice : detached(slice);
    // Joining short pieces keeps a character that was split between packets in one piece.
    if (last >= 0 && this.pieces[last].length < 256) this.pieces[last] += text;
    else this.pieces.push(text);
    this.lineBytes += text.length;
    this.afterReturn = false;
  }

  private control(byte: string): void {
    if (byte === IAC) {
      this.command = IAC;
      this.state = 'verb';
      return;
    }
    if (byte === '\r' || (byte === '\n' && !this.afterReturn)) this.onLine(this.takePartial());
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

  /** Gives the command if this byte completes it. */
  private continueCommand(byte: string): string {
    const code = byte.charCodeAt(0);
    const { state } = this;
    // V8 keeps 32 bytes for each `+`, so a long command's tail is copied out now and then.
    if (this.command.length === 512) {
      this.commandStart += detached(this.command);
      this.command = '';
    }
    this.command += byte;
    if (state === 'data') this.state = byte === IAC ? 'escape' : 'data';
    else if (state === 'escape' && code !== SUBNEGOTIATION_END) this.state = 'data';
    else if (state === 'verb' && code === SUBNEGOTIATION) this.state = 'data';
    else if (state === 'verb' && code >= WILL && byte !== IAC) this.state = 'option';
    else {
      const command = this.commandStart + this.command;
      this.commandStart = this.command = '';
      return state === 'verb' && byte === IAC ? '' : command;
    }
    return '';
  }
}
