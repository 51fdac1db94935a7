/** The ports that a MUSH listens on. The command line decides, and where it is silent the game's configuration. */
import { readdirSync, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { CommandError } from '../../host/command-error.ts';
import type { TlsIdentity } from '../../host/net/listener.ts';
import { readText } from '../../host/read-text.ts';
import type { MushServer } from '../../mush/server/index.ts';
import { filePath } from '../../mush/world/config.ts';
import type { World } from '../../mush/world/world.ts';
import type { ServeRequest } from './command.ts';
import type { ServeFlags } from './options.ts';
import { serveWeb } from './web.ts';

/** The authorities whose signature on a client's certificate is trusted. */
function authorities(world: World): Buffer[] {
  const { ssl_ca_file, ssl_ca_dir } = world.config;
  const folder = filePath(world, ssl_ca_dir);
  const isFolder = ssl_ca_dir !== '' && statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const inFolder = isFolder ? readdirSync(folder).filter((name) => /\.(?:pem|crt|\d+)$/.test(name)) : [];
  const paths = [
    ...(ssl_ca_file === '' ? [] : [filePath(world, ssl_ca_file)]),
    ...inFolder.map((name) => join(folder, name)),
  ];
  if (paths.length === 0) throw new CommandError('ssl_require_client_cert needs ssl_ca_file or ssl_ca_dir');
  return paths.map((path) => readText(path));
}

export function identityOf(world: World, { tlsCert, tlsKey }: ServeFlags): TlsIdentity {
  const { ssl_private_key_file, ssl_certificate_file, ssl_require_client_cert } = world.config;
  const configured = (name: string): string | undefined => (name === '' ? undefined : filePath(world, name));
  const key = tlsKey ?? configured(ssl_private_key_file);
  // Older games keep the key and the certificate in one file.
  const cert = tlsCert ?? configured(ssl_certificate_file || ssl_private_key_file);
  if (!key || !cert)
    throw new CommandError(
      'a TLS port needs --tls-cert and --tls-key, or ssl_certificate_file and ssl_private_key_file',
    );
  const clients = ssl_require_client_cert ? { ca: authorities(world), requestCert: true } : {};
  return { cert: readText(cert), key: readText(key), ...clients };
}

function addressesFor(world: World, flags: ServeFlags, option: 'ip_addr' | 'ssl_ip_addr'): string[] {
  const given = flags.ipv4 ?? flags.address;
  const configured = (world.config[option] || world.config.ip_addr).replace(/^(?:localhost)?$/, '127.0.0.1');
  if (given === undefined && !isIP(configured))
    throw new CommandError(`${option} must be a numeric address, and "${configured}" is not`);
  return [...new Set([given ?? configured, ...(typeof flags.ipv6 === 'string' ? [flags.ipv6] : [])])];
}

export async function openPorts(server: MushServer, { flags, ports, log }: ServeRequest): Promise<void> {
  const { world } = server.game;
  const { tlsPort = [] } = flags;
  const plain = ports.length + tlsPort.length > 0 ? ports : [world.config.port];
  const secure = tlsPort.length === 0 && world.config.ssl_port > 0 ? [world.config.ssl_port] : tlsPort;
  const hasSecureWeb = flags.webPort !== undefined && flags.tlsCert !== undefined;
  const identity = secure.length > 0 || hasSecureWeb ? identityOf(world, flags) : undefined;
  const wanted = [
    ...plain.flatMap((port) =>
      addressesFor(world, flags, 'ip_addr').map((address) => ({ port, address, tls: undefined })),
    ),
    ...secure.flatMap((port) =>
      addressesFor(world, flags, 'ssl_ip_addr').map((address) => ({ port, address, tls: identity })),
    ),
  ];
  // Before any of them is bound, since the first starts the game.
  for (const refusal of wanted.map(({ address }) => server.refusalOf(address)))
    if (refusal) throw new CommandError(refusal);
  for (const { port, address, tls } of wanted) {
    const opened = await server.listen(port, address, tls).catch((error: NodeJS.ErrnoException) => {
      throw new CommandError(
        error.code ? `cannot listen on ${address}, port ${port}: ${error.message}` : error.message,
      );
    });
    log.write(`LISTEN: now listening on [${address}], port ${opened}${tls ? ' (TLS)' : ''}`);
  }
  const place = { addresses: addressesFor(world, flags, 'ip_addr'), isSecure: identity !== undefined, log: log.write };
  await serveWeb(flags, place, (address, port, web) => server.listen(port, address, identity, web));
  if (!identity) return;
  // A renewed certificate must not cost the players their connections.
  world.events.on('configured', () => {
    try {
      server.renewCertificate(identityOf(world, flags));
    } catch (error) {
      world.log(`The certificate was not read again: ${(error as Error).message}`);
    }
  });
}
