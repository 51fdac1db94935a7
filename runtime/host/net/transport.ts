import { isIPv4, type Socket } from 'node:net';

export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

/** What a transport tells the connection that uses it. */
export interface Receiver {
  received(bytes: string): void;
  /** The peer has finished sending, and may still be reading. */
  finished(): void;
  /** The peer is gone. This may be reported more than once. */
  lost(): void;
  /** There is room to send again. */
  drained(): void;
}

/**
 * `stream` is TCP or TLS. `websocket` carries lines in text frames, `channels` is PennMUSH's
 * protocol over a WebSocket, and `memory` has its peer in this process.
 */
export type TransportKind = 'stream' | 'websocket' | 'channels' | 'memory';

/** Carries a stream of bytes, one to a character, to a peer and back. */
export interface Transport {
  readonly kind: TransportKind;
  readonly local: Endpoint;
  readonly remote: Endpoint;
  /** The socket beneath, for its options and the state of its TLS. */
  readonly socket: Socket | null;
  /** Bytes given to `send` that the peer has not yet made room for. */
  readonly unsentBytes: number;
  start(receiver: Receiver): void;
  send(bytes: string): void;
  pause(): void;
  resume(): void;
  /** Hangs up once what was sent has been delivered. */
  end(): void;
  destroy(): void;
}

/** How long a closed connection may take to deliver its last output. */
const LINGER_MS = 2000;

/** A socket that takes both families reports an IPv4 address in IPv6's form. */
export function endpoint(address = '', port = 0): Endpoint {
  const unmapped = address.replace(/^::ffff:/, '');
  return { address: isIPv4(unmapped) ? unmapped : address, port };
}

/** Destroys a socket that has been told to hang up, if its peer does not follow soon. */
export function linger(socket: Socket): void {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), LINGER_MS).unref();
  socket.once('close', () => clearTimeout(timer));
}

/** TCP, or TLS over it. */
export class StreamTransport implements Transport {
  readonly kind = 'stream';
  readonly local: Endpoint;
  readonly remote: Endpoint;

  constructor(readonly socket: Socket) {
    this.local = endpoint(socket.localAddress, socket.localPort);
    this.remote = endpoint(socket.remoteAddress, socket.remotePort);
    socket.setNoDelay(true);
  }

  get unsentBytes(): number {
    return this.socket.writableLength;
  }

  start(receiver: Receiver): void {
    const { socket } = this;
    socket.on('data', (chunk: Buffer) => receiver.received(chunk.toString('latin1')));
    socket.on('drain', () => receiver.drained());
    socket.on('error', () => receiver.lost());
    socket.on('end', () => receiver.finished());
    socket.on('close', () => receiver.lost());
    // The listener may have looked at the first bytes, or seen that there are none.
    if (socket.readableEnded) setImmediate(() => receiver.finished());
    socket.resume();
  }

  send(bytes: string): void {
    if (this.socket.writable) this.socket.write(bytes, 'latin1');
  }

  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  end(): void {
    // Unread input would turn the hang-up into a reset, and the peer could lose the last lines.
    this.socket.resume().end();
    linger(this.socket);
  }

  destroy(): void {
    this.socket.destroy();
  }
}
