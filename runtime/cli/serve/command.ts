import { existsSync } from 'node:fs';
import { CommandError } from '../../host/command-error.ts';
import { rememberedIn } from '../../host/remembered.ts';
import { storeLanguageOf } from '../../host/store/format.ts';
import { VERSION } from '../../host/version.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import type { MushOpener } from '../../worlds/open-mush.ts';
import { isMooTree, type Opener, openWorld } from '../../worlds/open-world.ts';
import { holdSignals } from '../early-signals.ts';
import { checkLog, checkOutput, servedFiles } from './files.ts';
import { Log } from './log.ts';
import type { ServeFlags } from './options.ts';
import { checkWebFlags } from './web.ts';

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

/** Without --watch, a store takes no notice of its tree. */
function warnOfEdits(path: string | undefined, { flags, log }: ServeRequest): void {
  if (flags.store === undefined || !storeLanguageOf(flags.store) || flags.watch !== undefined) return;
  if (path !== undefined && (isMooTree(path) || mushKindOf(path) === 'tree'))
    log.write(`### The world comes from ${flags.store}. To apply the edits in ${path}, add --watch ${path}`);
}

/** `words` are `[WORLD [OUTPUT]] [PORT]`. */
export async function serve(words: string[], flags: ServeFlags, open: BuiltIn = openWorld): Promise<void> {
  const hasPort = /^\d+$/.test(words.at(-1) ?? '');
  const names = hasPort ? words.slice(0, -1) : words;
  const files = servedFiles(names, flags);
  const { world: given, output } = files;
  const path = given ?? (flags.watch !== undefined && isMooTree(flags.watch) ? flags.watch : undefined);
  // A store that exists says what it holds, unless WORLD does.
  const origin = flags.store && storeLanguageOf(flags.store) && !(path && existsSync(path)) ? flags.store : path;
  const isMush = typeof open !== 'function' || flags.mush || mushKindOf(origin ?? flags.watch) !== undefined;
  if (!isMush && (flags.config ?? flags.mail ?? flags.chat) !== undefined)
    throw new CommandError('--config, --mail and --chat are for a MUSH; for a fresh one, add --mush');
  const ports = [...(flags.port ?? []), ...(hasPort ? [Number(words.at(-1))] : [])];
  if (ports.some((port) => port > 65535)) throw new CommandError('a port is a number up to 65535');
  if (ports.length === 0 && flags.tlsPort === undefined && flags.config === undefined) ports.push(DEFAULT_PORT);
  checkWebFlags(flags);
  if (flags.plugin)
    await (await import('../plugins.ts')).requireExport(flags.plugin, isMush ? 'functions' : 'builtins');
  if (output !== undefined) checkOutput(names.length === 1 && given === output ? undefined : path, output);
  await checkLog(files, flags);

  const log = new Log(flags.log);
  holdSignals(log);
  const allowsOutbound = flags.outbound ?? true;
  log.write(`STARTING: Version ${VERSION} of the Stampede server, on Node ${process.versions.node}`);
  log.write(`          (Process id ${process.pid})`);
  const request = { flags, output, ports, log };
  warnOfEdits(path, request);
  try {
    if (isMush) {
      const { serveMush } = await import('./mush.ts');
      return await serveMush(path, request, typeof open === 'function' ? undefined : open.mush);
    }
    log.write(`!!! NETWORK: Outbound network connections ${allowsOutbound ? 'enabled' : 'disabled'}.`);
    const { fileDir: filesFolder, execDir: executablesFolder, legacy = false } = flags;
    const settings = { ...rememberedIn(flags), filesFolder, executablesFolder, allowsOutbound, legacy, log: log.write };
    const { openKept } = await import('../../worlds/moo-keeping.ts');
    const { store, watch, sameWorld } = flags;
    const opened = await openKept(path, settings, { output, store, watch, sameWorld }, open);
    const fate = output === undefined ? '' : `, will dump new database on ${output}`;
    log.write(`LOADING: ${flags.store ?? path ?? 'the default core'} done${fate}`);
    await (await import('./moo.ts')).serveMoo(opened, request);
  } catch (error) {
    if (flags.log !== undefined) log.write(`*** ${(error as Error).message}`);
    throw error;
  }
}
