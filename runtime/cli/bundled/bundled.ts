import '../early-signals.ts';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import type { Remembered } from '../../host/remembered.ts';
import { useUnicode } from '../../host/text/world-text.ts';
import { VERSION } from '../../host/version.ts';
import { runCommand } from '../run.ts';
import { type BuiltIn, serve } from '../serve/command.ts';
import { declareServe } from '../serve/options.ts';

/** Takes `serve`'s flags. One file name is the OUTPUT; with two, the first is a saved world to run in place of the built-in one. */
export function runBundle(remembered: Remembered, builtIn: BuiltIn): Promise<void> {
  const self = fileURLToPath(import.meta.url);
  const program = declareServe(new Command('node server.mjs'))
    .description('Runs the world that is built into this file, or a SAVED copy of it, and saves it to OUTPUT.')
    .usage('[options] [[SAVED] OUTPUT] [PORT]')
    .version(VERSION, '-v, --version')
    .action((words: string[], given) => {
      const flags = { ...remembered, ...given };
      useUnicode(flags.unicode ?? false);
      const files = words.length - (/^\d+$/.test(words.at(-1) ?? '') ? 1 : 0);
      return files > 1 ? serve(words, flags) : serve([self, ...words], flags, builtIn);
    });
  return runCommand(program);
}
