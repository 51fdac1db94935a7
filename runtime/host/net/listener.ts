import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import type { Server as TlsServer } from 'node:tls';
import { Connection } from './connection.ts';
import { StreamTransport } from './transport.ts';
import type { WebOptions } from './web-server.ts';

/** A private key and its certificate chain, as PEM. */
export interface TlsIdentity {
  readonly key: string | Buffer;
  readonly cert: string | Buffer;
  /** Lets in only clients whose own certificate one of `ca` has signed. */
  readonly requestCert?: boolean;
  readonly ca?: Buffer[];
}

export interface ListenOptions {
  /** A numeric IPv4 or IPv6 address. */
  readonly address: string;
  /** 0 picks a free port. */
  readonly port: number;
  readonly tls?: TlsIdentity;
  /** Makes it a port for browsers, whose connections are WebSockets. */
  readonly web?: WebOptions;
  /** Sees each socket first, and calls `accept` for one that is an ordinary connection. */
  readonly screen?: (socket: Socket, accept: () => void) => void;
}

const HANDSHAKE_MS = 30_000;

export class Listener {
  readonly address: string;
  readonly port: number;

  constructor(
    private readonly server: Server,
    private readonly onClose: () => void,
  ) {
    ({ address: this.address, port: this.port } = server.address() as AddressInfo);
  }

  /** Shows another certificate to those who connect from now on. Does nothing for a port without TLS. */
  renewCertificate(identity: TlsIdentity): void {
    (this.server as Partial<TlsServer>).setSecureContext?.(identity);
  }

  /** Stops accepting. Connections already made stay open. */
  close(): void {
    this.server.close();
    this.onClose();
  }
}

/** Starts accepting connections. Rejects with the system's error, such as `EADDRINUSE`. */
export async function listen(
  options: ListenOptions,
  onConnection: (connection: Connection) => void,
): Promise<Listener> {
  const { screen = (_socket, accept) => accept() } = options;
  const web =
    options.web &&
    new (await import('./web-server.ts')).WebServer(options.web, (transport) =>
      onConnection(new Connection(transport)),
    );
  const take = (socket: Socket): void =>
    web ? web.serve(socket) : screen(socket, () => onConnection(new Connection(new StreamTransport(socket))));
  let server: Server;
  if (options.tls) {
    const tls = await import('node:tls');
    server = tls.createServer({ ...options.tls, allowHalfOpen: true, handshakeTimeout: HANDSHAKE_MS }, take);
    server.on('tlsClientError', (_error, socket: Socket) => socket.destroy());
  } else server = createServer({ allowHalfOpen: true }, take);
  server.listen({ host: options.address, port: options.port, ipv6Only: options.address.includes(':'), backlog: 1024 });
  await once(server, 'listening');
  // A failed accept, as when descriptors run out, loses that one client only.
  server.on('error', () => {});
  return new Listener(server, () => web?.close());
}
