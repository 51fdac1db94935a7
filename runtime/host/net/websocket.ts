/** The WebSocket transports. This file and the ws package load when the first one is wanted. */
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { type RawData, type WebSocket, WebSocketServer } from 'ws';
import { decodeMixed } from '../text/utf8.ts';
import { IAC, TELNET_COMMAND } from './telnet.ts';
import { type Endpoint, endpoint, linger, type Receiver, type Transport } from './transport.ts';

/** A client that asks for this subprotocol gets telnet's commands, each in a binary frame. */
const TELNET_PROTOCOL = 'telnet.stampede';
/** A message is held whole before anything can judge it, so it gets the limit of a stranger's line. */
const LONGEST_MESSAGE = 128 * 1024;
/** Proxies hang up on a connection that is silent for a minute or so. */
const PING_MS = 30_000;
/** In PennMUSH's protocol, what is written as `\x02`, a channel's letter, data and `\x03` goes to that channel. */
const CHANNEL_MESSAGE = /\x02([^\x03]*)\x03/;
const TEXT_CHANNEL = 't';
/** By these the browser client knows whether to come back unasked. */
const [NORMAL_CLOSURE, GOING_AWAY] = [1000, 1001];

const handshakes = new WebSocketServer({
  noServer: true,
  clientTracking: false,
  autoPong: false,
  maxPayload: LONGEST_MESSAGE,
  handleProtocols: (offered) => offered.has(TELNET_PROTOCOL) && TELNET_PROTOCOL,
});

export type Framing = 'websocket' | 'channels';

class WebSocketTransport implements Transport {
  readonly kind: Framing;
  readonly socket: Socket;
  readonly local: Endpoint;
  readonly remote: Endpoint;
  private readonly stopping: AbortSignal;

  constructor(
    private readonly peer: WebSocket,
    { request: { socket }, framing, address, stopping }: Upgrade,
  ) {
    this.kind = framing;
    this.socket = socket;
    this.stopping = stopping;
    this.remote = endpoint(address, socket.remotePort);
    this.local = endpoint(socket.localAddress, socket.localPort);
  }

  get unsentBytes(): number {
    return this.peer.bufferedAmount;
  }

  start(receiver: Receiver): void {
    const { peer, socket } = this;
    const pings = setInterval(() => socket.writableNeedDrain || peer.ping(), PING_MS).unref();
    peer.on('message', (data, isBinary) => receiver.received(this.bytesOf(data, isBinary)));
    // Answers to a peer that pings and does not read would pile up.
    peer.on('ping', (data) => socket.writableNeedDrain || peer.pong(data));
    peer.on('error', () => receiver.lost());
    peer.on('close', () => {
      clearInterval(pings);
      receiver.lost();
    });
    socket.on('drain', () => receiver.drained());
  }

  send(bytes: string): void {
    if (this.peer.readyState !== this.peer.OPEN) return;
    this.socket.cork();
    if (this.kind === 'channels') this.sendToChannels(bytes);
    else if (bytes.includes(IAC)) this.sendWithTelnet(bytes);
    else this.sendText(bytes);
    this.socket.uncork();
  }

  pause(): void {
    this.peer.pause();
  }

  resume(): void {
    this.peer.resume();
  }

  end(): void {
    this.peer.resume();
    this.peer.close(this.stopping.aborted ? GOING_AWAY : NORMAL_CLOSURE);
    linger(this.socket);
  }

  destroy(): void {
    this.peer.terminate();
  }

  private bytesOf(data: RawData, isBinary: boolean): string {
    const bytes = (data as Buffer).toString('latin1');
    if (this.kind === 'channels') return !isBinary && bytes[0] === TEXT_CHANNEL ? bytes.slice(1) : '';
    return isBinary || bytes.endsWith('\n') ? bytes : `${bytes}\n`;
  }

  private sendText(bytes: string): void {
    const buffer = Buffer.from(bytes, 'latin1');
    // A browser hangs up on a text frame that is not UTF-8, and old worlds hold other bytes.
    this.peer.send(isUtf8(buffer) ? buffer : decodeMixed(bytes), { binary: false });
  }

  private sendWithTelnet(bytes: string): void {
    for (const [position, part] of bytes.split(TELNET_COMMAND).entries()) {
      if (position % 2 === 0) {
        if (part !== '') this.sendText(part);
      } else if (this.peer.protocol === TELNET_PROTOCOL) this.peer.send(Buffer.from(part, 'latin1'));
    }
  }

  private sendToChannels(bytes: string): void {
    for (const [position, part] of bytes.split(CHANNEL_MESSAGE).entries())
      if (part !== '') this.sendText(position % 2 === 0 ? TEXT_CHANNEL + part : part);
  }
}

export interface Upgrade {
  readonly request: IncomingMessage;
  /** What was read beyond the request. */
  readonly head: Buffer;
  readonly framing: Framing;
  /** The client's address, which is not the socket's behind a proxy. */
  readonly address: string;
  /** Aborted when the server stops. */
  readonly stopping: AbortSignal;
}

/** Completes a handshake. One that is not in order is refused, and `then` is not called. */
export function upgrade(details: Upgrade, then: (transport: Transport) => void): void {
  const { request, head } = details;
  handshakes.handleUpgrade(request, request.socket, head, (peer) => then(new WebSocketTransport(peer, details)));
}
