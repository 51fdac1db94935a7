import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { CommandError } from '../../host/command-error.ts';
import { rememberedIn } from '../../host/remembered.ts';
import { storeLanguageOf } from '../../host/store/format.ts';
import { VERSION } from '../../host/version.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import type { MushOpener } from '../../worlds/open-mush.ts';
import { isMooTree, type Opener, openWorld } from '../../worlds/open-world.ts';
import { Log } from './log.ts';
import type { ServeFlags } from './options.ts';

const DEFAULT_PORT = 7777;

/** The command line of `serve`, checked. */
export interface ServeRequest {
  readonly flags: ServeFlags;
  readonly output: string | undefined;
  readonly ports: number[];
  readonly log: Log;
}

/** How a bundle opens the world that is built into it. */
export type BuiltIn = Opener | { readonly mush: MushOpener };

function checkOutput(path: string | undefined, output: string): void {
  try {
    accessSync(dirname(output), constants.W_OK);
  } catch (error) {
    throw new CommandError(`${output} cannot be written: ${(error as Error).message}`);
  }
  if (statSync(output, { throwIfNoEntry: false })?.isDirectory())
    throw new CommandError(`${output} is a folder; OUTPUT is a file`);
  if (path === undefined || !existsSync(path)) return;
  const target = existsSync(output) ? realpathSync(output) : join(realpathSync(dirname(output)), basename(output));
  if (`${target}${sep}`.startsWith(realpathSync(path) + sep)) {
    throw new CommandError(`WORLD is never written: choose an OUTPUT outside ${path}`);
  }
}

/** A restart with the same words may not go on from where the operator expects. */
function warnOfRestart(path: string | undefined, { flags, output, log }: ServeRequest): void {
  const statsOf = (file?: string) => (file !== undefined && existsSync(file) ? statSync(file) : undefined);
  const [world, saved] = [statsOf(path), statsOf(output)];
  if (flags.store !== undefined && storeLanguageOf(flags.store)) {
    if (path !== undefined && flags.watch === undefined && isMooTree(path))
      log.write(`### The world comes from ${flags.store}. To apply the edits in ${path}, add --watch ${path}`);
  } else if (saved?.size && (!world?.isFile() || saved.mtimeMs > world.mtimeMs)) {
    log.write(`### ${output} will be replaced at the next save, and was not read. To go on from it, give it as WORLD.`);
  }
}

/** `words` are `[WORLD [OUTPUT]] [PORT]`. */
export async function serve(words: string[], flags: ServeFlags, open: BuiltIn = openWorld): Promise<void> {
  const hasPort = /^\d+$/.test(words.at(-1) ?? '');
  const names = hasPort ? words.slice(0, -1) : words;
  const isFresh = flags.mush && names.length === 1 && !existsSync(names[0]);
  const [given, output, extra] = isFresh ? [undefined, ...names] : names;
  const path = given ?? (flags.watch !== undefined && isMooTree(flags.watch) ? flags.watch : undefined);
  // A store that exists says what it holds, unless WORLD does.
  const origin = flags.store && storeLanguageOf(flags.store) && !(path && existsSync(path)) ? flags.store : path;
  const isMush = typeof open !== 'function' || flags.mush || mushKindOf(origin ?? flags.watch) !== undefined;
  if (!isMush && (flags.config ?? flags.mail ?? flags.chat) !== undefined)
    throw new CommandError('--config, --mail and --chat are for a MUSH; for a fresh one, add --mush');
  const ports = [...(flags.port ?? []), ...(hasPort ? [Number(words.at(-1))] : [])];
  if (extra !== undefined) throw new CommandError(`expected [WORLD [OUTPUT]] [PORT], and "${extra}" is one too many`);
  if (ports.some((port) => port > 65535)) throw new CommandError('a port is a number up to 65535');
  if (ports.length === 0 && flags.tlsPort === undefined && flags.config === undefined) ports.push(DEFAULT_PORT);
  if (output !== undefined) checkOutput(path, output);

  const log = new Log(flags.log);
  const allowsOutbound = flags.outbound ?? true;
  log.write(`STARTING: Version ${VERSION} of the Stampede server, on Node ${process.versions.node}`);
  log.write(`          (Process id ${process.pid})`);
  const request = { flags, output, ports, log };
  warnOfRestart(path, request);
  try {
    if (isMush) {
      const { serveMush } = await import('./mush.ts');
      return await serveMush(path, request, typeof open === 'function' ? undefined : open.mush);
    }
    log.write(`!!! NETWORK: Outbound network connections ${allowsOutbound ? 'enabled' : 'disabled'}.`);
    const { fileDir: filesFolder, execDir: executablesFolder, legacy = false } = flags;
    const settings = { ...rememberedIn(flags), filesFolder, executablesFolder, allowsOutbound, legacy, log: log.write };
    const { openKept } = await import('../../worlds/moo-keeping.ts');
    const opened = await openKept(path, settings, { output, store: flags.store }, open);
    const fate = output === undefined ? '' : `, will dump new database on ${output}`;
    log.write(`LOADING: ${flags.store ?? path ?? 'the default core'} done${fate}`);
    await (await import('./moo.ts')).serveMoo(opened, request);
  } catch (error) {
    if (flags.log !== undefined) log.write(`*** ${(error as Error).message}`);
    throw error;
  }
}
