import { CommandError } from '../../host/command-error.ts';
import { realTarget } from '../../host/real-target.ts';
import { storeLanguageOf } from '../../host/store/format.ts';
import { conditionOf } from '../../host/store/log.ts';
import { backUp, restore } from '../../worlds/backups.ts';

interface BackupFlags {
  readonly output?: string;
  readonly force?: boolean;
}

const datedName = (store: string): string => `${store}.${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`;

/** The copy stands alone, so no server can give this warning later. */
function warnOfMissingLog(path: string): void {
  if (!storeLanguageOf(path) || conditionOf(realTarget(path)).log !== 'missing') return;
  const cause = `${path} was moved or copied while in use, without its log, ${path}-wal`;
  process.stderr.write(`stampede: ${cause}. The latest changes may be missing.\n`);
}

export async function backUpCommand(store: string, given: string | undefined, flags: BackupFlags): Promise<void> {
  if (given !== undefined && flags.output !== undefined) throw new CommandError('name BACKUP once, with or without -o');
  const backup = given ?? flags.output ?? datedName(store);
  await backUp(store, backup, flags.force ?? false);
  warnOfMissingLog(store);
  process.stdout.write(`Backed up ${store} to ${backup}\n`);
}

export async function restoreCommand(backup: string, store: string): Promise<void> {
  const kept = await restore(backup, store);
  warnOfMissingLog(backup);
  process.stdout.write(`Restored ${store} from ${backup}${kept ? `; what it held is kept as ${kept}` : ''}\n`);
}
