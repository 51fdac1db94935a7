import type { Command } from 'commander';

/** Adds `backup` and `restore`. */
export function declareBackups(program: Command): void {
  program
    .command('backup')
    .summary('copy a store or a database, also while its server runs')
    .description("Writes one file that holds the world at one moment. A store's copy is checked row by row.")
    .argument('<STORE>', "a store, or a server's OUTPUT")
    .argument('[BACKUP]', 'by default, STORE with the date and time after it')
    .option('-o, --output <BACKUP>', 'another way to name BACKUP')
    .option('--force', 'replace BACKUP if it exists')
    .action(async (store, backup, flags) => (await import('./command.ts')).backUpCommand(store, backup, flags));

  program
    .command('restore')
    .summary('put a backup in the place of a store or a database')
    .description(
      'Checks BACKUP, and copies it to STORE, whose server must be stopped. What STORE held is kept beside it.',
    )
    .argument('<BACKUP>')
    .argument('<STORE>', "a store, or a server's OUTPUT; it need not exist")
    .action(async (backup, store) => (await import('./command.ts')).restoreCommand(backup, store));
}
