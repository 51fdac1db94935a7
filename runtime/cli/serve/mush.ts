import { CommandError } from '../../host/command-error.ts';
import { readText } from '../../host/read-text.ts';
import { rememberedIn } from '../../host/remembered.ts';
import type { FolderWatch } from '../../host/watch.ts';
import { saveGame } from '../../mush/actions/saving.ts';
import { watchTree } from '../../mush/reload/watch.ts';
import { MushServer } from '../../mush/server/index.ts';
import { openGame } from '../../worlds/mush-keeping.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import type { MushOpener } from '../../worlds/open-mush.ts';
import type { ServeRequest } from './command.ts';
import type { ServeFlags } from './options.ts';
import { waitToRetry } from './retry.ts';
import { tuneForSoftcode } from './tune-v8.ts';

function refuseMooFlags({ emergency, scripts, legacy, clearMove }: ServeFlags): void {
  const given = Object.entries({
    '-e': emergency,
    '-f or -c': scripts.length > 0,
    '--legacy': legacy,
    '-m': clearMove,
  }).find(([, on]) => on);
  if (given) throw new CommandError(`${given[0]} is for a MOO, and this is a MUSH`);
}

async function listen(server: MushServer, { flags, ports, log }: ServeRequest): Promise<void> {
  const { tlsPort = [], tlsCert, tlsKey } = flags;
  if (tlsPort.length > 0 && !(tlsCert && tlsKey)) throw new CommandError('a TLS port needs --tls-cert and --tls-key');
  const identity = tlsCert && tlsKey ? { cert: readText(tlsCert), key: readText(tlsKey) } : undefined;
  const addresses = [
    flags.ipv4 ?? flags.address ?? '127.0.0.1',
    ...(typeof flags.ipv6 === 'string' ? [flags.ipv6] : []),
  ];
  // Before any of them is bound, since the first starts the game.
  for (const refusal of addresses.map((address) => server.refusalOf(address)))
    if (refusal) throw new CommandError(refusal);
  const plain = ports.length + tlsPort.length > 0 ? ports : [server.game.world.config.port];
  for (const [wanted, tls] of [
    ...plain.map((port) => [port] as const),
    ...tlsPort.map((port) => [port, identity] as const),
  ]) {
    for (const address of addresses) {
      const port = await server.listen(wanted, address, tls).catch((error: NodeJS.ErrnoException) => {
        throw new CommandError(
          error.code ? `cannot listen on ${address}, port ${wanted}: ${error.message}` : error.message,
        );
      });
      log.write(`LISTEN: now listening on [${address}], port ${port}${tls ? ' (TLS)' : ''}`);
    }
  }
}

/** Resolves once the game has been stopped, by a signal or by @shutdown. */
function untilStopped(server: MushServer, { log }: ServeRequest): Promise<void> {
  const { game } = server;
  return new Promise((resolve) => {
    let stopped = false;
    const stop = (): void => {
      if (stopped) return;
      stopped = true;
      server.close();
      resolve();
    };
    game.keeper.shutdown = stop;
    for (const name of ['SIGINT', 'SIGTERM', 'SIGQUIT']) process.on(name, stop);
    for (const name of ['SIGHUP', 'SIGUSR2']) process.on(name, () => game.keeper.save && saveGame(game));
    process.on('SIGUSR1', () => log.reopen());
    process.on('uncaughtException', (fault) => log.write(`*** Internal error: ${fault.stack}`));
  });
}

export async function serveMush(given: string | undefined, request: ServeRequest, open?: MushOpener): Promise<void> {
  const { flags, output, log } = request;
  refuseMooFlags(flags);
  const path = given ?? (mushKindOf(flags.watch) === 'tree' ? flags.watch : undefined);
  const { config, mail, chat, store } = flags;
  const keeping = { ...rememberedIn(flags), config, mail, chat, store, output, log: log.write };
  const { game, finish } = await openGame(path, keeping, open);
  log.write(`LOADING: done, ${game.world.objects.length} objects`);
  if (!game.keeper.save)
    log.write('### No OUTPUT file or --store was given, so changes to the world will not be saved.');
  const server = new MushServer(game);
  let watch: FolderWatch | undefined;
  try {
    watch = flags.watch === undefined ? undefined : await watchTree(game, flags.watch);
    const stopped = untilStopped(server, request);
    await listen(server, request);
    tuneForSoftcode();
    await stopped;
    const shouldRetry = (error: Error): Promise<boolean> => {
      log.write(`The database was not saved: ${error.message}`);
      return waitToRetry(log);
    };
    await finish(shouldRetry).catch(() => {
      process.exitCode = 1;
    });
    // Slow peers must not keep a stopped server's process alive.
    setTimeout(() => process.exit(), 500).unref();
  } finally {
    server.close();
    await watch?.close();
  }
}
