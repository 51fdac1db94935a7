import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { Connection } from './connection.ts';

/** A private key and its certificate chain, as PEM. */
export interface TlsIdentity {
  readonly key: string | Buffer;
  readonly cert: string | Buffer;
}

export interface ListenOptions {
  /** A numeric IPv4 or IPv6 address. */
  readonly address: string;
  /** 0 picks a free port. */
  readonly port: number;
  readonly tls?: TlsIdentity;
}

const HANDSHAKE_MS = 30_000;

export class Listener {
  readonly address: string;
  readonly port: number;

  constructor(private readonly server: Server) {
    ({ address: this.address, port: this.port } = server.address() as AddressInfo);
  }

  /** Stops accepting. Connections already made stay open. */
  close(): void {
    this.server.close();
  }
}

/** Starts accepting connections. Rejects with the system's error, such as `EADDRINUSE`. */
export async function listen(
  options: ListenOptions,
  onConnection: (connection: Connection) => void,
): Promise<Listener> {
  const accept = (socket: Socket): void => onConnection(new Connection(socket));
  let server: Server;
  if (options.tls) {
    const tls = await import('node:tls');
    server = tls.createServer({ ...options.tls, allowHalfOpen: true, handshakeTimeout: HANDSHAKE_MS }, accept);
    server.on('tlsClientError', (_error, socket: Socket) => socket.destroy());
  } else server = createServer({ allowHalfOpen: true }, accept);
  server.listen({ host: options.address, port: options.port, ipv6Only: options.address.includes(':'), backlog: 1024 });
  await once(server, 'listening');
  // A failed accept, as when descriptors run out, loses that one client only.
  server.on('error', () => {});
  return new Listener(server);
}
