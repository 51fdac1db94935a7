import type { Command } from 'commander';

const addFile = (file: string, earlier: string[] = []): string[] => [...earlier, file];

/** Adds `--plugin`. The files are loaded before the command runs. */
export function declarePlugins(command: Command): Command {
  return command
    .option('--plugin <FILE>', 'add the builtins or functions of a JavaScript module; may be repeated', addFile)
    .hook('preAction', async () => {
      const { plugin } = command.opts<{ plugin?: string[] }>();
      if (plugin !== undefined) await (await import('./plugins.ts')).loadPlugins(plugin);
    });
}
