import type { Receiver, Transport } from './transport.ts';

const LOOPBACK = { address: '127.0.0.1', port: 0 };

/** The far end of a `MemoryTransport`. */
export interface MemoryPeer {
  received(bytes: string): void;
  ended(): void;
}

/** A connection whose peer is in this process. That peer is the operator's own code, so it is never held back. */
export class MemoryTransport implements Transport {
  readonly kind = 'memory';
  readonly local = LOOPBACK;
  readonly remote = LOOPBACK;
  readonly socket = null;
  readonly unsentBytes = 0;
  /** What the peer sends to. */
  receiver: Receiver | undefined;

  constructor(private readonly peer: MemoryPeer) {}

  start(receiver: Receiver): void {
    this.receiver = receiver;
  }

  /** Output may be sent in the middle of a task, where the peer's code must not run. */
  send(bytes: string): void {
    queueMicrotask(() => this.peer.received(bytes));
  }

  pause(): void {}

  resume(): void {}

  end(): void {
    queueMicrotask(() => this.peer.ended());
  }

  destroy(): void {
    this.receiver?.lost();
  }
}
