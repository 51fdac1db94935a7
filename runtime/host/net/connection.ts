import { isIPv4, type Socket } from 'node:net';
import { heap } from '../heap.ts';

export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

/** How much may sit in Node's own buffer, where it can no longer be dropped, before writing waits for the peer. */
const IN_FLIGHT_BYTES = 256 * 1024;
/** How long a closed connection may take to deliver its last output. */
const LINGER_MS = 2000;

/** Connections with output gathered since control last left JavaScript. */
let unflushed: Connection[] = [];

function flushAll(): void {
  const connections = unflushed;
  unflushed = [];
  for (const connection of connections) connection.flush();
}

function endpoint(address = '', port = 0): Endpoint {
  const unmapped = address.replace(/^::ffff:/, '');
  return { address: isIPv4(unmapped) ? unmapped : address, port };
}

/** A slice of received bytes keeps its whole packet in memory, and a copy does not. */
export const detached = (slice: string): string => Buffer.from(slice, 'latin1').toString('latin1');

/** A TCP or TLS stream. All text is bytes, one to a character. */
export class Connection {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  onData: (bytes: string) => void = () => {};
  /** Called once when the peer goes away, but not after `close`. */
  onClose: () => void = () => {};
  /** Called when the peer has finished sending. Replace it to go on writing, and then `close`. */
  onEnd: () => void = () => this.lost();
  /** The most output that may wait for a peer that is not reading. Beyond it the oldest is dropped. */
  outputLimit = 64 * 1024;
  /** What to tell the peer in place of `count` dropped writes. */
  overflowNotice: (count: number) => string = () => '';
  /** Bytes written and not yet handed to the network. */
  queuedBytes = 0;
  closed = false;
  private queue: string[] = [];
  /** Entries of `queue` before this one have been dropped. */
  private head = 0;
  private dropped = 0;
  private flushPending = false;

  constructor(readonly socket: Socket) {
    this.local = endpoint(socket.localAddress, socket.localPort);
    this.remote = endpoint(socket.remoteAddress, socket.remotePort);
    socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => {
      if (!this.closed) this.onData(chunk.toString('latin1'));
    });
    socket.on('drain', () => this.flush());
    socket.on('error', () => this.lost());
    socket.on('end', () => {
      if (!this.closed) this.onEnd();
    });
    socket.on('close', () => this.lost());
  }

  get secure(): boolean {
    return 'encrypted' in this.socket;
  }

  /**
   * Queues bytes, which go out in one write when the scheduler's turn ends. If the queue is full, older output makes
   * way; with `keepOlder` these bytes are refused instead, and the result is false.
   */
  write(bytes: string, keepOlder = false): boolean {
    if (this.closed) return true;
    if (this.queuedBytes + bytes.length > this.outputLimit) {
      this.send();
      if (this.queuedBytes > 0 && keepOlder) return false;
      this.makeRoom(bytes.length);
    }
    if (bytes === '') return true;
    this.queue.push(bytes);
    this.queuedBytes += bytes.length;
    if (!this.flushPending) {
      this.flushPending = true;
      if (unflushed.push(this) === 1) process.nextTick(flushAll);
    }
    return true;
  }

  flush(): void {
    this.flushPending = false;
    this.send();
  }

  /** Stops reading, so that the network holds back a peer that sends faster than it is served. */
  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  /** Sends what is queued, then hangs up. */
  close(): void {
    if (this.closed) return;
    this.send(true);
    this.closed = true;
    const { socket } = this;
    // Unread input would turn the hang-up into a reset, and the peer could lose the last lines.
    socket.resume().end();
    const linger = setTimeout(() => socket.destroy(), LINGER_MS).unref();
    socket.once('close', () => clearTimeout(linger));
  }

  private send(last = false): void {
    const { socket, queue } = this;
    if (this.queuedBytes === 0 || !socket.writable) return;
    if (socket.writableLength >= IN_FLIGHT_BYTES && !last) {
      // Each peer that does not read holds little, but there can be thousands.
      if (heap.liveBytes() > 0) socket.destroy();
      return;
    }
    let bytes = queue.length === 1 ? queue[0] : queue.join('');
    if (this.dropped > 0) bytes = this.overflowNotice(this.dropped) + bytes;
    this.queue = [];
    this.head = this.dropped = this.queuedBytes = 0;
    socket.write(bytes, 'latin1');
  }

  private makeRoom(needed: number): void {
    while (this.queuedBytes > 0 && this.queuedBytes + needed > this.outputLimit) {
      this.queuedBytes -= this.queue[this.head].length;
      this.queue[this.head++] = '';
      this.dropped++;
    }
    if (this.head * 2 > this.queue.length) {
      this.queue = this.queue.slice(this.head);
      this.head = 0;
    }
  }

  private lost(): void {
    if (this.closed) return;
    this.close();
    this.onClose();
  }
}
