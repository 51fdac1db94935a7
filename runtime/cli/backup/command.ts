import { CommandError } from '../../host/command-error.ts';
import { backUp, restore } from '../../worlds/backups.ts';

interface BackupFlags {
  readonly output?: string;
  readonly force?: boolean;
}

const datedName = (store: string): string => `${store}.${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`;

export async function backUpCommand(store: string, given: string | undefined, flags: BackupFlags): Promise<void> {
  if (given !== undefined && flags.output !== undefined) throw new CommandError('name BACKUP once, with or without -o');
  const backup = given ?? flags.output ?? datedName(store);
  await backUp(store, backup, flags.force ?? false);
  process.stdout.write(`Backed up ${store} to ${backup}\n`);
}

export async function restoreCommand(backup: string, store: string): Promise<void> {
  const kept = await restore(backup, store);
  process.stdout.write(`Restored ${store} from ${backup}${kept ? `; what it held is kept as ${kept}` : ''}\n`);
}
