import { readFileSync } from 'node:fs';
import { type Listener, listen, type TlsIdentity } from '../../host/net/listener.ts';
import type { WebOptions } from '../../host/net/web-server.ts';
import type { Obj } from '../values/index.ts';
import type { Server } from './server.ts';

export interface PortRequest {
  /** Whose hooks handle the connections. */
  readonly object: Obj;
  /** 0 picks a free one. */
  readonly port: number;
  /** Whether the port is still known as 0 once a free one has been picked, as ToastStunt's `listen()` has it. */
  readonly keepsNumber?: boolean;
  readonly printsMessages: boolean;
  readonly ipv6: boolean;
  readonly tls: boolean;
  /** Makes it a port for browsers. */
  readonly web?: WebOptions;
  /** These three default to the server's own. */
  readonly address?: string;
  readonly certificate?: string;
  readonly key?: string;
}

export interface OpenPort extends PortRequest {
  readonly name: string;
  readonly listener: Listener;
}

/** The ports that the server listens on. */
export class Listeners {
  /** Newest first. */
  open: OpenPort[] = [];
  /** The ports for browsers. The world does not see them, since a core takes each of its ports for telnet's. */
  private readonly forWeb: OpenPort[] = [];

  constructor(private readonly server: Server) {}

  find(port: unknown, ipv6: boolean): OpenPort | undefined {
    return this.open.find((candidate) => candidate.port === port && candidate.ipv6 === ipv6);
  }

  /** Rejects with the system's error. */
  async add(request: PortRequest): Promise<OpenPort> {
    const { server } = this;
    const { network, names, world } = server;
    const { object, printsMessages } = request;
    const address = request.address ?? (request.ipv6 ? network.ipv6 : network.ipv4);
    const tls = request.tls ? this.identityOf(request) : undefined;
    const name = await names.ifWanted(address);
    const listener = await listen({ address, port: request.port, tls, web: request.web }, (connection) => {
      connection.pause();
      names.ifWanted(connection.remote.address).then((remoteName) => {
        const local = { name, address: listener.address, port: listener.port };
        const remote = { name: remoteName, ...connection.remote };
        if (!connection.closed)
          server.admit(connection, { listener: object, printsMessages, outbound: false, local, remote }, true);
      });
    });
    const port = { ...request, port: request.keepsNumber ? request.port : listener.port, name, listener };
    (request.web ? this.forWeb : this.open).unshift(port);
    world.log(
      `LISTEN: #${object.id} now listening on ${name} [${listener.address}], port ${listener.port}${request.web ? ' (web)' : ''}`,
    );
    return port;
  }

  /** Reads each TLS port's certificate again. A port whose files are unusable keeps the certificate that it has. */
  renewCertificates(): void {
    for (const port of [...this.open, ...this.forWeb].filter(({ tls }) => tls)) {
      try {
        port.listener.renewCertificate(this.identityOf(port));
      } catch (error) {
        this.server.world.log(
          `*** The certificate of port ${port.port} was not read again: ${(error as Error).message}`,
        );
      }
    }
  }

  private identityOf({ certificate, key }: PortRequest): TlsIdentity {
    const { network } = this.server;
    return { cert: readFileSync(certificate ?? network.certificate), key: readFileSync(key ?? network.key) };
  }

  remove(port: OpenPort): void {
    port.listener.close();
    this.open = this.open.filter((other) => other !== port);
    this.server.world.log(`UNLISTEN: #${port.object.id} no longer listening on ${port.name}`);
  }

  closeAll(): void {
    for (const { listener } of [...this.open.splice(0), ...this.forWeb.splice(0)]) listener.close();
  }
}
