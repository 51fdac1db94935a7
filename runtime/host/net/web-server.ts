/** HTTP as far as WebSockets and their page need it. */
import { createServer, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { linger, type Transport } from './transport.ts';
import { allowsOrigin, clientAddress, type WebAccess } from './web-access.ts';
import { type Framing, upgrade } from './websocket.ts';

export interface WebOptions extends WebAccess {
  readonly framing: Framing;
  /** Answers the requests that are not for a WebSocket. */
  readonly respond?: RequestListener;
  /** Told of each page that was turned away. */
  readonly onRefusal?: (origin: string) => void;
}

/** A socket that has not become a WebSocket by then is closed, however it spends the time. */
const HANDSHAKE_MS = 30_000;
const MOST_HANDSHAKES = 4096;
const FORBIDDEN = 'HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n';

const demandUpgrade: RequestListener = (_request, response) =>
  response.writeHead(426, { 'Sec-WebSocket-Version': '13', Connection: 'close' }).end();

/** Speaks HTTP on the sockets that it is given, and passes on those that become WebSockets. */
export class WebServer {
  private readonly http: Server;
  private readonly stopping = new AbortController();
  /** Oldest first. */
  private readonly handshakes = new Map<Socket, NodeJS.Timeout>();

  constructor(options: WebOptions, onTransport: (transport: Transport) => void) {
    this.http = createServer(options.respond ?? demandUpgrade);
    this.http.on('upgrade', (request, socket: Socket, head) => {
      if (!allowsOrigin(request, options)) {
        options.onRefusal?.(String(request.headers.origin));
        socket.on('error', () => {}).end(FORBIDDEN);
        linger(socket.resume());
        return;
      }
      const address = clientAddress(request, options);
      upgrade({ request, head, address, framing: options.framing, stopping: this.stopping.signal }, (transport) => {
        this.forget(socket);
        onTransport(transport);
      });
    });
  }

  serve(socket: Socket): void {
    if (socket.destroyed) return;
    if (this.handshakes.size >= MOST_HANDSHAKES) this.dismiss(this.handshakes.keys().next().value as Socket);
    this.handshakes.set(socket, setTimeout(() => this.dismiss(socket), HANDSHAKE_MS).unref());
    socket.once('close', () => this.forget(socket));
    this.http.emit('connection', socket);
    socket.resume();
  }

  /** Hangs up on the sockets that have not become WebSockets. */
  close(): void {
    this.stopping.abort();
    for (const socket of this.handshakes.keys()) this.dismiss(socket);
  }

  private dismiss(socket: Socket): void {
    this.forget(socket);
    socket.destroy();
  }

  private forget(socket: Socket): void {
    clearTimeout(this.handshakes.get(socket));
    this.handshakes.delete(socket);
  }
}
