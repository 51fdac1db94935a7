/** The WebSocket to the world. Text frames carry lines, and binary frames telnet's commands. */

export type LinkState = 'connecting' | 'open' | 'retrying' | 'ended';

export interface LinkHandler {
  changed(state: LinkState): void;
  received(text: string): void;
  hideTyping(hides: boolean): void;
  size(): [columns: number, rows: number];
}

const [SUBNEGOTIATION_END, SUBNEGOTIATION, WILL, WONT, DO, DONT, IAC] = [240, 250, 251, 252, 253, 254, 255];
const [ECHO, TERMINAL_TYPE, WINDOW_SIZE] = [1, 24, 31];
const TERMINAL_NAME = new TextEncoder().encode('Stampede-web');

/** The code with which the world itself hangs up, as after `quit`. */
const DELIBERATE_CLOSE = 1000;
const FIRST_RETRY_MS = 1000;
const SLOWEST_RETRY_MS = 30_000;
/** The server takes messages of 128 KB, and a character can need three bytes. */
const LONGEST_MESSAGE = 32_768;

export class Link {
  state: LinkState = 'ended';
  private socket: WebSocket | undefined;
  private retryMs = FIRST_RETRY_MS;
  private retryTimer: number | undefined;
  private reportsSize = false;

  constructor(private readonly handler: LinkHandler) {
    // A phone drops its connections when it sleeps, and its timers stop.
    const hurry = (): void => {
      if (this.state === 'retrying' && !document.hidden) this.connect();
    };
    addEventListener('online', hurry);
    document.addEventListener('visibilitychange', hurry);
  }

  connect(): void {
    if (this.state === 'connecting' || this.state === 'open') return;
    clearTimeout(this.retryTimer);
    const address = `${location.protocol.replace('http', 'ws')}//${location.host}${location.pathname}`;
    const socket = new WebSocket(address, 'telnet.stampede');
    let openedAt = Number.POSITIVE_INFINITY;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      openedAt = Date.now();
      this.change('open');
    };
    socket.onmessage = ({ data }) =>
      typeof data === 'string' ? this.handler.received(data) : this.obey(new Uint8Array(data));
    socket.onclose = ({ code }) => {
      if (Date.now() - openedAt > SLOWEST_RETRY_MS) this.retryMs = FIRST_RETRY_MS;
      this.closed(code === DELIBERATE_CLOSE);
    };
    this.socket = socket;
    this.change('connecting');
  }

  /** Lines go together where they fit, since a world runs a paste in another order than lines typed one by one. */
  send(lines: string[]): boolean {
    if (this.state !== 'open') return false;
    const text = `${lines.join('\n')}\n`;
    if (text.length <= LONGEST_MESSAGE) this.socket?.send(text);
    else {
      // Unlike a text frame, a binary one need not end a line.
      const bytes = new TextEncoder().encode(text);
      for (let at = 0; at < bytes.length; at += LONGEST_MESSAGE)
        this.socket?.send(bytes.slice(at, at + LONGEST_MESSAGE));
    }
    return true;
  }

  reportSize(): void {
    if (!this.reportsSize) return;
    // No byte may be 255, which is telnet's escape.
    const bytes = this.handler.size().flatMap((count) => [0, Math.min(count, 254)]);
    this.command(SUBNEGOTIATION, WINDOW_SIZE, ...bytes, IAC, SUBNEGOTIATION_END);
  }

  private closed(isDeliberate: boolean): void {
    this.reportsSize = false;
    this.handler.hideTyping(false);
    this.change(isDeliberate ? 'ended' : 'retrying');
    if (isDeliberate) return;
    // The chance keeps all of a restarted world's players from coming back in the same instant.
    this.retryTimer = setTimeout(() => this.connect(), this.retryMs * (0.75 + Math.random() / 2));
    this.retryMs = Math.min(this.retryMs * 1.5, SLOWEST_RETRY_MS);
  }

  private change(state: LinkState): void {
    this.state = state;
    this.handler.changed(state);
  }

  private command(...bytes: number[]): void {
    if (this.state === 'open') this.socket?.send(new Uint8Array([IAC, ...bytes]));
  }

  /** Echo is not answered: a MOO would take the answer for a line out of band, and does not need it. */
  private obey([, verb, option]: Uint8Array): void {
    if (option === ECHO) this.handler.hideTyping(verb === WILL);
    else if (verb === WILL) this.command(DONT, option);
    else if (verb === DO) this.command(option === TERMINAL_TYPE || option === WINDOW_SIZE ? WILL : WONT, option);
    else if (verb === SUBNEGOTIATION && option === TERMINAL_TYPE)
      this.command(SUBNEGOTIATION, TERMINAL_TYPE, 0, ...TERMINAL_NAME, IAC, SUBNEGOTIATION_END);
    if (verb === DO && option === WINDOW_SIZE) {
      this.reportsSize = true;
      this.reportSize();
    }
  }
}
