/** Which of the words after `serve` are WORLD and OUTPUT, and whether the files that it writes may be written. */
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { CommandError } from '../../host/command-error.ts';
import { checkHoldsNoWorld } from '../../host/overwriting.ts';
import { isWithin, realTarget } from '../../host/real-target.ts';
import { storeBeside } from '../../host/store/format.ts';
import { isOwnFlatfile } from '../../worlds/mush-kinds.ts';
import type { ServeFlags } from './options.ts';

export interface ServedFiles {
  readonly world: string | undefined;
  readonly output: string | undefined;
}

export function servedFiles(names: readonly string[], { mush }: ServeFlags): ServedFiles {
  const [first, output, extra] = names;
  if (extra !== undefined) throw new CommandError(`expected [WORLD [OUTPUT]] [PORT], and "${extra}" is one too many`);
  if (mush && names.length === 1) {
    const stats = statSync(first, { throwIfNoEntry: false });
    if (stats === undefined || (stats.isFile() && stats.size === 0)) return { world: undefined, output: first };
    // The command that started a game carries it on. A database that PennMUSH saved is only ever read.
    if (isOwnFlatfile(first)) return { world: first, output: first };
  }
  return { world: first, output };
}

/** `world` is the one that must stay as it is. */
export function checkOutput(world: string | undefined, output: string): void {
  const target = realTarget(output);
  const stats = statSync(output, { throwIfNoEntry: false });
  if (stats?.isDirectory()) throw new CommandError(`${output} is a folder; OUTPUT is a file`);
  try {
    if (!stats?.isCharacterDevice()) accessSync(dirname(target), constants.W_OK);
  } catch (error) {
    throw new CommandError(`${output} cannot be written: ${(error as Error).message}`);
  }
  if (world !== undefined && existsSync(world) && isWithin(output, world))
    throw new CommandError(`WORLD is never written: choose an OUTPUT outside ${world}`);
}

export async function checkLog({ world, output }: ServedFiles, flags: ServeFlags): Promise<void> {
  const { log, store, config, mail, chat, tlsCert, tlsKey } = flags;
  if (log === undefined || statSync(log, { throwIfNoEntry: false })?.isFile() === false) return;
  const places = [realTarget(log), storeBeside(log)];
  const shared = [world, output, store, config, mail, chat, tlsCert, tlsKey].find(
    (path) => path !== undefined && places.includes(realTarget(path)),
  );
  if (shared !== undefined) throw new CommandError(`the log would destroy ${shared}; choose another name for it`);
  await checkHoldsNoWorld(log, 'a log');
}
