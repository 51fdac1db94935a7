import { CommandError } from '../../host/command-error.ts';
import { readText } from '../../host/read-text.ts';
import { textOf } from '../../host/text/world-text.ts';
import { compileForDebugger } from '../../moo/code/debugging.ts';
import { serverOfFormat } from '../../moo/formats/textdump/format.ts';
import { TextdumpStorage } from '../../moo/formats/textdump/storage.ts';
import type { Ending } from '../../moo/server/lifecycle.ts';
import { type Server, serverOf } from '../../moo/server/server.ts';
import { toByteString } from '../../moo/values/index.ts';
import { storageFor } from '../../worlds/moo-keeping.ts';
import type { MooWorld } from '../../worlds/open-world.ts';
import { warmUp } from '../../worlds/warm-up-moo.ts';
import type { ServeRequest } from './command.ts';
import type { Log } from './log.ts';
import type { ServeFlags, StartScript } from './options.ts';
import { waitToRetry } from './retry.ts';
import { StandardInput } from './standard-input.ts';
import { tuneForMoocode, tuneForRehearsal } from './tune-moocode.ts';
import { serveWeb } from './web.ts';
import { boundYoungGeneration } from './young-generation.ts';

function linesOf(script: StartScript): string[] {
  const text = 'line' in script ? toByteString(script.line) : textOf(readText(script.file).toString('latin1'));
  return text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.replace(/[\0-\x08\x0b-\x1f\x7f]/g, ''));
}

function configure({ network, world }: Server, flags: ServeFlags): void {
  network.ipv4 = flags.ipv4 ?? flags.address ?? network.ipv4;
  if (typeof flags.ipv6 === 'string') network.ipv6 = flags.ipv6;
  network.certificate = flags.tlsCert ?? network.certificate;
  network.key = flags.tlsKey ?? network.key;
  world.recordsLastMove = !flags.clearMove;
  for (const record of flags.clearMove ? world.records() : []) {
    record.lastMove = 0;
    world.touch(record);
  }
}

async function openPorts(
  { lifecycle, listeners, network, world }: Server,
  ports: number[],
  flags: ServeFlags,
): Promise<void> {
  const ipv6 = flags.ipv6 !== false;
  await lifecycle.open({ ports, tlsPorts: flags.tlsPort, ipv6 });
  const addresses = ipv6 ? [network.ipv4, network.ipv6] : [network.ipv4];
  const tls = (flags.tlsCert ?? flags.tlsPort) !== undefined;
  await serveWeb(flags, { addresses, isSecure: tls, log: (line) => world.log(line) }, async (address, port, web) => {
    const request = {
      object: world.system,
      printsMessages: true,
      ipv6: address === network.ipv6,
      address,
      port,
      tls,
      web,
    };
    return (await listeners.add(request)).port;
  });
}

/** Things that an operator who has just switched servers would otherwise find out the hard way. */
function advise({ world, listeners, lifecycle }: Server, { version }: MooWorld, output: string | undefined): void {
  if (listeners.open.every(({ listener }) => /^(127\.|::1$)/.test(listener.address))) {
    world.log('!!! NETWORK: Listening on loopback only. To let others connect, give an address: -4 0.0.0.0');
  }
  if (output === undefined && lifecycle.storage instanceof TextdumpStorage) {
    world.log('### No OUTPUT file or --store was given, so changes to the world will not be saved.');
  }
  const server = version === undefined ? undefined : serverOfFormat(version);
  if (server !== undefined && world.settings.as === undefined) {
    world.log(`!!! This database comes from an older server. To have it behave as it did there, add --as ${server}`);
  }
}

function handleSignals({ lifecycle, listeners, world }: Server, log: Log): void {
  const checkpoint = (): void => {
    log.write('CHECKPOINTING due to remote request signal.');
    lifecycle.requestCheckpoint();
  };
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => lifecycle.shutDown('shutdown signal received'));
  lifecycle.shouldRetry = () => waitToRetry(log);
  process.on('SIGQUIT', () => lifecycle.panic('Caught signal 3'));
  process.on('SIGHUP', () => {
    listeners.renewCertificates();
    checkpoint();
  });
  process.on('SIGUSR1', () => lifecycle.offerSignal('SIGUSR1', () => log.reopen()));
  process.on('SIGUSR2', () => lifecycle.offerSignal('SIGUSR2', checkpoint));
  process.on('uncaughtException', (fault) => world.tasks.turns.logFault(fault));
}

function exit(ending: Ending): void {
  if (ending === 'panicked') process.kill(process.pid, 'SIGABRT');
  process.exitCode = ending === 'saved' ? 0 : 1;
  // Slow peers and children must not keep a stopped server's process alive.
  setTimeout(() => process.exit(), 500).unref();
}

export async function serveMoo(opened: MooWorld, { flags, output, ports, log }: ServeRequest): Promise<void> {
  const { world } = opened;
  const server = serverOf(world);
  const { lifecycle } = server;
  const scripts = flags.scripts.map(linesOf);
  const input = new StandardInput();
  configure(server, flags);
  lifecycle.storage ??= storageFor(opened);
  server.readStandardInput = () => input.readLine();
  const watch =
    flags.watch === undefined ? null : await (await import('../../moo/reload/watch.ts')).watchTree(world, flags.watch);
  compileForDebugger(world);
  await openPorts(server, ports, flags).catch(async (error: Error) => {
    server.listeners.closeAll();
    await watch?.close();
    throw new CommandError(error.message);
  });
  advise(server, opened, output);

  const choice = flags.emergency ? await (await import('./emergency.ts')).runEmergencyMode(server, input) : 'continue';
  if (choice === 'abort') process.exit(1);
  handleSignals(server, log);
  for (const lines of scripts) await lifecycle.runScript(lines);
  if (choice === 'continue') await lifecycle.start(opened.connections);
  else {
    lifecycle.shutDown('emergency mode was left');
    lifecycle.proceed();
  }
  tuneForMoocode();
  boundYoungGeneration();
  world.tasks.scheduler.afterTurn(boundYoungGeneration);
  const stopWarmingUp = warmUp(world, { onStage: tuneForRehearsal });
  const ending = await lifecycle.ended;
  stopWarmingUp();
  input.close();
  await watch?.close();
  exit(ending);
}
