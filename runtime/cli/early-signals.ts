/**
 * Node opens its debugger's port at a SIGUSR1 that nothing listens for, and log rotation sends that signal at any
 * time. So every command listens from its first moment.
 */
let meanwhile = (): void => {};

const isOnlyListener = (name: NodeJS.Signals): boolean => process.listenerCount(name) === 1;

process.on('SIGUSR1', () => isOnlyListener('SIGUSR1') && meanwhile());

/** Until a server has begun to handle signals: SIGUSR1 reopens the log, and a request for a checkpoint ends nothing. */
export function holdSignals(log: { reopen(): void; write(line: string): void }): void {
  meanwhile = () => log.reopen();
  for (const name of ['SIGHUP', 'SIGUSR2'] as const)
    process.on(
      name,
      () => isOnlyListener(name) && log.write(`### ${name} is ignored: the server has not started yet.`),
    );
}
