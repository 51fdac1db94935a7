import { BenchFailure, shortened } from './failure.ts';
import { openTcp, openWebSocket, type Wire } from './wires.ts';

export interface ClientOptions {
  /** How long a reply may take. */
  readonly patienceMs?: number;
  /**
   * Acknowledges each part of a reply at once, by sending a backspace, which does nothing on an empty line.
   * A server without TCP_NODELAY would otherwise hold the rest back for 40 ms, and be timed for it.
   */
  readonly nudges?: boolean;
  /** The port is a `--web-port`. */
  readonly webSocket?: boolean;
}

interface Wait {
  readonly isLast: (line: string) => boolean;
  readonly lines: string[];
  readonly resolve: (lines: string[]) => void;
  readonly reject: (error: Error) => void;
  readonly timer: NodeJS.Timeout;
}

/** Nobody heard from the server in time. */
export class NoReply extends BenchFailure {}

const DEFAULT_PATIENCE_MS = 120_000;
const TELNET_COMMANDS = /\xff(?:[\xfb-\xfe].|\xfa.*?\xff\xf0|[\xf1-\xf9])/gs;

/** A connection to a server on loopback that trades lines of Latin-1. Lines that nobody waits for are dropped. */
export class LineClient {
  /** Is shown every line, whether or not anybody waits for it. */
  overhear: ((line: string) => void) | undefined;
  /** Undefined once it has closed. */
  private wire: Wire | undefined;
  private partial = '';
  private wait: Wait | null = null;

  private constructor(private readonly options: ClientOptions) {}

  /** Rejects with the socket's own error if nothing listens on the port. */
  static async connect(port: number, options: ClientOptions = {}): Promise<LineClient> {
    const client = new LineClient(options);
    client.wire = await (options.webSocket ? openWebSocket : openTcp)(port, {
      received: (bytes) => client.receive(bytes),
      closed() {
        client.wire = undefined;
        client.fail(BenchFailure, 'the server closed the connection');
      },
    });
    return client;
  }

  send(...lines: string[]): void {
    if (lines.length > 0) this.wire?.write(`${lines.join('\r\n')}\r\n`);
  }

  /** Sends `lines`, and gives what arrives from now up to and including the line that `isLast` accepts. */
  ask(lines: readonly string[], isLast: (line: string) => boolean, patienceMs?: number): Promise<string[]> {
    if (this.wire === undefined) return Promise.reject(new BenchFailure('the server closed the connection'));
    const patience = patienceMs ?? this.options.patienceMs ?? DEFAULT_PATIENCE_MS;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.fail(NoReply, `no reply within ${patience / 1000} s`), patience);
      this.wait = { isLast, lines: [], resolve, reject, timer };
      this.send(...lines);
    });
  }

  close(): void {
    this.wire?.destroy();
    this.wire = undefined;
  }

  private receive(text: string): void {
    const all = this.partial + text;
    const lines = (all.includes('\xff') ? all.replace(TELNET_COMMANDS, '') : all).split('\n');
    this.partial = lines.pop() ?? '';
    for (const raw of lines) {
      const { wait } = this;
      if (wait === null && this.overhear === undefined) break;
      const line = raw.endsWith('\r') ? raw.slice(0, -1) : raw;
      this.overhear?.(line);
      if (wait === null) continue;
      wait.lines.push(line);
      if (wait.isLast(line)) this.endWait(wait).resolve(wait.lines);
    }
    if (this.wait !== null && this.options.nudges) this.wire?.write('\b');
  }

  private endWait(wait: Wait): Wait {
    clearTimeout(wait.timer);
    this.wait = null;
    return wait;
  }

  private fail(Failure: typeof BenchFailure, reason: string): void {
    if (this.wait === null) return;
    const heard = this.wait.lines.filter((line) => line.trim() !== '').slice(-3);
    const suffix = heard.length > 0 ? `; it last said: ${shortened(heard.join(' | '))}` : '';
    this.endWait(this.wait).reject(new Failure(reason + suffix));
  }
}
