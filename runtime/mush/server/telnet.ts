import { detached } from '../../host/net/connection.ts';

const [SE, GA, SB, WILL, DO, DONT, IAC] = ['\xf0', '\xf9', '\xfa', '\xfb', '\xfd', '\xfe', '\xff'];
const TERMINAL_TYPE = '\x18';
const WINDOW_SIZE = '\x1f';

/** Sent first. A client that answers is known to speak telnet. */
export const TELNET_GREETING = IAC + DO + WINDOW_SIZE;
export const GO_AHEAD = IAC + GA;
export const NO_OPERATION = `${IAC}\xf1`;

/** One whole command; nothing matches while it is still arriving. */
const COMMAND = /\xff(?:\xfa((?:[^\xff]|\xff[^\xf0])*)\xff\xf0|[\xfb-\xfe].|[^\xfa-\xfe])/sy;
const LONGEST_COMMAND = 1024;

export interface TelnetPeer {
  telnet: boolean;
  width: number;
  height: number;
  terminal: string;
  writeBytes(bytes: string): void;
}

/** Takes telnet's negotiation out of a stream of bytes, and cuts the rest into lines. */
export class LineReader {
  private line = '';
  private unfinished = '';

  constructor(
    private readonly peer: TelnetPeer,
    private readonly longestLine: () => number,
  ) {}

  /** The lines that these bytes complete. Empty ones are left out, and long ones cut. */
  read(bytes: string): string[] {
    const text = this.unfinished !== '' || bytes.includes(IAC) ? this.negotiate(this.unfinished + bytes) : bytes;
    const lines = (this.line + text).split(/[\r\n]+/).map((line) => line.slice(0, this.longestLine()));
    const rest = lines.pop() as string;
    this.line = rest === '' ? '' : detached(rest);
    return lines.filter((line) => line !== '').map(tidy);
  }

  private negotiate(bytes: string): string {
    let text = '';
    let from = 0;
    this.unfinished = '';
    for (let at = bytes.indexOf(IAC); at >= 0; at = bytes.indexOf(IAC, from)) {
      text += bytes.slice(from, at);
      COMMAND.lastIndex = 0;
      const command = COMMAND.exec(bytes.slice(at, at + LONGEST_COMMAND));
      if (!command && bytes.length - at < LONGEST_COMMAND) {
        this.unfinished = bytes.slice(at);
        return text;
      }
      from = at + (command?.[0].length ?? 2);
      if (command?.[0] === IAC + IAC) text += IAC;
      else if (command) this.obey(command[0], command[1]?.replaceAll(IAC + IAC, IAC));
    }
    return text + bytes.slice(from);
  }

  private obey(command: string, report = ''): void {
    const { peer } = this;
    if (!peer.telnet) peer.writeBytes(IAC + DO + TERMINAL_TYPE);
    peer.telnet = true;
    const [, verb, option] = command;
    const size = (at: number): number => report.charCodeAt(at) * 256 + report.charCodeAt(at + 1);
    if (verb === WILL && option === TERMINAL_TYPE) peer.writeBytes(`${IAC}${SB}${TERMINAL_TYPE}\x01${IAC}${SE}`);
    else if (verb === WILL && option !== WINDOW_SIZE) peer.writeBytes(IAC + DONT + option);
    else if (verb === DO) peer.writeBytes(`${IAC}\xfc${option}`);
    else if (report[0] === WINDOW_SIZE && report.length === 5)
      Object.assign(peer, { width: size(1) || peer.width, height: size(3) || peer.height });
    else if (report[0] === TERMINAL_TYPE) peer.terminal = tidy(report.slice(2)) || peer.terminal;
  }
}

/** Applies backspaces, and drops the other control characters but tab. */
function tidy(line: string): string {
  if (!/[\0-\x08\x0a-\x1f\x7f]/.test(line)) return line;
  const kept: string[] = [];
  for (const char of line) {
    if (char === '\b' || char === '\x7f') kept.pop();
    else if (char >= ' ' || char === '\t') kept.push(char);
  }
  return kept.join('');
}
