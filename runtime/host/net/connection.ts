import type { Socket } from 'node:net';
import { heap } from '../heap.ts';
import { type Charset, fromClient, type TextForm, toClient } from '../text/wire.ts';
import { gathering, type Sender } from './gathering.ts';
import type { Endpoint, Transport } from './transport.ts';

/** How much may sit in the transport, where it can no longer be dropped, before writing waits for the peer. */
const IN_FLIGHT_BYTES = 256 * 1024;

/**
 * A peer, over any transport. What is read and written is bytes, one to a character: `decode` and
 * `encode` convert between those and a world's text.
 */
export class Connection implements Sender {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  /** What the peer speaks, if that is known. Telnet negotiation may change it. */
  charset: Charset | undefined;
  /** What the world's strings are made of. The session sets it. */
  textForm: TextForm = 'bytes';
  onData: (bytes: string) => void = () => {};
  /** Called once when the peer goes away, but not after `close`. */
  onClose: () => void = () => {};
  /** Called when the peer has finished sending. Replace it to go on writing, and then `close`. */
  onEnd: () => void = () => this.lost();
  /** Whether lines that the peer has sent are about to be run. Its output then waits a moment for theirs. */
  expectsMore: () => boolean = () => false;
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

  constructor(readonly transport: Transport) {
    this.local = transport.local;
    this.remote = transport.remote;
    this.charset = transport.kind === 'stream' ? undefined : 'utf-8';
    transport.start({
      received: (bytes) => {
        if (!this.closed) this.onData(bytes);
      },
      finished: () => {
        if (!this.closed) this.onEnd();
      },
      lost: () => this.lost(),
      drained: () => this.send(),
    });
  }

  get socket(): Socket | null {
    return this.transport.socket;
  }

  get secure(): boolean {
    return this.socket !== null && 'encrypted' in this.socket;
  }

  /** See `fromClient`. */
  decode(bytes: string, onLoss?: (notice: string) => void): string {
    return fromClient(bytes, this.charset, this.textForm, onLoss);
  }

  /** A world of bytes may have telnet's commands among its text, so that goes out as it is. */
  encode(text: string): string {
    return this.textForm === 'bytes' ? text : toClient(text, this.charset, this.textForm);
  }

  /**
   * Queues bytes, which go out together when `gathering` says. If the queue is full, older output makes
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
      gathering.add(this);
    }
    return true;
  }

  flush(): void {
    this.flushPending = false;
    this.send();
  }

  /** Stops reading, so that the network holds back a peer that sends faster than it is served. */
  pause(): void {
    this.transport.pause();
  }

  resume(): void {
    this.transport.resume();
  }

  /** Sends what is queued, then hangs up. */
  close(): void {
    if (this.closed) return;
    this.send(true);
    this.closed = true;
    this.transport.end();
  }

  private send(last = false): void {
    const { transport, queue } = this;
    if (this.queuedBytes === 0) return;
    if (transport.unsentBytes >= IN_FLIGHT_BYTES && !last) {
      // Each peer that does not read holds little, but there can be thousands.
      if (heap.liveBytes() > 0) transport.destroy();
      return;
    }
    let bytes = queue.length === 1 ? queue[0] : queue.join('');
    if (this.dropped > 0) bytes = this.overflowNotice(this.dropped) + bytes;
    this.queue = [];
    this.head = this.dropped = this.queuedBytes = 0;
    transport.send(bytes);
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
