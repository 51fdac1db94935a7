import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { getSystemErrorMap } from 'node:util';
import { Connection } from '../../host/net/connection.ts';
import { StreamTransport } from '../../host/net/transport.ts';
import { E_INVARG, type Obj, Raised } from '../values/index.ts';
import type { Server } from './server.ts';

export interface Destination {
  readonly host: string;
  readonly port: number;
  readonly ipv6: boolean;
  readonly tls: boolean;
  /** Whose hooks handle the connection, starting with `do_login_command`. Without one, `#0` gets what arrives. */
  readonly listener: Obj | undefined;
}

function asFailure(error: NodeJS.ErrnoException, tls: boolean): Raised {
  if (error.name === 'AbortError') return new Raised(E_INVARG, 'Connection failure', 'Connection timed out');
  const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
  const stage =
    error.syscall === 'getaddrinfo'
      ? 'getaddrinfo error'
      : tls && error.syscall !== 'connect'
        ? 'TLS connection failed'
        : 'Connection failure';
  return new Raised(E_INVARG, stage, reason[0].toUpperCase() + reason.slice(1));
}

/** Gives the new connection's number, or rejects with a MOO error. Peers' certificates are verified. */
export async function openConnection(server: Server, { host, port, ipv6, tls, listener }: Destination): Promise<Obj> {
  const { world, names, listeners } = server;
  const options = { host, port, family: ipv6 ? 6 : 4, allowHalfOpen: true };
  let socket: Socket | undefined;
  try {
    socket = tls
      ? (await import('node:tls')).connect({ ...options, servername: isIP(host) ? undefined : host })
      : connect(options);
    const signal = AbortSignal.timeout(
      Math.min(Math.max(world.options.int('outbound_connect_timeout', 5), 1), 3600) * 1000,
    );
    await once(socket, tls ? 'secureConnect' : 'connect', { signal });
  } catch (error) {
    socket?.on('error', () => {}).destroy();
    const failure = asFailure(error as Error, tls);
    world.log(`*** open_network_connection error: ${failure.value}`);
    throw failure;
  }
  const connection = new Connection(new StreamTransport(socket));
  connection.pause();
  const remote = { name: await names.ifWanted(connection.remote.address), ...connection.remote };
  const printsMessages = listeners.open.find(({ object }) => object === listener)?.printsMessages ?? false;
  const origin = {
    listener: listener ?? world.system,
    printsMessages,
    outbound: true,
    local: { name: '', address: '', port: 0 },
    remote,
  };
  return server.admit(connection, origin, listener !== undefined);
}
