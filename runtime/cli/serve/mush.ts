import { existsSync } from 'node:fs';
import { CommandError } from '../../host/command-error.ts';
import { describeFault } from '../../host/faults.ts';
import { keepCopy } from '../../host/kept-copies.ts';
import { realTarget } from '../../host/real-target.ts';
import { rememberedIn } from '../../host/remembered.ts';
import type { FolderWatch } from '../../host/watch.ts';
import { writeFlatfile } from '../../mush/formats/flatfile/write.ts';
import { watchTree } from '../../mush/reload/watch.ts';
import { MushServer } from '../../mush/server/index.ts';
import { answerSignal } from '../../mush/server/signals.ts';
import { warmUp } from '../../mush/server/warm-up/index.ts';
import { filePath } from '../../mush/world/config.ts';
import { broadcast } from '../../mush/world/notify.ts';
import type { World } from '../../mush/world/world.ts';
import { openGame } from '../../worlds/mush-keeping.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import type { MushOpener } from '../../worlds/open-mush.ts';
import type { ServeRequest } from './command.ts';
import { openPorts } from './mush-ports.ts';
import type { ServeFlags } from './options.ts';
import { waitToRetry } from './retry.ts';
import { tuneForSoftcode } from './tune-softcode.ts';

function refuseMooFlags({ emergency, scripts, legacy, clearMove }: ServeFlags): void {
  const given = Object.entries({
    '-e': emergency,
    '-f or -c': scripts.length > 0,
    '--legacy': legacy,
    '-m': clearMove,
  }).find(([, on]) => on);
  if (given) throw new CommandError(`${given[0]} is for a MOO, and this is a MUSH`);
}

/** Resolves once the game has been stopped, by a signal or by @shutdown. */
function untilStopped(server: MushServer, { log }: ServeRequest): Promise<'shutdown' | 'panic'> {
  const { game } = server;
  return new Promise((resolve) => {
    let stopped = false;
    const stop = (manner: 'shutdown' | 'panic'): void => {
      if (stopped) return;
      stopped = true;
      server.close();
      resolve(manner);
    };
    game.keeper.shutdown = () => stop('shutdown');
    game.keeper.panic = () => stop('panic');
    for (const name of ['SIGINT', 'SIGTERM', 'SIGQUIT']) {
      process.on(name, () => {
        broadcast(game.world, 'GAME: Shutdown by external signal');
        stop('shutdown');
      });
    }
    for (const name of ['SIGHUP', 'SIGUSR1', 'SIGUSR2'] as const) {
      process.on(name, () => {
        if (name !== 'SIGUSR2') log.reopen();
        game.scheduler.defer(() => answerSignal(server, name));
      });
    }
    process.on('uncaughtException', (fault) => log.write(`*** Internal error: ${describeFault(fault)}`));
  });
}

/** Saves beside the usual file, which is left as it is, and exits. Returns if there is no such place, or it fails. */
function panic(world: World, { output, log }: ServeRequest): void {
  const { crash_database } = world.config;
  const path = crash_database === '' ? output && `${output}.PANIC` : filePath(world, crash_database);
  if (!path) return;
  try {
    if (existsSync(path)) log.write(`### The earlier ${path} is kept as ${keepCopy(realTarget(path))}`);
    writeFlatfile(path, world);
  } catch (error) {
    log.write(`*** PANIC: ${(error as Error).message}; saving as usual`);
    return;
  }
  log.write(`*** PANIC: the database is in ${path}`);
  process.exit(1);
}

export async function serveMush(given: string | undefined, request: ServeRequest, open?: MushOpener): Promise<void> {
  const { flags, output, log } = request;
  refuseMooFlags(flags);
  const path = given ?? (mushKindOf(flags.watch) === 'tree' ? flags.watch : undefined);
  const { config, mail, chat, store } = flags;
  const allowsOutbound = flags.outbound ?? true;
  const keeping = { ...rememberedIn(flags), config, mail, chat, store, output, allowsOutbound, log: log.write };
  const { game, finish } = await openGame(path, { ...keeping, watch: flags.watch, sameWorld: flags.sameWorld }, open);
  log.write(`LOADING: done, ${game.world.objects.length} objects`);
  if (!game.keeper.save)
    log.write('### No OUTPUT file or --store was given, so changes to the world will not be saved.');
  const server = new MushServer(game);
  let watch: FolderWatch | undefined;
  try {
    watch = flags.watch === undefined ? undefined : await watchTree(game, flags.watch);
    const stopped = untilStopped(server, request);
    await openPorts(server, request);
    warmUp(game, tuneForSoftcode());
    if ((await stopped) === 'panic') panic(game.world, request);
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
